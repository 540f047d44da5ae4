using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Doubts;
using MssPinn.Reliability.Formats.Json.Components;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Plants;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Checks a model file's tree and makes the model. <see cref="ModelBuilder"/> comes through here too.</summary>
internal static class JsonModelReader
{
    public static string[] ModelKeys =>
    [
        "name", "timeUnit", "horizon", "parameters", .. JsonChainReader.Keys, "demand", "components", .. PlantReader.Keys,
        "downtimeCost", "deficiencyCost", "discountRate", "correlations", "description", "$schema",
    ];

    public static Model Read(
        Element root, string defaultName, LoadOptions options, SourceFile? demandSheet = null, List<string>? notes = null)
    {
        Fields model = root.Fields("the model", ModelKeys);
        var file = new SourceLocation(root.Location.File);
        string name = model["name"]?.Text("'name'") ?? defaultName;
        var context = new ReadContext([], options);
        context.Notes.AddRange(notes ?? []);
        if (model["components"] is { Value: string } sheet)
            throw sheet.SheetNotGiven("components");
        Parameter[] parameters = ParameterReader.Read(model["parameters"], context, file);
        PlantReader? plant = model["components"] is Element list ? new(model, list.Items("'components'"), context) : null;
        (Component[] components, double? demand) =
            plant is null ? ReadSingleChain(model, name, context) : (plant.Components, ReadDemand(model, plant, context));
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
            Uses = Array.Exists(components, chain => chain.HasDependence) ? context.Uses.ConvertAll(AsValue) : context.Uses,
            Components = components,
            Structure = plant?.Structure,
            WrittenStructure = plant?.WrittenStructure,
            Blocks = plant?.Blocks ?? [],
            Networks = plant?.Networks ?? [],
            Crews = context.Resources.Crews,
            Spares = context.Resources.Spares,
            CommonCauses = plant?.CommonCauses ?? [],
            Readings = plant?.Readings ?? [],
            Location = file,
            Notes = context.Notes,
        };
    }

    /// <summary>Reads the parameters alone.</summary>
    public static IReadOnlyList<Parameter> ReadParameters(Element root, LoadOptions options) => ParameterReader
        .Read(root.Fields("the model", ModelKeys)["parameters"], new([], options), new(root.Location.File)).AsReadOnly();

    private static (Component[], double?) ReadSingleChain(Fields model, string name, ReadContext context)
    {
        model.Forbid("without 'components'", PlantReader.Keys);
        if (model["states"] is null)
            throw model.Location.Error("the model needs 'states' or 'components'.");
        var reader = new JsonChainReader(model, context with { Component = name });
        Component chain = reader.Read(count: 1);
        Misspellings.Note(chain, owner: "", context.Notes);
        Quantity? demand = HasVaryingDemand(model) ? null : context.Number(model, "demand", ParameterRole.Frame);
        if (chain.Performance is null)
            model.Forbid("when no state has a 'performance'", "demand");
        if (reader.UsesUp && HasVaryingDemand(model))
            model.Forbid("of several levels when its states say 'up'; give each a 'performance'", "demand");
        if (reader.UsesUp && demand?.Value is <= 0 or > 1)
            throw (demand with { What = "with 'up' states, which count as performance 1, 'demand'" }).Not("1 or left out");

        var selection = new StateSelection(chain.StateNames, context.Options, new(model.Location.File));
        if (selection.Performance() is not double[] chosen)
            return ([chain], reader.UsesUp ? 1 : demand?.Value);
        if (chain.Performance is not null)
            context.Notes.Add($"The states named by {Mention.Up} or {Mention.Down} "
                + "replace the model's own up states, performance and demand.");
        return ([chain with { Performance = chosen }], 1);
    }

    private static double? ReadDemand(Fields model, PlantReader plant, ReadContext context) =>
        HasVaryingDemand(model) ? null : context.Number(model, "demand")?.Value ?? (plant.UsesUp ? 1 : null);

    // A dependent plant's chains are made from its parameters' values, so none stays a symbol.
    private static ParameterUse AsValue(ParameterUse use) =>
        use.Role is ParameterRole.Rate or ParameterRole.Branch ? use with { Role = ParameterRole.Value } : use;

    private static bool HasVaryingDemand(Fields model) => model["demand"]?.Value is Member[];
}
