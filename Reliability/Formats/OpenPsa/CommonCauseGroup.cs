using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Uncertainty;
using static MssPinn.Reliability.Formats.OpenPsa.Algebra;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>
/// Reads a common-cause group as independent events, one for each set of members that can fail together. Its model shares the
/// probability of a member's failure out among the sets that the member is in.
/// </summary>
internal sealed class CommonCauseGroup
{
    private const int MostEvents = 10_000;

    // Published factors have a few digits.
    private const double SumTolerance = 1e-4;

    private static readonly string[] ModelNames = ["beta-factor", "MGL", "alpha-factor", "phi-factor"];

    private readonly Definition group;
    private readonly ParameterTable parameters;
    private readonly TermReader reader;
    private readonly string model;
    private readonly int size;

    public CommonCauseGroup(Definition group, List<Definition> members, ParameterTable parameters)
    {
        this.group = group;
        this.parameters = parameters;
        reader = new(parameters, group);
        size = members.Count;
        model = group.Tag.Required("model");
        if (!ModelNames.Contains(model))
            throw group.Tag.Error(Names.Unknown("common-cause model", model, ModelNames));
        if (group.Tag.Children is not [{ Kind: "members" }, { Kind: "distribution" } distribution, _, ..] parts)
            throw group.Tag.Error($"{group.What} needs <members>, <distribution> and then its factors.");

        Term total = reader.Read(distribution.Arguments(1, 1)[0]);
        if (!total.DependsOnTime)
            CheckProbability(total.Formula!, distribution, "distribution");
        Expression[] shares = Shares(ReadFactors(parts is [_, _, { Kind: "factors" } list] ? list.Arguments(1) : parts[2..]));
        if (shares.Select((share, k) => share == Zero ? 0 : Ways(size, k + 1)).Sum() > MostEvents)
            throw group.Tag.Error(
                Invariant($"{group.What} has more than {MostEvents:N0} sets of members that can fail together."));
        for (int k = 1; k <= shares.Length; k++)
        {
            Term ofOneSet = total.Times(Over(shares[k - 1], new Number(Ways(size - 1, k - 1))));
            foreach (List<Definition> set in k > 1 && shares[k - 1] == Zero ? [] : k == size ? [members] : Subsets(members, k, 0))
                Events.Add((NameOf(set), set, ofOneSet));
        }
    }

    public readonly List<(string Name, List<Definition> Members, Term Probability)> Events = [];

    private static double Ways(int count, int chosen) => Math.Round(
        Enumerable.Range(1, Math.Min(chosen, count - chosen)).Aggregate(1.0, (ways, i) => ways * (count + 1 - i) / i));

    private static IEnumerable<List<Definition>> Subsets(List<Definition> members, int count, int from) => count == 0
        ? [[]]
        : Enumerable.Range(from, members.Count - count - from + 1).SelectMany(
            first => Subsets(members, count - 1, first + 1), (first, rest) => (List<Definition>)[members[first], .. rest]);

    private string NameOf(List<Definition> set) => set.Count == 1 ? set[0].Name
        : $"{group.Name}[{(set.Count == size ? "all" : string.Join(' ', set.Select(member => member.Name)))}]";

    private void CheckProbability(Expression formula, Tag place, string what)
    {
        parameters.Note(formula, ParameterRole.Value, null, group.What);
        if (parameters.ValueOf(formula) is var value && !parameters.AdmitsProbability(value))
            throw place.Error(Invariant($"the {what} of {group.What} must be between 0 and 1, not {value:G12}."));
    }

    /// <summary>In the order of their levels, which start at 2 for MGL. A beta factor's level is the group's size.</summary>
    private Expression[] ReadFactors(List<Tag> tags)
    {
        int lowest = model == "beta-factor" ? size : model == "MGL" ? 2 : 1, level = lowest - 1;
        var factors = new Expression[tags.Count];
        foreach (Tag tag in tags)
        {
            if (tag.Kind != "factor")
                throw tag.Error($"{group.What} has <{tag.Kind}> where a <factor> belongs.");
            level = tag["level"] is null || (model == "beta-factor" && tags.Count == 1) ? level + 1 : tag.Whole("level");
            if (level < lowest || level > size || level - lowest >= factors.Length || factors[level - lowest] is not null)
            {
                throw tag.Error(model == "beta-factor" ? $"{group.What} takes one factor." : Invariant(
                    $"{group.What} takes one factor for each level from {lowest} on, with no gaps, up to {size} at most."));
            }
            factors[level - lowest] = reader.Timeless(reader.Read(tag.Arguments(1, 1)[0]), tag);
            CheckProbability(factors[level - lowest], tag, "factor");
        }
        if (model is "alpha-factor" or "phi-factor" && factors.Sum(parameters.ValueOf) is var sum
            && (model == "phi-factor" ? Math.Abs(sum - 1) > SumTolerance : sum == 0))
            throw tags[0].Error(Invariant($"the factors of {group.What} sum to {sum:G12}, not 1."));
        return factors;
    }

    /// <summary>For each size of set, the share of a member's failures that are in sets of that size.</summary>
    private Expression[] Shares(Expression[] factors)
    {
        if (model == "beta-factor")
            return [Minus(One, factors[0]), .. Enumerable.Repeat(Zero, size - 2), factors[0]];
        if (model == "phi-factor")
            return [.. factors.Select((phi, k) => Times(phi, new Number(Ways(size - 1, k))))];
        if (model == "MGL")
        {
            return [.. Enumerable.Range(0, factors.Length + 1)
                .Select(k => factors[..k].Aggregate(k < factors.Length ? Minus(One, factors[k]) : One, Times))];
        }
        Expression[] weighted = [.. factors.Select((alpha, k) => Times(new Number(k + 1), alpha))];
        return Array.ConvertAll(weighted, own => Over(own, weighted.Aggregate(Plus)));
    }
}
