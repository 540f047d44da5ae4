using System.Numerics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>What the time-varying rates add to the residual of every state, at the points of one quadrature rule.</summary>
internal sealed class VaryingFlow(Generator generator, FeatureSamples points)
{
    private readonly Matrix rates = new(generator.Varying.Count, points.Nodes.Length);
    private readonly Matrix probabilities = new(generator.StateCount, points.Nodes.Length);
    private readonly double[] turnover = new double[points.Nodes.Length];

    public readonly Matrix Residual = new(generator.StateCount, points.Nodes.Length);

    /// <summary>The probability that these transitions move in the window, as of the last <see cref="Compute"/>.</summary>
    public double Traffic => Vectors.Dot(turnover, points.Weights);

    /// <summary>Samples each term's rate, times dt/dx.</summary>
    public void Sample(WindowClock clock, ClockSamples samples)
    {
        for (int term = 0; term < rates.Rows; term++)
        {
            for (int i = 0; i < rates.Columns; i++)
            {
                double rate = clock.First.ValueOf(generator.Varying[term].Rate, clock.Length * samples.Elapsed[i]);
                rates[term, i] = clock.Length * samples.Pace[i] * rate;
            }
        }
    }

    /// <summary>Each term's rate integrated over the window.</summary>
    public double[] Integrals() =>
        [.. Enumerable.Range(0, rates.Rows).Select(term => Vectors.Dot(rates.Row(term), points.Weights))];

    public void Compute(ReadOnlySpan<double> weights)
    {
        points.Values.MultiplyRows(weights, probabilities.Values);
        Array.Clear(Residual.Values);
        Array.Clear(turnover);
        Span<Vector<double>> total = Vectors.Lanes(turnover.AsSpan());
        foreach ((int from, int to, int term, double weight) in generator.VaryingTransitions)
        {
            Span<Vector<double>> p = Vectors.Lanes(probabilities.Row(from)), rate = Vectors.Lanes(rates.Row(term));
            Span<Vector<double>> source = Vectors.Lanes(Residual.Row(from)), target = Vectors.Lanes(Residual.Row(to));
            for (int i = 0; i < p.Length; i++)
            {
                Vector<double> flow = rate[i] * p[i] * weight;
                source[i] += flow;
                target[i] -= flow;
                total[i] += Vector.Abs(flow);
            }
        }
    }
}
