using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>A parameter in a model file: a number or an expression, alone or with a distribution and a description.</summary>
internal sealed class ParameterJson
{
    private readonly string what;
    private readonly Fields? fields;
    private readonly Element value;
    private readonly Expression formula;

    /// <param name="member">Its name and what stands after it.</param>
    /// <param name="names">Those of all the model's parameters.</param>
    public ParameterJson(Member member, ICollection<string> names)
    {
        (Name, Location, what) = (member.Key, member.Location, $"the parameter {Names.Quote(member.Key)}");
        if (!Names.IsIdentifier(Name) && !member.IsGenerated)
            throw Location.Error($"{what} needs a name of letters, digits and _ that does not start with a digit.");
        if (ExpressionParser.IsBuiltIn(Name) && !member.IsGenerated)
            throw Location.Error($"{what} needs another name: that one is built into expressions.");
        if (member.Value.Value is Member[])
            fields = member.Value.Fields(what, Keys);
        value = fields?.Required("value") ?? member.Value;
        formula = Quantity.Parse(value, ValueName, names);
        formula.CollectSymbols(Sources);
    }

    public static string[] Keys => ["value", "distribution", .. SpreadKeys, "description"];

    public static string[] Distributions => ["uniform", "loguniform", "lognormal", "normal"];

    public readonly string Name;

    public readonly SourceLocation Location;

    /// <summary>The parameters that its value names.</summary>
    public readonly List<string> Sources = [];

    public bool IsDerived => Sources.Count > 0;

    private static string[] SpreadKeys => ["min", "max", "errorFactor", "standardDeviation"];

    private string ValueName => fields is null ? what : $"the value of {what}";

    /// <param name="value">A number, or the text of an expression.</param>
    /// <param name="distribution">How uncertain it is.</param>
    /// <param name="description">Free text.</param>
    public static Element Write(object value, Distribution? distribution, string? description = null)
    {
        (string, object?)[] spread = distribution switch
        {
            Distribution.Bounded range =>
                [("distribution", range.Logarithmic ? "loguniform" : "uniform"), ("min", range.Min), ("max", range.Max)],
            Distribution.Unbounded lognormal => [("distribution", "lognormal"), ("errorFactor", lognormal.ErrorFactor)],
            Distribution.Gaussian normal => [("distribution", "normal"), ("standardDeviation", normal.StandardDeviation)],
            null => [],
            _ => throw new ModelException($"only a fault tree's own file can give a parameter the distribution {distribution}."),
        };
        return spread.Length == 0 && description is null
            ? new(value)
            : Element.Object([("value", value), .. spread, ("description", description)]);
    }

    /// <summary>Reads one that refers to no other.</summary>
    public static Parameter Read(Member member)
    {
        var written = new ParameterJson(member, []);
        return written.ToParameter(written.Evaluate([]), new([], new()));
    }

    /// <param name="values">Those of its <see cref="Sources"/>, at least.</param>
    public double Evaluate(Dictionary<string, double> values) => Quantity.Of(formula, values, value, ValueName).Value;

    public Parameter ToParameter(double declared, ReadContext context)
    {
        context.NoteConditions(formula, what);
        return new(Name, declared, ReadDistribution(declared, context))
        {
            Definition = IsDerived ? formula : null,
            Description = fields?.Description,
        };
    }

    private Distribution? ReadDistribution(double declared, ReadContext context)
    {
        if (fields?["distribution"] is not Element kind)
        {
            fields?.Forbid("without a 'distribution'", SpreadKeys);
            return null;
        }
        string name = kind.Text("'distribution'").ToLowerInvariant();
        if (!Distributions.Contains(name))
            throw kind.Location.Error(Names.Unknown("distribution", name, Distributions));
        string[] keys = name switch
        {
            "lognormal" => ["errorFactor"],
            "normal" => ["standardDeviation"],
            _ => ["min", "max"],
        };
        fields.Forbid($"with a {name} distribution", Array.FindAll(SpreadKeys, key => Array.IndexOf(keys, key) < 0));

        Quantity[] numbers = Array.ConvertAll(keys, key => Spread(key, context));
        Distribution distribution = Make(name, declared, numbers);
        bool isBounded = distribution is Distribution.Bounded;
        if (!isBounded)
            NoteSources(formula, context);

        // Limits that move with the parameters need not hold a value that has been replaced.
        bool isExcused = context.Values.GetValueOrDefault(Name, declared) != declared && Array.Exists(numbers, n => n.IsComputed);
        return distribution.Admits(declared) || isExcused || (IsDerived && context.Options.Values.ContainsKey(Name))
            ? distribution
            : throw fields.Location.Error(Invariant($"the value {declared} of {what} lies outside its 'min' and 'max'."));
    }

    private Quantity Spread(string key, ReadContext context)
    {
        Element element = fields!.Required(key);
        Expression spread = Quantity.Parse(element, $"'{key}'", context.Values.Keys);
        NoteSources(spread, context);
        return Quantity.Of(spread, context.Values, element, $"'{key}'");
    }

    // Its own name, as in a deviation of 0.1 times itself, means its stated value. A range from the options replaces it all.
    private void NoteSources(Expression part, ReadContext context)
    {
        if (!context.Options.Ranges.ContainsKey(Name))
        {
            Expression others = part.Bind(new Dictionary<string, double> { [Name] = 1 });
            context.NoteUse(others, $"the distribution of {what}", ParameterRole.Distribution);
        }
    }

    private Distribution Make(string name, double declared, Quantity[] numbers)
    {
        try
        {
            return name switch
            {
                "uniform" => Distribution.Uniform(numbers[0].Value, numbers[1].Value),
                "loguniform" => Distribution.LogUniform(numbers[0].Value, numbers[1].Value),
                "lognormal" => Distribution.LogNormal(declared, numbers[0].Value),
                _ => Distribution.Normal(declared, numbers[0].Value),
            };
        }
        catch (ModelException e)
        {
            throw fields!.Location.Error($"for {what}, {e.MarkedCause}");
        }
    }
}
