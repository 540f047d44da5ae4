using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>
/// A chain's networks, one for each phase, since a smooth network cannot follow a jump. Each starts exactly where the one
/// before it ends. While they are being trained, it holds those that are done.
/// </summary>
internal sealed record ChainNetwork(UncertainChain Chain, SolvedPhase[] Phases)
{
    public Phase NextPhase => Chain.Phases[Phases.Length];

    public ChainNetwork With(SolvedPhase phase) => this with { Phases = [.. Phases, phase] };

    /// <summary>The distribution at the start of the next phase, for each row of network inputs.</summary>
    public Matrix NextStarts(Matrix points)
    {
        var cursor = new ChainCursor<double>(this);
        var starts = new Matrix(points.Rows, Chain.StateCount);
        for (int first = 0; first < points.Rows; first += TileLanes.Most)
        {
            int count = Math.Min(TileLanes.Most, points.Rows - first);
            cursor.Reset(TileLanes.Most);
            for (int input = 1; input < points.Columns; input++)
            {
                for (int lane = 0; lane < count; lane++)
                    cursor.Inputs[input - 1][lane] = points[first + lane, input];
            }
            Rows<double> start = cursor.StartOf(Phases.Length);
            for (int state = 0; state < starts.Columns; state++)
            {
                for (int lane = 0; lane < count; lane++)
                    starts[first + lane, state] = start[state][lane];
            }
        }
        return starts;
    }
}
