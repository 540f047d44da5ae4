using System.Text.Json;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>Results nested by their paths, as JSON holds them. Numbers and series may share an object.</summary>
internal sealed class ResultTree
{
    private readonly string name;
    private readonly int result;
    private List<ResultTree>? members;
    private Dictionary<string, ResultTree>? objects;
    private bool holdsSeries;

    private ResultTree(string name, int result) => (this.name, this.result) = (name, result);

    /// <param name="results">In the order in which to write them.</param>
    /// <param name="includes">Whether to take the result with an index; all are taken if null.</param>
    public static ResultTree Of(List<MeasureResult> results, Predicate<int>? includes = null)
    {
        var root = new ResultTree("", -1) { members = [] };
        for (int i = 0; i < results.Count; i++)
        {
            if (includes?.Invoke(i) != false)
                root.Add(results[i].NewPath, i, results[i].VariesWithTime);
        }
        return root;
    }

    /// <summary>A tree in which each result is one number.</summary>
    public static ResultTree OfNumbers(IEnumerable<string[]> paths)
    {
        var root = new ResultTree("", -1) { members = [] };
        foreach ((int index, string[] path) in paths.Index())
            root.Add(path, index, isSeries: false);
        return root;
    }

    /// <summary>Writes every member of a tree of numbers. One that is not finite is left out.</summary>
    public void Write(Utf8JsonWriter json, Func<int, double> number) =>
        members!.ForEach(member => member.WriteWhole(json, result => [number(result)]));

    /// <summary>Writes the members that hold a series, or else those that hold none.</summary>
    /// <param name="json">Within an object.</param>
    /// <param name="rows">For each result, a number for each time or just one. One alone that is not finite is left out.</param>
    /// <param name="levels">The performance of each level.</param>
    /// <param name="series">Which members to write.</param>
    public void Write(Utf8JsonWriter json, double[][] rows, IReadOnlyList<double> levels, bool series)
    {
        foreach (ResultTree member in members!)
        {
            if (member.holdsSeries != series)
                continue;
            if (member.name == MeasureTraits.Of(Measure.Levels).Name)
                member.WriteLevels(json, rows, levels);
            else
                member.WriteWhole(json, result => rows[result]);
        }
    }

    private void Add(string[] path, int index, bool isSeries)
    {
        ResultTree parent = this;
        for (int depth = 0; depth < path.Length - 1; depth++)
        {
            parent = parent.ObjectNamed(path[depth]);
            parent.holdsSeries |= isSeries;
        }
        parent.members!.Add(new ResultTree(path[^1], index) { holdsSeries = isSeries });
    }

    private ResultTree ObjectNamed(string key)
    {
        objects ??= [];
        if (!objects.TryGetValue(key, out ResultTree? member))
            members!.Add(objects[key] = member = new ResultTree(key, -1) { members = [] });
        return member;
    }

    private void WriteWhole(Utf8JsonWriter json, Func<int, double[]> rows)
    {
        if (members is not null)
        {
            json.WriteStartObject(name);
            foreach (ResultTree member in members)
                member.WriteWhole(json, rows);
            json.WriteEndObject();
        }
        else if (holdsSeries)
        {
            json.Series(name, rows(result));
        }
        else if (rows(result)[0] is double number && double.IsFinite(number))
        {
            json.Number(name, number);
        }
    }

    // A level is a number and not a name, so the levels form an array.
    private void WriteLevels(Utf8JsonWriter json, double[][] rows, IReadOnlyList<double> levels)
    {
        json.WriteStartArray(name);
        for (int i = 0; i < members!.Count; i++)
        {
            json.WriteStartObject();
            json.Number("performance", levels[i]);
            json.Series("probability", rows[members[i].result]);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
