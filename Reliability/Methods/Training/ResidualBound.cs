using System.Numerics.Tensors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions.Enclosures;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// How much a network can add to the error over its phase: its distance from the distribution that it should start at,
/// plus the integral of its residual's 1-norm. A Markov chain never amplifies either.
/// </summary>
internal sealed class ResidualBound
{
    /// <summary>No two distributions are further apart.</summary>
    public const double Worst = 2;

    private const int RulePoints = 8;
    private const int LeastPieces = 32;
    private const int MaxHalvings = 12;

    // A piece is halved until that changes its integral by less than this share. Each sign change of a state's residual
    // is a kink in the norm, so more digits would come slowly.
    private const double Agreement = 0.005;
    private const double QuadratureSafety = 1.03;

    // Outputs and slopes pass through sums of some dozens of terms in each layer.
    private const double RoundingMargin = 1000 * Roundoff.Unit;

    // Across fewer inputs than this, their rounding would misplace the points of the rule.
    private const double NarrowestInputs = 1e-11;

    private readonly PhaseCurve network;
    private readonly Generator generator;
    private readonly (double[] Nodes, double[] Weights) rule = GaussLegendre.Rule(RulePoints);
    private readonly double[] inputs = new double[RulePoints];
    private readonly double[] values;
    private readonly double[] slopes;
    private readonly double[] flow;

    private ResidualBound(PhaseCurve network, Generator generator)
    {
        this.network = network;
        this.generator = generator;
        flow = new double[generator.StateCount];
        (values, slopes) = (new double[RulePoints * flow.Length], new double[RulePoints * flow.Length]);
    }

    /// <param name="network">The network.</param>
    /// <param name="phases">Those of <see cref="Chain.Phases"/>, whose cells resolve the rates, for the whole mission.</param>
    /// <param name="start">The distribution that it should start at.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double Of(PhaseCurve network, IReadOnlyList<Phase> phases, double[] start, CancellationToken cancellation)
    {
        NetworkClock clock = network.Clock;
        double bound = Distance(network.AtInput(-clock.Reach), start);
        foreach (Phase phase in phases.Where(phase => phase.End > clock.Start && phase.Start < clock.End))
        {
            var integral = new ResidualBound(network, phase.Generator);
            bound += phase.UnresolvedError;
            double from = Math.Max(0, clock.Start - phase.Start), last = clock.End - phase.Start;
            if (from < phase.QuietTime)
                bound += integral.Movement(new(phase.Start, from), new(phase.Start, from = phase.QuietTime));
            foreach (double cellEnd in phase.LocalCellEnds)
            {
                cancellation.ThrowIfCancellationRequested();
                if (Math.Min(cellEnd, last) is var to && to > from)
                    bound += integral.OverCell(new(phase.Start, from), new(phase.Start, from = to));
            }
        }
        return double.MinNumber(bound + RoundingMargin, Worst);
    }

    private static double Distance(double[] p, double[] other)
    {
        TensorPrimitives.Subtract(p, other, p);
        return TensorPrimitives.SumOfMagnitudes<double>(p);
    }

    private double OverCell(Instant start, Instant end)
    {
        NetworkClock clock = network.Clock;
        double from = clock.InputAt(start), to = clock.InputAt(end), sum = 0;
        if (to - from < NarrowestInputs)
        {
            // The truth moves by at most twice the probability of a transition.
            var cell = new Stretch(start.Origin, start.Elapsed, end.Elapsed);
            double rate = generator.Constant.MaxRowSum
                + generator.Varying.Sum(term => term.Weights.MaxRowSum * cell.RangeOf(term.Rate.Pieces[0].Formula).High);
            return Movement(start, end) + 2 * rate * cell.Width;
        }

        int pieces = (int)Math.Ceiling((to - from) / (2 * clock.Reach) * LeastPieces);
        for (int i = 0; i < pieces; i++)
        {
            double low = double.Lerp(from, to, (double)i / pieces), high = double.Lerp(from, to, (i + 1.0) / pieces);
            sum += QuadratureSafety * Refine(low, high, Estimate(low, high), MaxHalvings);
        }
        return sum;
    }

    /// <summary>How far the network moves in a time so short that its path is all but a straight line.</summary>
    private double Movement(Instant start, Instant end) =>
        Distance(network.AtInput(network.Clock.InputAt(start)), network.AtInput(network.Clock.InputAt(end)));

    private double Refine(double low, double high, double whole, int halvings)
    {
        double middle = (low + high) / 2, left = Estimate(low, middle), right = Estimate(middle, high);
        double errorEstimate = Math.Abs(left + right - whole);
        return halvings > 0 && errorEstimate > Agreement * whole + RoundingMargin
            ? Refine(low, middle, left, halvings - 1) + Refine(middle, high, right, halvings - 1)
            : left + right + errorEstimate;
    }

    private double Estimate(double low, double high)
    {
        for (int i = 0; i < RulePoints; i++)
            inputs[i] = (low + high + (high - low) * rule.Nodes[i]) / 2;
        network.Evaluate(inputs, values, slopes);

        double sum = 0;
        for (int i = 0; i < RulePoints; i++)
        {
            (Instant time, double timeSlope) = network.Clock.TimeAt(inputs[i]);
            generator.Flow(time, values.AsSpan(i * flow.Length, flow.Length), flow);
            TensorPrimitives.MultiplyAdd(flow, -timeSlope, slopes.AsSpan(i * flow.Length, flow.Length), flow);
            double rounding = RoundingMargin * (1 + timeSlope * generator.ExitRateBound(time));
            sum += rule.Weights[i] * (TensorPrimitives.SumOfMagnitudes<double>(flow) + rounding);
        }
        return sum * (high - low) / 2;
    }
}
