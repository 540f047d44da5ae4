using System.Collections.Concurrent;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.TestSupport.Rare;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Rare;

/// <summary>How often the intervals hold the truth, on random plants with exact answers.</summary>
internal static class CoverageSuite
{
    private const double RelativeError = 0.05;
    private const int CrippledHistories = 2_000, SlowSeconds = 20;

    /// <param name="plantsOfKind">A sixth as many again have a guide that is crippled on purpose.</param>
    public static void Run(int plantsOfKind)
    {
        RareKind[] kinds = Enum.GetValues<RareKind>();
        (RareKind Kind, int Seed, Guidance Guidance)[] runs =
        [
            .. kinds.SelectMany(_ => Enumerable.Range(1, plantsOfKind), (kind, seed) => (kind, seed, Guidance.Trained)),
            .. kinds.SelectMany(
                _ => Enumerable.Range(plantsOfKind + 1, (plantsOfKind + 5) / 6), (kind, seed) => (kind, seed, Guidance.Crippled)),
        ];
        var results = Partitioner.Create(runs, loadBalance: true).AsParallel().AsOrdered()
            .Select(run => (run.Kind, run.Guidance, Audit: Audit(run.Kind, run.Seed, run.Guidance))).ToList();

        var table = new MarkdownTable(
            "Plants", "Runs", "Converged", "Intervals", "Hold the truth", "Those of converged runs",
            "Furthest converged, in intervals", "Median time", "Longest");
        foreach (var kind in results.Where(result => result.Guidance == Guidance.Trained).GroupBy(result => result.Kind))
            Add(table, $"{kind.Key}", [.. kind.Select(result => result.Audit)]);
        Add(table, "Any, with a crippled guide", [.. results.Where(r => r.Guidance == Guidance.Crippled).Select(r => r.Audit)]);
        Add(table, "All", results.ConvertAll(result => result.Audit));
        table.Print("Unreliability, downtime and failures to 5%; MTTF and the steady state for every third plant; one core");
    }

    private static RareAudit Audit(RareKind kind, int seed, Guidance guidance)
    {
        var options = new SolveOptions
        {
            Method = SolveMethod.ImportanceSampling,
            RelativeError = RelativeError,
            Seed = (1000 * (int)kind) + seed,
            Threads = 1,

            // A crippled guide would spend its whole budget before it gave up.
            Samples = guidance == Guidance.Crippled ? CrippledHistories : null,
            Guidance = guidance,
        };
        var audit = new RareAudit(new RarePlant(kind, seed), options, looksBeyond: seed % 3 == 0);
        if (audit.Solution.Seconds > SlowSeconds || (!audit.IsConverged && guidance == Guidance.Trained))
        {
            Console.Error.WriteLine(
                Invariant($"{kind} {seed} ({guidance}): {audit.Solution.Status} in {audit.Solution.Seconds:F0} s"));
        }
        foreach (RareAudit.Estimate fault in audit.Faults)
            Console.Error.WriteLine($"Confidently wrong ({guidance}): {fault}");
        return audit;
    }

    private static void Add(MarkdownTable table, string name, List<RareAudit> audits)
    {
        List<RareAudit.Estimate> all = [.. audits.SelectMany(audit => audit.Estimates)];
        List<RareAudit.Estimate> converged = [.. audits.Where(audit => audit.IsConverged).SelectMany(audit => audit.Estimates)];
        double[] seconds = [.. audits.Select(audit => audit.Solution.Seconds).Order()];
        table.Add(
            name, $"{audits.Count}", $"{audits.Count(audit => audit.IsConverged)}", $"{all.Count}", Held(all), Held(converged),
            converged.Count == 0 ? "" : Invariant($"{converged.Max(estimate => estimate.Reaches):F2}"),
            Timing.Format(seconds[seconds.Length / 2]), Timing.Format(seconds[^1]));
    }

    private static string Held(List<RareAudit.Estimate> estimates) =>
        estimates.Count == 0 ? "" : Invariant($"{(double)estimates.Count(estimate => estimate.Holds) / estimates.Count:0.0%}");
}
