using MssPinn.Engine.Features;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Renewal;

namespace MssPinn.Reliability.Storage;

/// <summary>The networks of a semi-Markov chain: their hidden layer, each window's output layer, and the point masses.</summary>
internal sealed class SavedRenewal : ISavedNetwork
{
    private readonly OrthonormalTanhLayer layer;
    private readonly RenewalWindow[] windows;
    private readonly Impulse[] impulses;

    public SavedRenewal(BinaryReader reader)
    {
        layer = reader.ReadLayer();
        int rows = reader.ReadInt32();
        windows = reader.ReadList(() => new RenewalWindow(
            new Instant(reader.ReadDouble(), reader.ReadDouble()), reader.ReadMatrix(rows, layer.Width), reader.ReadDouble()));
        impulses = reader.ReadList(
            () => new Impulse(reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble()));
        bool inOrder = windows.Index().All(next => next.Item.End.Since(next.Index == 0 ? 0 : windows[next.Index - 1].End) > 0);
        SavedValues.Require(windows.Length > 0 && inOrder, "its stretches of time do not follow one another");
    }

    public static void Write(BinaryWriter writer, RenewalNetwork network, ChainProblem problem)
    {
        writer.WriteLayer(network.Layer);
        writer.Write(problem.Chain.StateCount + problem.Chain.Delays.Count);
        writer.WriteList(network.Windows, window =>
        {
            writer.Write(window.End.Origin);
            writer.Write(window.End.Elapsed);
            writer.WriteNumbers(window.Weights.Values);
            writer.Write(window.FlowError);
        });
        writer.WriteList(network.Impulses, impulse =>
        {
            writer.Write(impulse.Time);
            writer.Write(impulse.Round);
            writer.Write(impulse.Delay);
            writer.Write(impulse.Mass);
        });
    }

    public Trajectory? Restore(ChainProblem problem, RunSummary summary)
    {
        int delays = problem.Chain.Delays.Count;
        bool fits = windows[0].Weights.Rows == problem.Chain.StateCount + delays && summary.ErrorBound is not null
            && Array.TrueForAll(impulses, impulse => impulse.Delay >= 0 && impulse.Delay < delays);
        return fits ? new RenewalNetwork(problem, layer, windows, impulses) { Summary = summary } : null;
    }
}
