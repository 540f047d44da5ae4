using System.Diagnostics;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;

namespace MssPinn.Benchmarks.Tolerance;

/// <summary>How much slower auto is than the quicker of the two methods that it chooses between.</summary>
internal static class AutoSuite
{
    // A mission gets rounds until it has had both so many and so long.
    private const int FewestRounds = 3;
    private const double LeastSeconds = 3;

    private static readonly SolveMethod[] Methods = [SolveMethod.GaussNewton, SolveMethod.Uniformization, SolveMethod.Auto];

    public static void Run(string[] arguments)
    {
        var table =
            new MarkdownTable("Model", "Horizon", "gauss-newton", "uniformization", "auto", "It took", "Over the quicker");
        WarmUp(LargeCase.Crossing[0]);
        foreach (LargeCase large in LargeCase.Crossing)
        {
            Model model = large.Load();
            List<double>[] seconds = [.. Methods.Select(_ => new List<double>())];
            string chosen = "";

            // The methods take turns, so that a busy moment slows them all alike, and none pays for another's garbage.
            var clock = Stopwatch.StartNew();
            for (int round = 0; round < FewestRounds || clock.Elapsed.TotalSeconds < LeastSeconds; round++)
            {
                for (int turn = 0; turn < Methods.Length; turn++)
                {
                    int i = (round + turn) % Methods.Length;
                    GC.Collect();
                    Solution solution = model.Solve(Options(large, Methods[i]));
                    seconds[i].Add(solution.Seconds);
                    chosen = Methods[i] == SolveMethod.Auto ? solution.MethodName : chosen;
                }
            }
            double[] medians = [.. seconds.Select(times => times.Order().ElementAt(times.Count / 2))];
            string ratio = $"{medians[2] / medians[..2].Min():F2}×";
            table.Add([large.Name, $"{large.Horizon:G3}", .. medians.Select(Timing.Format), chosen, ratio]);
        }
        table.Print("Unavailability at the horizon");
    }

    /// <summary>Lets the JIT finish, which would otherwise take the second core throughout the first mission.</summary>
    private static void WarmUp(LargeCase large)
    {
        Model model = large.Load();
        foreach (SolveMethod method in Methods)
            Timing.Of(() => model.Solve(Options(large, method)), LeastSeconds);
    }

    private static SolveOptions Options(LargeCase large, SolveMethod method) =>
        new() { Method = method, Horizon = large.Horizon, Measures = [Measure.Unavailability] };
}
