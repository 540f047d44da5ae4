using MssPinn.Cli.Output;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>What people see of the cut sets, and of the ways of failing.</summary>
internal static class RiskGrids
{
    private const int MostOrders = 12;

    /// <summary>How many there are of each order, and the likeliest.</summary>
    public static IEnumerable<Grid> CutSets(SolveResult result)
    {
        if (result.Find("cutSets.count") is null)
            yield break;
        Solution solution = result.Solution;
        MinimalCutSets all = solution.CutSets;
        List<string[]> orders = [.. all.ByOrder.Index().Where(order => order.Item > 0).Take(MostOrders)
            .Select(order => (string[])[Digits.Exact(order.Index + 1), Count(order.Item)])];
        if (all.ByOrder.Where(count => count > 0).Skip(MostOrders).Sum() is > 0 and double rest)
            orders.Add(["more", Count(rest)]);
        yield return new("Minimal cut sets", ["Order", "Count"], [.. orders, ["all", Count(all.Count)]]);

        // No probability is further from the truth than the error bound, and one that is constant has only its rounding.
        double error = solution.Model.IsTimeless ? 0 : solution.ErrorBound ?? double.NaN;
        if (result.LikeliestCutSets is { Count: > 0 } likeliest)
        {
            yield return new(
                $"The likeliest{(solution.Model.IsTimeless ? "" : " at the horizon")}",
                ["Cut set", "Probability"],
                [.. likeliest.Select(set => (string[])[set.ToString(), ErrorDigits.Supported(set.Probability, error, 1)])]);
        }
    }

    /// <summary>Null unless importance sampling found some.</summary>
    public static Grid? WaysOfFailing(Solution solution, int most = int.MaxValue)
    {
        static string[] Row(WayOfFailing way)
        {
            double error = Math.Max(way.Interval.High - way.Probability, way.Probability - way.Interval.Low);
            return
            [
                way.Faults.Count == 0 ? "down from the start" : string.Join(", ", way.Faults),
                ErrorDigits.Supported(way.Probability, error, 1),
                $"{Digits.General(100 * way.Share, way.Share < 0.995 ? 2 : 3)}%",
            ];
        }

        return solution.WaysOfFailing.Count == 0 ? null
            : new("The likeliest ways of failing", ["Faults", "Probability", "Share"],
                [.. solution.WaysOfFailing.Take(most).Select(Row)]);
    }

    private static string Count(double count) => count < 1e15 ? FormattableString.Invariant($"{count:N0}")
        : double.IsFinite(count) ? Digits.Scientific(count, 7)
        : "over 1e308";
}
