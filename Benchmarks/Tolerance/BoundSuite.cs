using System.Globalization;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Benchmarks.Tolerance;

/// <summary>
/// The property tests of the error bound and of each result's stated error. The arguments are the number of small chains (10,000)
/// and the number of missions of each hard kind (a tenth of that). Large chains get a tenth as many again.
/// </summary>
internal static class BoundSuite
{
    public static void Run(string[] args)
    {
        int[] sizes = Array.ConvertAll(args, given => int.Parse(given, CultureInfo.InvariantCulture));
        int count = sizes is [int first, ..] ? first : 10_000;
        SmallChains(count);
        HardMissions(sizes is [_, int second] ? second : count / 10);
    }

    private static void HardMissions(int size)
    {
        var table = new MarkdownTable("Kind", "Method", "Models", "Converged", "Values compared", "Above their stated error");
        foreach (MissionKind kind in Enum.GetValues<MissionKind>())
        {
            int count = kind == MissionKind.Large ? (size + 9) / 10 : size;
            foreach (SolveMethod method in new[] { SolveMethod.GaussNewton, SolveMethod.Ode })
            {
                var audits = Enumerable.Range(1, count).AsParallel().Select(seed =>
                {
                    var mission = new RandomMission(kind, (ulong)seed);
                    Solution solution = mission.Model.Solve(new() { Method = method, Tolerance = seed % 2 == 0 ? null : 1e-4 });
                    var audit = new MissionAudit(mission, solution);
                    audit.Faults.ForEach(fault => Console.Error.WriteLine($"{kind}, {method}, seed {seed}: {fault}"));
                    return (Converged: solution.Status == SolveStatus.Converged, audit.Count, Faults: audit.Faults.Count);
                }).ToList();
                table.Add(
                    $"{kind}", $"{method}", $"{count}", $"{audits.Count(a => a.Converged)}", $"{audits.Sum(a => a.Count)}",
                    $"{audits.Sum(a => a.Faults)}");
            }
        }
        table.Print("Hard missions, half to 1e-8 and half to 1e-4");
    }

    private static void SmallChains(int count)
    {
        var results = Enumerable.Range(1, count).AsParallel().Select(seed =>
        {
            var chain = new RandomChain((ulong)seed);
            Trajectory result = GaussNewtonSolver.Solve(chain.Problem);
            double bound = result.Summary.ErrorBound!.Value;
            bool holds = chain.ErrorOf(result) <= bound + chain.TruthError;
            return (chain.Kind, Converged: result.Summary.Status == SolveStatus.Converged, Holds: holds, Bound: bound);
        }).ToList();

        var table = new MarkdownTable("Rates", "Chains", "Converged", "Largest bound", "Error above the bound");
        foreach (var kind in results.GroupBy(result => result.Kind).OrderBy(kind => kind.Key))
        {
            table.Add(
                $"{kind.Key}", $"{kind.Count()}", $"{kind.Count(r => r.Converged)}", $"{kind.Max(r => r.Bound):0.0e0}",
                $"{kind.Count(r => !r.Holds)}");
        }
        table.Print("Random chains, to 1e-8");
    }
}
