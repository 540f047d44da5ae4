using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Reliability.Storage;

/// <summary>The network of gauss-newton: its hidden layer, and each window's clock and output layer.</summary>
internal sealed class SavedWindows : ISavedNetwork
{
    // e to the stretch must be a double.
    private const double MaxStretch = 709;

    private readonly OrthonormalTanhLayer layer;
    private readonly double[] marks;
    private readonly double[] initial;
    private readonly Window[] windows;
    private readonly double horizon;
    private readonly bool hasOrigins;

    /// <param name="reader">At the start of the form.</param>
    /// <param name="hasOrigins">Whether windows count time from the start of their phase, or else from zero.</param>
    public SavedWindows(BinaryReader reader, bool hasOrigins)
    {
        this.hasOrigins = hasOrigins;
        layer = reader.ReadLayer();
        marks = reader.ReadNumbers();
        initial = reader.ReadMatrix(marks.Length, 1).Values;
        windows = reader.ReadList(() => new Window(
            new(hasOrigins ? reader.ReadDouble() : 0, reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
            reader.ReadMatrix(marks.Length, layer.Width)));
        SavedValues.Require(windows.Length > 0, "a network has no windows");
        horizon = hasOrigins ? reader.ReadDouble() : windows[^1].Clock.End;
        RequireInOrder();
        SavedValues.Require(
            Array.TrueForAll(windows, window => window.Clock.Stretch is >= 0 and <= MaxStretch), "a clock is out of range");
    }

    public static void Write(BinaryWriter writer, WindowedNetwork network, ChainProblem problem)
    {
        writer.WriteLayer(network.Layer);
        writer.WriteNumbers(OutputMarks.Of(problem.Readout));
        writer.WriteNumbers(network.Initial);
        writer.WriteList(network.Windows, window =>
        {
            writer.Write(window.Clock.Origin);
            writer.Write(window.Clock.Start);
            writer.Write(window.Clock.End);
            writer.Write(window.Clock.Stretch);
            writer.WriteNumbers(window.Outputs.Values);
        });
        writer.Write(problem.Horizon);
    }

    public Trajectory? Restore(ChainProblem problem, RunSummary summary)
    {
        int[] rows = [.. OutputMarks.Of(problem.Readout).Select(RowOf)];
        if (Array.IndexOf(rows, -1) >= 0)
            return null;
        Window[] selected = Array.ConvertAll(windows, window =>
        {
            var outputs = new Matrix(rows.Length, layer.Width);
            for (int i = 0; i < rows.Length; i++)
                window.Outputs.Row(rows[i]).CopyTo(outputs.Row(i));
            return window with { Outputs = outputs };
        });
        if (!hasOrigins && !problem.Chain.IsHomogeneous)
            CountFromPhases(selected, [.. problem.Chain.TrainingPhases(problem.Horizon).Select(phase => phase.Start)]);
        return new WindowedNetwork(layer, Array.ConvertAll(rows, row => initial[row]), selected, horizon) { Summary = summary };
    }

    /// <summary>Form 2 was fitted on the phases that training keeps. Integrals need their starts as origins.</summary>
    private static void CountFromPhases(Window[] selected, HashSet<double> starts)
    {
        double origin = 0;
        foreach (ref Window window in selected.AsSpan())
        {
            (_, double start, double end, double stretch) = window.Clock;
            origin = starts.Contains(start) ? start : origin;
            window = window with { Clock = new(origin, start - origin, end - origin, stretch) };
        }
    }

    private void RequireInOrder()
    {
        List<(double Start, double End)> phases = [];
        for (int first = 0, next = 1; first < windows.Length; first = next++)
        {
            double origin = windows[first].Clock.Origin;
            while (next < windows.Length && windows[next].Clock.Origin == origin)
                next++;
            phases.Add((origin, next < windows.Length ? windows[next].Clock.Origin : horizon));
            SavedValues.RequireInOrder(windows[first..next].Select(window => (window.Clock.Start, window.Clock.End)));
            SavedValues.Require(windows[next - 1].Clock.End == phases[^1].End - origin, "its windows do not fill their phase");
        }
        SavedValues.RequireInOrder(phases);
    }

    /// <summary>
    /// The saved output with a mark, which is nearly always in the place where it is asked for; −1 if there is none.
    /// </summary>
    private int RowOf(double mark, int place) =>
        place < marks.Length && marks[place] == mark ? place
        : Array.IndexOf(marks, mark) is >= 0 and int exact ? exact
        : Array.FindIndex(marks, saved => OutputMarks.Match(mark, saved));
}
