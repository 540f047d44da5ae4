using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Sampling;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>Tells how a run of importance sampling went, and in which ways its histories failed.</summary>
internal static class GuideReport
{
    private const int MostWays = 20, CurvePoints = 24, FewestOnCurve = 32;

    /// <summary>A way that fewer histories took has no estimate worth listing.</summary>
    private const int FewestOfWay = 3;

    private const double MostOfProbability = 0.99;

    /// <param name="run">The run.</param>
    /// <param name="backend">The name of the one that trained its guide.</param>
    /// <param name="horizon">That of the solve, which the run's may exceed.</param>
    public static GuideFindings Of(GuidedRun run, string backend, double horizon)
    {
        // The run itself holds far more than these need.
        OutageSample sample = run.Sample;
        Quantity[] targets = run.Targets;
        return new(backend, run.Residuals, new(() => Curves(sample, targets)), new(() => Ways(sample, horizon)));
    }

    private static EstimateCurve[] Curves(OutageSample sample, Quantity[] targets)
    {
        double first = Math.Min(FewestOnCurve, sample.Histories);
        int[] counts =
        [
            .. Enumerable.Range(0, CurvePoints + 1)
                .Select(point => (int)Math.Round(first * Math.Pow(sample.Histories / first, point / (double)CurvePoints)))
                .Distinct(),
        ];
        return Array.ConvertAll(targets, target => new EstimateCurve(
            target.Key,
            [
                .. counts.Select(count => (count, Estimate: sample.Mean(target.Of, count)))
                    .Where(point => point.Estimate.Mean > 0)
                    .Select(point => (point.count, Result: target.ToResult(point.Estimate)))
                    .Select(point => ((long)point.count, point.Result.Value, point.Result.Interval)),
            ]));
    }

    private static WayOfFailing[] Ways(OutageSample sample, double horizon)
    {
        int histories = Math.Min(sample.Histories, Episode.NamedHistories);
        Func<Outage, double> failed = Quantity.FailedBy(horizon).Of;
        double total = sample.Mean(failed, histories).Mean, listed = 0;
        var ways = sample.All.Where(outage => outage.Cause is not null && failed(outage) > 0)
            .GroupBy(outage => outage.Cause!, StringComparer.Ordinal)
            .Select(way => (way.Key, Sums: way.GroupBy(outage => outage.History).Select(own => own.Sum(o => o.Weight)).ToArray()))
            .Where(way => way.Sums.Length >= FewestOfWay)
            .Select(way => (way.Key, Estimate: OutageSample.Mean(way.Sums, histories)))
            .OrderByDescending(way => way.Estimate.Mean).Take(MostWays)
            .TakeWhile(way => (listed += way.Estimate.Mean) - way.Estimate.Mean < MostOfProbability * total);
        return
        [
            .. ways.Select(way => new WayOfFailing(
                way.Key.Split(Features.Separator, StringSplitOptions.RemoveEmptyEntries), way.Estimate.Mean,
                way.Estimate.Mean / total, way.Estimate.Interval)),
        ];
    }
}
