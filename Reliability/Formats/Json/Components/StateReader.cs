using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a chain's states, and then whatever names them.</summary>
internal sealed class StateReader
{
    private readonly ReadContext context;
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> indices = [];

    public StateReader(Element list, ReadContext context)
    {
        this.context = context;
        Element[] states = list.Items("'states'");
        if (states.Length == 0)
            throw list.Location.Error($"'states'{context.Owner} is empty.");
        if (states.Length > context.Options.MaxStates)
            throw Limits.TooManyStates(list.Location, context.Options.MaxStates);
        var performance = new double[states.Length];
        Descriptions = new string?[states.Length];
        Costs = new double[states.Length];
        string? firstKind = null;
        foreach ((int index, Element item) in states.Index())
        {
            Fields state = item.Fields("a state", Keys);
            string what = AddName(state);
            if (state["up"] is not null && state["performance"] is not null)
                throw item.Location.Error($"{what} has both 'up' and 'performance'; give one.");

            string kind = state["up"] is not null ? "'up'" : state["performance"] is not null ? "'performance'" : "neither";
            if (kind != (firstKind ??= kind))
            {
                throw item.Location.Error(
                    $"all states need 'up', or all 'performance', but {what} has {kind} and {Quote(0)} has {firstKind}.");
            }
            performance[index] = state["performance"] is Element level
                ? context.Number(level, $"the performance of {what}", ParameterRole.Frame).Value
                : state["up"]?.Flag($"'up' of {what}") == true ? 1 : 0;
            Costs[index] = context.Cost(state);
            Descriptions[index] = state.Description;
        }
        UsesUp = firstKind == "'up'";
        Performance = firstKind == "neither" ? null : performance;
    }

    public static string[] Keys => ["name", "performance", "up", "cost", "description"];

    public IReadOnlyList<string> StateNames => names;

    public IReadOnlyDictionary<string, int> Indices => indices;

    public int Count => names.Count;

    public readonly double[]? Performance;

    /// <summary>Whether the states say 'up' rather than 'performance'.</summary>
    public readonly bool UsesUp;

    public readonly double[] Costs;

    public readonly string?[] Descriptions;

    public string Quote(int state) => Names.Quote(names[state]);

    /// <summary>The state that stands under a key, such as 'from'.</summary>
    public int Find(Fields fields, string key)
    {
        Element element = fields.Required(key);
        return Find(element.Text($"'{key}'"), $"'{key}'", element.Location);
    }

    /// <summary>Reads a state's name, or names with probabilities that sum to 1.</summary>
    /// <param name="element">What stands under the key.</param>
    /// <param name="key">The key, in quotes.</param>
    /// <param name="kind">What messages call these probabilities, such as "initial".</param>
    /// <param name="role">What the parameters in them do.</param>
    public Branch[] ReadBranches(Element element, string key, string kind, ParameterRole role)
    {
        if (element.Value is string only)
            return [new(Find(only, key, element.Location), 1, new Number(1))];
        if (element.Value is not Member[])
            throw element.Not(key, "a state's name, or an object of names and probabilities");

        double sum = 0;
        var branches = new List<Branch>();
        foreach ((string name, Element share, SourceLocation location) in element.Members(key))
        {
            int state = Find(name, key, location);
            Quantity probability = context.Number(share, $"the {kind} probability of {Quote(state)}{context.Owner}", role);

            // A formula that has rounded below zero would make a negative rate.
            Expression formula = probability.Formula;
            formula = probability.Value < 0 ? Expression.Apply(Operator.Max, formula, new Number(0)) : formula;
            branches.Add(new(state, probability.Probability(), formula));
            sum += branches[^1].Probability;
        }
        return Math.Abs(sum - 1) <= SingleChain.SumTolerance
            ? [.. branches.Select(branch => branch with { Probability = branch.Probability / sum })]
            : throw element.Location.Error(Invariant($"the {kind} probabilities{context.Owner} sum to {sum:G12}, not 1."));
    }

    /// <returns>How messages name the state.</returns>
    private string AddName(Fields state)
    {
        string name = state.Required("name").Text("a state's 'name'");
        string what = $"the state {Names.Quote(name)}{context.Owner}";
        if (string.IsNullOrWhiteSpace(name))
            throw state.Location.Error($"a state{context.Owner} has a blank name.");
        if (!indices.TryAdd(name, names.Count))
            throw state.Location.Error($"{what} is listed twice.");
        names.Add(name);
        return what;
    }

    private int Find(string name, string key, SourceLocation location) => indices.TryGetValue(name, out int index)
        ? index
        : throw location.Error($"{key}{context.Owner} names the {Names.Unknown("state", name, names)}");
}
