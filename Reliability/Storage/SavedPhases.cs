using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Storage;

/// <summary>The networks of pcgrad and adam: for each segment, its clock, its layers and perhaps its scale.</summary>
internal sealed class SavedPhases : ISavedNetwork
{
    private readonly PhaseNetwork[] phases;

    public SavedPhases(BinaryReader reader, bool isScaled)
    {
        phases = reader.ReadList(() =>
        {
            var phase = new PhaseNetwork(reader.ReadClock(), reader.ReadNetwork());
            return isScaled ? WithScale(reader, phase) : phase;
        });
        SavedValues.RequireInOrder(phases.Select(phase => (phase.Clock.Start, phase.Clock.End)));
        SavedValues.Require(Array.TrueForAll(phases, phase => phase.Network.Shape.Inputs == 1), "a network takes more than time");
    }

    public static void Write(BinaryWriter writer, NetworkTrajectory trajectory, ChainProblem _) =>
        writer.WriteList(trajectory.Phases, phase => WritePhase(writer, (PhaseNetwork)phase));

    public Trajectory? Restore(ChainProblem problem, RunSummary summary) =>
        Array.TrueForAll(phases, phase => phase.Network.Shape.Outputs == problem.Chain.StateCount)
            ? NetworkTrajectory.Of(phases, problem, summary)
            : null;

    private static void WritePhase(BinaryWriter writer, PhaseNetwork phase)
    {
        writer.WriteClock(phase.Clock);
        writer.WriteNetwork(phase.Network);
        if (phase.Scale is not StateScale scale)
            return;
        writer.Write(phase.Clock.EvenSpan);
        writer.WriteNumbers(scale.StartShares);
        writer.WriteNumbers(scale.Orders);
        writer.WriteNetwork(scale.Logarithms);
    }

    private static PhaseNetwork WithScale(BinaryReader reader, PhaseNetwork phase)
    {
        NetworkClock clock = phase.Clock with { EvenSpan = reader.ReadDouble() };
        var scale = new StateScale(reader.ReadNumbers(), reader.ReadNumbers(), reader.ReadNetwork());
        int[] counts = [scale.StartShares.Length, scale.Orders.Length, scale.Logarithms.Shape.Outputs];
        SavedValues.Require(
            scale.Logarithms.Shape.Inputs == 1 && Array.TrueForAll(counts, count => count == phase.Network.Shape.Outputs),
            "a scale does not fit its network");
        return phase with { Clock = clock, Scale = scale };
    }
}
