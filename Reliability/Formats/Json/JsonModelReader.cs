using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Checks a model file's tree and makes the model. <see cref="ModelBuilder"/> comes through here too.</summary>
internal static class JsonModelReader
{
    public static string[] ModelKeys =>
    [
        "name", "timeUnit", "horizon", "parameters", "states", "initial", "initialAge", "transitions", "events", "demand",
        "components", "structure", "downtimeCost", "deficiencyCost", "discountRate", "correlations", "description", "$schema",
    ];

    public static string[] ComponentKeys =>
        ["name", "count", "states", "initial", "initialAge", "transitions", "events", "description"];

    public static Model Read(Element root, string defaultName, LoadOptions options, SourceFile? demandSheet = null)
    {
        Fields model = root.Fields("the model", ModelKeys);
        var file = new SourceLocation(root.Location.File);
        string name = model["name"]?.Text("'name'") ?? defaultName;
        var context = new ReadContext([], options);
        Parameter[] parameters = ParameterReader.Read(model["parameters"], context, file);
        (Component[] components, StructureReader? structure, double? demand) =
            model["components"] is Element list ? ReadPlant(model, list, context) : ReadSingleChain(model, name, context);
        VaryingDemand? varying = DemandReader.Read(model["demand"], demandSheet, context, model["timeUnit"]?.Value as string);

        // The options' up states replace any demand.
        varying = demand is null ? varying : null;
        if (demand is null && varying is null)
            model.Forbid("without a 'demand', or states that say 'up'", "downtimeCost", "deficiencyCost");
        double downtimeCost = context.Cost(model, "downtimeCost"), deficiencyCost = context.Cost(model, "deficiencyCost");
        if (context.CostKeys.Count > 0)
            components = Array.ConvertAll(components, chain => CostStructure.AddTo(chain, options));
        return new Model
        {
            Name = name,
            TimeUnit = model["timeUnit"]?.Text("'timeUnit'"),
            Description = model.Description,
            Horizon = context.Number(model, "horizon", ParameterRole.Horizon)?.Positive(),
            Demand = demand,
            VaryingDemand = varying,
            DowntimeCost = downtimeCost,
            DeficiencyCost = deficiencyCost,
            DiscountRate = DiscountReader.Read(model, context),
            Correlations = CorrelationReader.Read(model["correlations"], parameters, context),
            Parameters = parameters.AsReadOnly(),
            Uses = context.Uses,
            Components = components,
            Structure = structure?.Read(components),
            WrittenStructure = structure?.Written,
            Location = file,
            Notes = context.Notes,
        };
    }

    /// <summary>Reads the parameters alone.</summary>
    public static IReadOnlyList<Parameter> ReadParameters(Element root, LoadOptions options) => ParameterReader
        .Read(root.Fields("the model", ModelKeys)["parameters"], new([], options), new(root.Location.File)).AsReadOnly();

    private static (Component[], StructureReader?, double?) ReadSingleChain(Fields model, string name, ReadContext context)
    {
        model.Forbid("without 'components'", "structure");
        if (model["states"] is null)
            throw model.Location.Error("the model needs 'states' or 'components'.");
        var reader = new JsonChainReader(model, context with { Component = name });
        Component chain = reader.Read();
        Quantity? demand = HasVaryingDemand(model) ? null : context.Number(model, "demand", ParameterRole.Frame);
        if (chain.Performance is null)
            model.Forbid("when no state has a 'performance'", "demand");
        if (reader.UsesUp && HasVaryingDemand(model))
            model.Forbid("of several levels when its states say 'up'; give each a 'performance'", "demand");
        if (reader.UsesUp && demand?.Value is <= 0 or > 1)
            throw (demand with { What = "with 'up' states, which count as performance 1, 'demand'" }).Not("1 or left out");

        var selection = new StateSelection(chain.StateNames, context.Options, new(model.Location.File));
        if (selection.Performance() is not double[] chosen)
            return ([chain], null, reader.UsesUp ? 1 : demand?.Value);
        if (chain.Performance is not null)
            context.Notes.Add($"The states named by {Mention.Up} or {Mention.Down} "
                + "replace the model's own up states, performance and demand.");
        return ([chain with { Performance = chosen }], null, 1);
    }

    private static (Component[], StructureReader?, double?) ReadPlant(Fields model, Element list, ReadContext context)
    {
        model.Forbid(
            "beside 'components'; each component has its own", "states", "initial", "initialAge", "transitions", "events");
        if ((context.Options.Up ?? context.Options.Down ?? context.Options.Initial) is not null)
        {
            throw new SourceLocation(model.Location.File).Error(
                $"{Mention.Up}, {Mention.Down} and {Mention.Initial} name the states of a single chain. "
                + "This model has components: change its 'demand', or a component's 'initial'.");
        }

        var components = new List<Component>();
        var names = new HashSet<string>();
        bool allUseUp = true;
        foreach (Element item in list.Items("'components'"))
        {
            Fields fields = item.Fields("a component", ComponentKeys);
            string name = ComponentName(fields.Required("name"), names);
            ReadContext own = context with { Component = name, Owner = $" in the component {Names.Quote(name)}" };
            var reader = new JsonChainReader(fields, own);
            Component component = reader.Read() with
            {
                Count = own.Number(fields, "count", ParameterRole.Count)?.Whole(Limits.Copies) ?? 1,
                Description = fields.Description,
            };
            if (component.Performance is null)
                throw item.Location.Error($"the states of the component {Names.Quote(name)} need 'performance' or 'up'.");
            allUseUp &= reader.UsesUp;
            components.Add(component);
        }
        if (components.Count == 0)
            throw list.Location.Error("'components' is empty.");

        Element structure = components.Count == 1 && model["structure"] is null
            ? new(components[0].Name)
            : model.Required("structure");
        double? demand = HasVaryingDemand(model) ? null : context.Number(model, "demand")?.Value ?? (allUseUp ? 1 : null);
        return ([.. components], new(structure, names, context), demand);
    }

    private static bool HasVaryingDemand(Fields model) => model["demand"]?.Value is Member[];

    private static string ComponentName(Element element, HashSet<string> taken)
    {
        string name = element.Text("a component's 'name'");
        if (!Names.IsIdentifier(name))
        {
            throw element.Location.Error($"the component {Names.Quote(name)} needs a name that the structure can use: "
                + "letters, digits and _, not starting with a digit.");
        }
        return taken.Add(name) ? name : throw element.Location.Error($"two components are named {Names.Quote(name)}.");
    }
}
