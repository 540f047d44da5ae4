using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MssPinn.Engine;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>
/// One thread's walk through a chain's phases, for a tile of parameter values. It keeps the start of the phase that it has
/// reached, so times in increasing order pass through each phase once.
/// </summary>
/// <typeparam name="T">A double, or a dual number for derivatives.</typeparam>
internal sealed class ChainCursor<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ChainNetwork network;
    private readonly double[] boundaries;
    private readonly Rows<T> start, current, scratch = new(2);
    private readonly double[] networkInputs, networkOutputs;
    private int reached;
    private double currentTime;

    public ChainCursor(ChainNetwork network)
    {
        this.network = network;
        UncertainChain chain = network.Chain;
        boundaries = [0, .. chain.Phases.Select(phase => phase.End)];
        (Inputs, start, current) = (new(chain.Inputs.Length), new(chain.StateCount), new(chain.StateCount));
        networkInputs = new double[Parts * TileLanes.Most * (Inputs.Count + 1)];
        networkOutputs = new double[Parts * TileLanes.Most * chain.StateCount];
    }

    /// <summary>The parameters' inputs, which the caller fills after <see cref="Reset"/>.</summary>
    public readonly Rows<T> Inputs;

    private static int Parts => Rows<T>.Parts;

    public void Reset(int lanes)
    {
        Inputs.Width = start.Width = current.Width = scratch.Width = lanes;
        (reached, currentTime) = (-1, double.NaN);
    }

    /// <summary>Each state's probability, not clamped; at an event's instant, just before it. Good until the next call.</summary>
    public Rows<T> At(double time)
    {
        if (time == currentTime)
            return current;
        if (time > 0)
        {
            StartOf(TimeMesh.PieceAt(boundaries, time));
            Evaluate(time);
        }
        else
        {
            SetInitial();
        }
        currentTime = time;
        return current;
    }

    /// <summary>The distribution once the events at a phase's start have happened.</summary>
    public Rows<T> StartOf(int phase)
    {
        currentTime = double.NaN;
        if (reached > phase)
            reached = -1;
        while (reached < phase)
        {
            if (reached < 0)
                SetInitial();
            else
                Evaluate(boundaries[reached + 1]);
            current.All.CopyTo(start.All);
            IReadOnlyList<ChainEvent> events = network.Chain.Phases[++reached].Events;
            for (int i = 0; i < events.Count; i++)
                Apply(events[i].Moves);
        }
        return start;
    }

    private static T Of(double value) => T.CreateTruncating(value);

    private void SetInitial()
    {
        for (int state = 0; state < current.Count; state++)
            current[state].Fill(Of(network.Chain.Chain.Initial[state]));
    }

    private void Apply(RateMatrix moves)
    {
        for (int state = 0; state < start.Count; state++)
            TensorPrimitives.Multiply(current[state], Of(Math.Max(0, 1 - moves.RowSums[state])), start[state]);
        for (int from = 0; from < start.Count; from++)
        {
            for (int k = moves.RowStarts[from]; k < moves.RowStarts[from + 1]; k++)
                TensorPrimitives.MultiplyAdd(
                    current[from], Of(moves.Values[k]), start[moves.Columns[k]], start[moves.Columns[k]]);
        }
        start.All.CopyTo(current.All);
    }

    /// <summary>The formula of <see cref="PhaseFrame"/>, in the phase that has been reached.</summary>
    private void Evaluate(double time)
    {
        (PhaseFrame frame, Network? weights) = network.Phases[reached];
        double x = frame.Clock.InputAt(time), gate = frame.Clock.Gate(x).Value;
        TensorPrimitives.Multiply(start.All, Of(1 - gate), current.All);
        Span<T> anchor = current[frame.Anchor], odds = scratch[0], share = scratch[1];
        TensorPrimitives.Add(anchor, Of(gate), anchor);
        if (weights is not null)
            RunNetwork(weights, x);
        for (int output = 0; output < frame.States.Length; output++)
        {
            ReadOnlySpan<double> a = frame.Scales.Row(output), b = a[frame.Inputs..];
            odds.Fill(Of(-a[0] - (x * b[0]) - Math.Log(gate)));
            for (int j = 1, c = 2 * frame.Inputs; j < frame.Inputs; j++)
            {
                share.Fill(Of(-a[j] - (x * b[j])));
                for (int k = j; k < frame.Inputs; k++)
                    TensorPrimitives.MultiplyAdd(Inputs[k - 1], Of(-a[c++]), share, share);
                TensorPrimitives.MultiplyAdd(Inputs[j - 1], share, odds, odds);
            }
            TensorPrimitives.Exp(odds, odds);
            TensorPrimitives.Add(odds, Of(1 / gate), odds);
            ReadOutput(output, frame.States.Length, share);
            TensorPrimitives.Divide(share, odds, share);
            TensorPrimitives.Add(current[frame.States[output]], share, current[frame.States[output]]);
            TensorPrimitives.Subtract(anchor, share, anchor);
        }
    }

    /// <summary>A network takes a row for each lane, and the derivatives apart from the values.</summary>
    private void RunNetwork(Network weights, double x)
    {
        int width = Inputs.Count + 1, read = Inputs.Width * width, written = Inputs.Width * weights.Shape.Outputs;
        for (int part = 0; part < Parts; part++)
        {
            Span<double> rows = networkInputs.AsSpan(part * read, read);
            rows.Fill(part == 0 ? x : 0);
            for (int input = 1; input < width; input++)
            {
                ReadOnlySpan<double> lanes = Inputs.Doubles(input - 1);
                for (int from = part, to = input; from < lanes.Length; from += Parts, to += width)
                    rows[to] = lanes[from];
            }
        }
        weights.Evaluate(
            networkInputs.AsSpan(0, read),
            networkInputs.AsSpan(read, (Parts - 1) * read),
            networkOutputs.AsSpan(0, written),
            networkOutputs.AsSpan(written, (Parts - 1) * written));
    }

    private void ReadOutput(int output, int outputs, Span<T> row)
    {
        Span<double> lanes = MemoryMarshal.Cast<T, double>(row);
        for (int part = 0; part < Parts; part++)
        {
            for (int to = part, from = (part * row.Length * outputs) + output; to < lanes.Length; to += Parts, from += outputs)
                lanes[to] = networkOutputs[from];
        }
    }
}
