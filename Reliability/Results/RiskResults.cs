using System.Text.Json;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results.Writing;
using static System.FormattableString;

namespace MssPinn.Reliability.Results;

/// <summary>The catalogue's entries for the importance of components and for cut sets.</summary>
internal sealed class RiskResults(Solution solution, ResultList list)
{
    private const int PerComponent = 4;
    private const double LargestExact = 9_007_199_254_740_992;

    // One call gives the importance of all components: their values, and then their errors.
    private readonly LatestValues importance = new(time =>
    {
        IReadOnlyList<ComponentImportance> all = solution.Importance(time);
        var numbers = new List<double>(2 * PerComponent * all.Count);
        foreach (ComponentImportance one in all)
        {
            numbers.AddRange(one.Birnbaum, one.Criticality, one.RiskAchievementWorth, one.RiskReductionWorth);
            numbers.AddRange(solution.ErrorsOf(one, time));
        }
        return [.. numbers];
    });

    /// <summary>Cut sets are lists, and so are not written as other results are.</summary>
    public static void WriteCutSets(Utf8JsonWriter json, ResultSet results)
    {
        if (!results.All.Exists(result => result.Measure == Measure.CutSets))
            return;
        MinimalCutSets all = results.Solution.CutSets;
        json.WriteStartObject(Measure.CutSets.Name());
        json.Number("count", all.Count);
        json.Series("byOrder", all.ByOrder);
        json.WriteStartArray("likeliest");
        foreach (CutSet set in results.LikeliestCutSets)
        {
            json.WriteStartObject();
            json.Strings("components", set.Components);
            json.Number("probability", set.Probability);
            json.WriteEndObject();
            json.Flush();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static IEnumerable<(string Header, object Cell)> CutSetColumns(ResultSet results)
    {
        foreach ((int index, CutSet set) in results.LikeliestCutSets.Index())
        {
            yield return (Invariant($"cutSets.likeliest.{index}.components"), set.ToString());
            yield return (Invariant($"cutSets.likeliest.{index}.probability"), set.Probability);
        }
    }

    public void AddImportance() => AddPairs(0, ["birnbaum", "criticality"]);

    public void AddWorths() => AddPairs(2, ["riskAchievementWorth", "riskReductionWorth"]);

    public void AddCutSets()
    {
        MinimalCutSets all = solution.CutSets;
        AddCount(["count"], all.Count);
        for (int order = 1; order <= all.ByOrder.Count; order++)
            AddCount(["byOrder", Digits.Exact(order)], all.ByOrder[order - 1]);
    }

    private void AddPairs(int offset, string[] keys)
    {
        IReadOnlyList<string> names = list.Shows(Measure.Importance) ? solution.ComponentNames : [];
        for (int c = 0; c < names.Count; c++)
        {
            int first = (2 * PerComponent * c) + offset;
            list.Add(list.Group(
                Measure.Importance,
                names[c],
                keys,
                time => importance.At(time)[first..(first + keys.Length)],
                (index, time, _) => importance.At(time)[first + PerComponent + index]));
        }
    }

    // A count has no error to write, beyond the rounding of one that a double cannot hold.
    private void AddCount(string[] path, double count) =>
        list.Add(list.Derived(Measure.CutSets, path[^1], count, _ => 0) with
        {
            Prefix = [Measure.CutSets.Name(), .. path],
            Limits = count <= LargestExact ? (count, count) : null,
        });
}
