using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Models.Uncertainty;

namespace MssPinn.Reliability.Formats.Json.Values;

/// <summary>What the readers of a model's parts share. It reads every number, so it knows where parameters are used.</summary>
/// <param name="Values">The parameters' values, after the options.</param>
/// <param name="Options">What the user added or changed.</param>
internal sealed record ReadContext(Dictionary<string, double> Values, LoadOptions Options)
{
    private readonly HashSet<(string, ParameterRole, string?)> noted = [];

    /// <summary>Collects what is passed over.</summary>
    public readonly List<string> Notes = [];

    public readonly List<ParameterUse> Uses = [];

    /// <summary>The keys under which costs have been written, even costs of zero.</summary>
    public readonly HashSet<string> CostKeys = [];

    public readonly Resources Resources = new();

    /// <summary>What rates and conditions read of the plant. Null if the model is none.</summary>
    public PlantNames.Readings? Readings { get; init; }

    /// <summary>The name of the chain that is being read, or null outside one.</summary>
    public string? Component { get; init; }

    /// <summary>What messages add to say whose part they mean, such as " in the component 'pump'".</summary>
    public string Owner { get; init; } = "";

    /// <summary>Reads a number or an expression in the parameters. When one of them changes, the model is read again.</summary>
    public Quantity Number(Element element, string what, ParameterRole role = ParameterRole.Value)
    {
        Expression formula = Quantity.Parse(element, what, Values.Keys);
        NoteUse(formula, what, role);
        return Quantity.Of(formula, Values, element, what);
    }

    /// <summary>Reads the number under a key, or gives null if there is none.</summary>
    public Quantity? Number(Fields fields, string key, ParameterRole role = ParameterRole.Value) =>
        fields[key] is Element element ? Number(element, $"'{key}'{Owner}", role) : null;

    /// <summary>Reads a cost, which is 0 if it is left out. One below zero is an income.</summary>
    public double Cost(Fields fields, string key = "cost")
    {
        Quantity? cost = Number(fields, key);
        if (cost is not null)
            CostKeys.Add(key);
        return cost?.Value ?? 0;
    }

    public void NoteUse(Expression formula, string what, ParameterRole role = ParameterRole.Value)
    {
        Add(formula, what, role);
        NoteConditions(formula, what);
    }

    /// <summary>A formula jumps as the parameters in its conditions change, so nothing may keep those as symbols.</summary>
    public void NoteConditions(Expression formula, string what)
    {
        foreach (Expression condition in formula.Depth > 1 ? Jumps.ConditionsIn(formula) : [])
            Add(condition, $"a condition in {what}", ParameterRole.Frame);
    }

    private void Add(Expression formula, string what, ParameterRole role)
    {
        var names = new List<string>();
        formula.CollectSymbols(names);
        foreach (string name in names)
        {
            if (noted.Add((name, role, Component)))
                Uses.Add(new(name, role, Component, what));
        }
    }
}
