using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Results;

/// <summary>What people see of a result's costs, or of its reward structures.</summary>
internal static class RewardGrids
{
    private const int MostSources = 10;

    /// <summary>The whole cost comes first, and the rate at an instant last, with what it leaves out.</summary>
    private static readonly (string Name, string Label)[] OfCost =
    [
        ("cumulative", "Total over the mission"), ("presentValue", "Present value of that"),
        ("longRun", "For each unit of time, in the long run"), ("untilFailure", "Total until the first failure"),
        ("instant", "Rate at the horizon, without transitions and events"),
    ];

    public static List<Grid> Of(SolveResult result)
    {
        if (Parts(result) is not [_, ..] parts)
        {
            Grid? rewards = ResultGrids.ByOwner(
                result, Measure.Rewards, "Rewards", ["Reward", "Instant", "Cumulative"], ("longRun", "Long run"),
                ("untilFailure", "Until failure"));
            return rewards is null ? [] : [rewards];
        }

        List<string[]> totals = [];
        foreach ((string name, string label) in OfCost)
        {
            if (result.Find($"rewards.cost.{name}") is MeasureResult cost)
                totals.Add([label, ValueText.Bare(cost)]);
        }
        var whole = new Grid("Expected costs", ["Cost", "Amount"], totals);
        return parts.Count > 1 && parts[1].Value() != 0 ? [whole, BySource(result, parts)] : [whole];
    }

    /// <summary>The cost from each source, the largest first. Empty for rewards that are not costs.</summary>
    public static List<MeasureResult> Parts(SolveResult result) =>
    [
        .. result.Of(Measure.Rewards).Where(part => part.Path is [_, _, "parts", _])
            .OrderByDescending(part => Math.Abs(part.Value())),
    ];

    private static Grid BySource(SolveResult result, List<MeasureResult> parts)
    {
        parts = parts.FindAll(part => part.Value() != 0);
        double total = parts.Sum(part => part.Value());
        int shown = result.WasNamed(Measure.Rewards) ? parts.Count : Math.Min(parts.Count, MostSources);

        // A share of the total means nothing where an income offsets the costs.
        bool hasShares = parts.TrueForAll(part => part.Value() / total > 0);
        string[] Share(string cell) => hasShares ? [cell] : [];
        return new(
            "Cost over the mission, by source" + (shown < parts.Count ? $": the {MostSources} largest" : ""),
            ["Source", "Cost", .. Share("Share")],
            [
                .. parts.Take(shown).Select(part => (string[])
                    [part.Path[^1], ValueText.Bare(part), .. Share(Invariant($"{100 * part.Value() / total:0.0}%"))]),
            ]);
    }
}
