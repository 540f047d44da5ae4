using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Building;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability;

/// <summary>Builds a model in code. It can say all that a JSON model file can, under the same rules.</summary>
/// <example>
/// <code>
/// Model pump = new ModelBuilder("Pump").Horizon(8760)
///     .State("running", up: true).State("failed", up: false)
///     .Transition("running", "failed", 1e-4).Transition("failed", "running", 0.05).Build();
/// </code>
/// </example>
/// <param name="name">A label for reports.</param>
public sealed partial class ModelBuilder(string name = "") : ChainBuilder<ModelBuilder>
{
    private readonly string modelName = name;
    private readonly List<ModelPart> parameters = [], correlations = [];
    private string? timeUnit;
    private object? horizon, demand, downtimeCost, deficiencyCost, discountRate;

    /// <summary>Names the unit that rates and times share. PFH has a band only in a known one, such as "hour".</summary>
    public ModelBuilder TimeUnit(string unit)
    {
        timeUnit = unit;
        return this;
    }

    /// <summary>Sets the mission time.</summary>
    public ModelBuilder Horizon(double time) => Horizon((ModelNumber)time);

    /// <inheritdoc cref="Horizon(double)"/>
    public ModelBuilder Horizon(ModelNumber time)
    {
        horizon = time.Written;
        return this;
    }

    /// <summary>Sets the least performance at which the system is up. It is 1 by default for up and down states.</summary>
    public ModelBuilder Demand(double performance) => Demand((ModelNumber)performance);

    /// <inheritdoc cref="Demand(double)"/>
    public ModelBuilder Demand(ModelNumber performance)
    {
        demand = performance.Written;
        return this;
    }

    /// <summary>Sets a demand that is random and independent of the system. Its probabilities must sum to 1.</summary>
    public ModelBuilder RandomDemand(params IEnumerable<(ModelNumber Level, ModelNumber Probability)> levels)
    {
        (ModelNumber Level, ModelNumber Probability)[] all = [.. levels];
        demand = Element.Object(
            ("levels", Array.ConvertAll(all, one => new Element(one.Level.Written))),
            ("probabilities", Array.ConvertAll(all, one => new Element(one.Probability.Written))));
        return this;
    }

    /// <summary>Sets a demand that takes each level in turn, and then starts again.</summary>
    /// <param name="levels">Such as the hourly loads of a year.</param>
    /// <param name="step">How long each holds.</param>
    /// <param name="scale">Multiplies every level, as a peak load does.</param>
    public ModelBuilder DemandProfile(IEnumerable<ModelNumber> levels, ModelNumber step, ModelNumber? scale = null)
    {
        Element[] list = [.. levels.Select(level => new Element(level.Written))];
        demand = Element.Object(("levels", list), ("step", step.Written), ("scale", scale?.Written));
        return this;
    }

    /// <summary>Sets the cost of each unit of time for which the system is down.</summary>
    public ModelBuilder DowntimeCost(ModelNumber cost)
    {
        downtimeCost = cost.Written;
        return this;
    }

    /// <summary>Sets the cost of each unit of shortfall below the demand, for each unit of time.</summary>
    public ModelBuilder DeficiencyCost(ModelNumber cost)
    {
        deficiencyCost = cost.Written;
        return this;
    }

    /// <summary>Sets the continuous rate, for each unit of time, at which costs are discounted to their present value.</summary>
    public ModelBuilder DiscountRate(ModelNumber rate)
    {
        discountRate = rate.Written;
        return this;
    }

    /// <summary>Sets the correlation of two uncertain parameters' normal scores, with which a study samples them.</summary>
    public ModelBuilder Correlation(string first, string second, ModelNumber value) =>
        Add(correlations, new(("between", (Element[])[new(first), new(second)]), ("value", value.Written)), takesCost: false);

    /// <summary>Adds a named number for expressions to use.</summary>
    /// <param name="name">Letters, digits and underscores.</param>
    /// <param name="value">What a single solve uses: within a bounded distribution, and the median of any other.</param>
    /// <param name="distribution">How uncertain it is.</param>
    /// <exception cref="ModelException">The value is not the median of its normal or lognormal distribution.</exception>
    public ModelBuilder Parameter(string name, double value, Distribution? distribution = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (distribution is Distribution.Unbounded && !distribution.Admits(value))
            throw new ModelException($"the value of the lognormal parameter {Names.Quote(name)} must be its median.");
        if (distribution is Distribution.Gaussian && !distribution.Admits(value))
            throw new ModelException($"the value of the normal parameter {Names.Quote(name)} must be its mean.");
        return Add(parameters, new(("name", name), ("value", value), ("distribution", distribution)), takesCost: false);
    }

    /// <summary>Adds a parameter that is derived from others, which may be added before it or after.</summary>
    /// <param name="name">Letters, digits and underscores.</param>
    /// <param name="formula">Such as <c>dangerous*(1 - coverage)</c>.</param>
    public ModelBuilder Parameter(string name, string formula)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(formula);
        return Add(parameters, new(("name", name), ("value", formula)), takesCost: false);
    }

    /// <summary>Checks what has been described and makes the model. Later calls to the builder do not change it.</summary>
    /// <exception cref="ModelException">The description is not a valid model.</exception>
    public Model Build()
    {
        Element root = Element.Object(
        [
            ("name", modelName), ("timeUnit", timeUnit), ("horizon", horizon),
            ("parameters", parameters.Select(ToMember).ToArray()),
            .. ChainMembers(),
            .. PlantMembers(),
            ("demand", demand), ("downtimeCost", downtimeCost), ("deficiencyCost", deficiencyCost),
            ("discountRate", discountRate), ("correlations", Listed(correlations)),
        ]);
        var options = new LoadOptions();
        Model model = JsonModelReader.Read(root, "", options);
        model.Source = new(ModelFormat.Json, [new SourceFile(null, root.ToUtf8())], options) { Tree = root };
        return model;
    }

    private static Member ToMember(ModelPart parameter) => new(
        (string)parameter["name"]!,
        ParameterJson.Write(parameter["value"]!, (Distribution?)parameter["distribution"], (string?)parameter["description"]));
}
