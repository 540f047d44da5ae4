using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.Missions;

/// <summary>What the totals of a mission sum, at one time. A part that none of them needs may be left at zero.</summary>
/// <param name="availability">Up and down.</param>
/// <param name="frequency">The flow from up to down.</param>
/// <param name="deficiency">The expected shortfall.</param>
/// <param name="avoidable">For each component, the unavailability that would go if it were perfect.</param>
internal readonly struct Standing(UpDown availability, double frequency, double deficiency, double[]? avoidable = null)
{
    public readonly UpDown Availability = availability;
    public readonly double Frequency = frequency;
    public readonly double Deficiency = deficiency;
    public readonly double[]? Avoidable = avoidable;
}

/// <summary>Integrates over the mission what the wanted measures need, all in one pass.</summary>
/// <param name="context">Says which totals are wanted.</param>
/// <param name="shareCount">The number of components whose shares of the downtime are wanted.</param>
internal sealed class MissionTotals(SolveContext context, int shareCount = 0)
{
    private const int Up = 0, Down = 1, Failures = 2, Deficiency = 3, FirstShare = 4;

    public readonly bool SumsDowntime = context.Measures.WantsAny(MeasureNames.OfMeans) || shareCount > 0;

    public readonly bool CountsFailures = context.Measures.Wants(Measure.ExpectedFailures);

    public readonly bool SumsDeficiency = context.Measures.Wants(Measure.TotalDeficiency);

    public bool IsNeeded => SumsDowntime || CountsFailures || SumsDeficiency;

    /// <param name="mesh">The pieces on which the history is smooth.</param>
    /// <param name="eventFailures">The expected number of failures that events cause.</param>
    /// <param name="at">The system at a time.</param>
    /// <param name="around">Wraps the rule for each piece, as a cache does.</param>
    public Totals Integrate(
        IReadOnlyList<Instant> mesh, double eventFailures, Func<Instant, Standing> at, Func<PieceRule, PieceRule>? around = null)
    {
        if (!IsNeeded)
            return default;
        PieceRule rule = TimeIntegral.KronrodOn((time, values) => Write(at(time), values));
        return Sum(new(around?.Invoke(rule) ?? rule, FirstShare + shareCount, mesh, Report), eventFailures);
    }

    /// <summary>The same under a profile, whose steps cause failures too.</summary>
    public Totals Integrate(
        IReadOnlyList<Instant> mesh, double eventFailures, Func<Instant, DemandMix, Standing> at, DemandProfile profile,
        Func<Instant, DemandMix, double> down, IEnumerable<Chain> chains)
    {
        StepFailures? steps = CountsFailures ? new(Failures, down, profile.StepsAtEvents(chains, context.Horizon)) : null;
        var rule = new ProfileRule(profile, (time, demand, values) => Write(at(time, demand), values), steps);
        return Sum(new(rule.Integrate, FirstShare + shareCount, mesh, Report), eventFailures);
    }

    private void Report(double done) => context.Report("integrating over the mission", done);

    private Totals Sum(TimeIntegral integral, double eventFailures)
    {
        double[] sums = integral.Total;
        double downTime = sums[Down];
        double ShareOf(double sum) => downTime > 0 ? (sum / downTime) - 1 : 0;
        return new Totals(sums[Up], downTime, sums[Failures] + eventFailures, sums[Deficiency])
        {
            Shares = shareCount == 0 ? null : Array.ConvertAll(sums[FirstShare..], ShareOf),
        };
    }

    private static void Write(Standing standing, Span<double> values)
    {
        (values[Up], values[Down]) = standing.Availability;
        (values[Failures], values[Deficiency]) = (standing.Frequency, standing.Deficiency);

        // A share needs only the digits of the whole. On its own, the quadrature would chase the noise in a negligible one.
        for (int c = 0; c < standing.Avoidable?.Length; c++)
            values[FirstShare + c] = values[Down] + standing.Avoidable[c];
    }
}
