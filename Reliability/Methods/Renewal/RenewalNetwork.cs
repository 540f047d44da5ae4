using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>A window of a semi-Markov chain and the output layer that holds on it.</summary>
/// <param name="end">Its end. It starts where the one before it ends.</param>
/// <param name="weights">A row for each state's probability, and then for each delay's flow.</param>
/// <param name="flowError">How far the networks of the flows were seen to stray, together.</param>
internal sealed class RenewalWindow(Instant end, Matrix weights, double flowError)
{
    public readonly Instant End = end;
    public readonly Matrix Weights = weights;
    public readonly double FlowError = flowError;
}

/// <summary>The fitted networks of a semi-Markov chain: one hidden layer, and an output layer for each window of time.</summary>
internal sealed class RenewalNetwork(
    ChainProblem problem, OrthonormalTanhLayer layer, IReadOnlyList<RenewalWindow> windows, IReadOnlyList<Impulse> impulses)
    : Trajectory
{
    private readonly Instant[] ends = [default, .. windows.Select(window => window.End)];

    public OrthonormalTanhLayer Layer => layer;

    public IReadOnlyList<RenewalWindow> Windows => windows;

    public override IReadOnlyList<Impulse> Impulses => impulses;

    public override IReadOnlyList<Instant> Mesh => ends;

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        Span<double> states = stackalloc double[problem.Chain.StateCount];
        if (time.IsStart)
            problem.Chain.Initial.CopyTo(states);
        else
            EvaluateRows(time, 0, states);
        problem.Readout.Apply(states, outputs);
    }

    public override void EvaluateFlows(Instant instant, Span<double> flows)
    {
        Chain chain = problem.Chain;
        if (instant.IsStart)
            SemiMarkovKernel.FirstFlows(chain, flows);
        else
            EvaluateRows(instant, chain.StateCount, flows[..chain.Delays.Count]);
    }

    // At worst, all the probability that is misplaced arrives within the window.
    public override double FlowError(Instant instant)
    {
        int index = TimeMesh.PieceAt(ends, instant);
        return instant.IsStart ? 0 : windows[index].FlowError + (Summary.ErrorBound!.Value / Length(index));
    }

    private double Length(int window) => ends[window + 1].Since(ends[window]);

    private void EvaluateRows(Instant instant, int firstRow, Span<double> values)
    {
        int index = TimeMesh.PieceAt(ends, instant);
        Span<double> features = stackalloc double[layer.Width];
        layer.Evaluate(Math.Clamp(instant.Since(ends[index]) / Length(index), 0, 1), features);
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<double> weights = windows[index].Weights.Row(firstRow + row);
            values[row] = weights[0] + Vectors.Dot(features[1..], weights[1..]);
        }
    }
}
