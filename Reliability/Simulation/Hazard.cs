using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Enclosures;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// Draws arrivals of a rate that varies with time, by thinning: candidates come from a staircase that interval arithmetic
/// shows to lie above the rate, and each is kept with the ratio of the two. No time step enters, so there is no bias.
/// </summary>
internal sealed class Hazard
{
    private const int MaxHalvings = 4, QuadraturePoints = 10;

    private static readonly Lazy<(double[] Nodes, double[] Weights)> Rule = new(() => GaussLegendre.UnitRule(QuadraturePoints));

    private readonly Rate rate;
    private readonly List<Instant> times = [0];
    private readonly List<double> ceilings = [], areas = [0];

    // That of the rate itself, up to each of the times.
    private double[]? integrals;

    /// <param name="rate">The rate.</param>
    /// <param name="largestWeight">The most that it will be multiplied by.</param>
    /// <param name="horizon">No arrival is drawn past this.</param>
    /// <exception cref="ModelException">The rate is negative or not finite at some time.</exception>
    public Hazard(Rate rate, double largestWeight, double horizon)
    {
        this.rate = rate;
        var strongest = new RateMatrix([0, 1, 1], [1], [Math.Max(largestWeight, double.Epsilon)]);
        foreach (Phase phase in new Chain([1, 0], [new RateTerm(rate, strongest)], []).Phases(horizon))
        {
            Expression formula = rate.FormulaAt(phase.End);
            if (phase.IsSingularAtStart)
                Append(phase.After(phase.QuietTime), phase.QuietTime, 0);
            double from = phase.QuietTime;
            foreach (double end in phase.LocalCellEnds)
                Cover(formula, phase, from, from = end, MaxHalvings);
        }
    }

    /// <summary>
    /// The first arrival after a time, for a multiple of the rate; infinity if there is none before the horizon.
    /// </summary>
    public Instant Next(Instant time, double weight, SeededRandom random)
    {
        int cell = TimeMesh.ExactPieceAt(times, time);
        double area = areas[cell] + (ceilings[cell] * time.Since(times[cell]));
        while ((area -= Math.Log(random.NextDouble()) / weight) < areas[^1])
        {
            cell = Cell(areas, area);
            double offset = Math.Clamp((area - areas[cell]) / ceilings[cell], double.Epsilon, times[cell + 1].Since(times[cell]));
            Instant candidate = times[cell].Plus(offset);
            if (random.NextDouble() * ceilings[cell] < candidate.ValueOf(rate))
                return candidate.Since(time) > 0 ? candidate : time;
        }
        return double.PositiveInfinity;
    }

    /// <summary>The integral of the rate over a span within the horizon. The cells resolve it, so quadrature is enough.</summary>
    public double Integral(double from, double span)
    {
        Instant start = from, end = new(from, span);
        int first = TimeMesh.ExactPieceAt(times, start), last = TimeMesh.ExactPieceAt(times, end);
        if (last <= first)
            return Integral(first, start, span);
        double[] whole = integrals ??= IntegrateCells();
        return Integral(first, start, times[first + 1].Since(start)) + (whole[last] - whole[first + 1])
            + Integral(last, times[last], end.Since(times[last]));
    }

    private double[] IntegrateCells()
    {
        var sums = new double[times.Count];
        for (int cell = 0; cell < ceilings.Count; cell++)
            sums[cell + 1] = sums[cell] + Integral(cell, times[cell], times[cell + 1].Since(times[cell]));
        return sums;
    }

    private double Integral(int cell, Instant from, double span)
    {
        if (ceilings[cell] == 0 || !(span > 0))
            return 0;
        (double[] nodes, double[] weights) = Rule.Value;
        double sum = 0, offset = from.Since(times[cell]);
        for (int i = 0; i < nodes.Length; i++)
            sum += weights[i] * times[cell].Plus(offset + (span * nodes[i])).ValueOf(rate);
        return sum * span;
    }

    // The last cell that starts at or before a value, which skips those of no area.
    private static int Cell(List<double> starts, double value)
    {
        var search = new Bisection(starts.Count - 2);
        while (search.IsOpen)
            search.Narrow(starts[search.Middle + 1] <= value);
        return search.Passed;
    }

    private void Cover(Expression formula, Phase phase, double from, double to, int halvings)
    {
        double middle = (from + to) / 2, ceiling = new Stretch(phase.Start, from, to).RangeOf(formula).High;
        if (halvings > 0 && !(ceiling <= 1.5 * formula.At(phase.Start, middle)))
        {
            Cover(formula, phase, from, middle, halvings - 1);
            Cover(formula, phase, middle, to, halvings - 1);
        }
        else if (to > from)
        {
            Append(phase.After(to), to - from, Math.Max(0, ceiling));
        }
    }

    private void Append(Instant end, double width, double ceiling)
    {
        areas.Add(areas[^1] + (ceiling * width));
        ceilings.Add(ceiling);
        times.Add(end);
    }
}
