using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Doubts;
using MssPinn.Reliability.Formats.Json.Components;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json.Plants;

/// <summary>Reads a plant: first every name and state, and then the formulas, which may read any of them.</summary>
internal sealed class PlantReader
{
    private readonly PlantNames names = new();
    private readonly List<Entry> entries = [];

    /// <param name="model">The whole model.</param>
    /// <param name="items">Its components.</param>
    /// <param name="context">The model's.</param>
    public PlantReader(Fields model, Element[] items, ReadContext context)
    {
        model.Forbid("beside 'components'; each component has its own", JsonChainReader.Keys);
        if ((context.Options.Up ?? context.Options.Down ?? context.Options.Initial) is not null)
        {
            throw new SourceLocation(model.Location.File).Error(
                $"{Mention.Up}, {Mention.Down} and {Mention.Initial} name the states of a single chain. "
                + "This model has components: change its 'demand', or a component's 'initial'.");
        }
        if (items.Length == 0)
            throw model.Required("components").Location.Error("'components' is empty.");

        var readings = new PlantNames.Readings(names);
        context = context with { Readings = readings };
        context.Resources.Read(model, context);
        foreach (Element item in items)
            entries.Add(Declare(item.Fields("a component", ComponentKeys), context));
        var structure = new StructureReader(names, context);
        structure.DeclareBlocks(model["blocks"]);
        NetworkReader[] networks = Array.ConvertAll(
            model["networks"]?.Items("'networks'") ?? [], network => new NetworkReader(network, structure, context.Notes));

        Components = [.. entries.Select(Read)];
        CommonCauses = ReadCommonCauses(model["commonCauses"], context);
        var shocks = CommonCauses.SelectMany(cause => cause.Moves).ToLookup(move => move.ComponentIndex);
        for (int c = 0; c < Components.Length; c++)
        {
            if (shocks.Contains(c))
                Components[c] = Components[c] with { HasDependence = true };
            if (Components[c].OneLine is null)
                Misspellings.Note(Components[c], entries[c].Context.Owner, context.Notes, shocks[c]);
        }

        structure.ReadDefinitions();
        Blocks = structure.Blocks;
        Networks = [.. networks.Select(network => network.View(structure))];
        (WrittenStructure, Structure) = structure.Read(Components is [var only] && model["structure"] is null
            ? new(FormulaText.OfName(only.Name))
            : model.Required("structure"));
        Readings = readings.Nodes();

        NoteLeftOut(context.Notes);
        if (structure.Unread(readings).ToArray() is { Length: > 0 } unread)
            context.Notes.Add($"No formula names {Names.List(unread)}, so the system does not depend on it.");
        context.Resources.NoteUnused(context.Notes);
    }

    /// <summary>The keys of a model that only a plant may have.</summary>
    public static string[] Keys => ["structure", "blocks", "networks", "crews", "spares", "commonCauses"];

    public static string[] ComponentKeys => ["name", "count", .. JsonChainReader.Keys, .. OneLineReader.Keys, "description"];

    public readonly Component[] Components;

    public readonly List<CommonCause> CommonCauses;

    public readonly List<ModelBlock> Blocks;

    public readonly IReadOnlyList<ModelNetwork> Networks;

    public readonly Expression WrittenStructure;

    public readonly StructureGraph Structure;

    /// <summary>What the rates and conditions read.</summary>
    public readonly Node[] Readings;

    /// <summary>Whether every component is up or down, rather than at a level of performance.</summary>
    public bool UsesUp => entries.TrueForAll(entry => entry.Reader.UsesUp);

    private static Component Read(Entry entry)
    {
        int count = entry.Context.Number(entry.Fields, "count", ParameterRole.Count)?.Whole(Limits.Copies) ?? 1;
        Component component = entry.Reader.Read(count);
        if (component.Performance is null)
        {
            throw entry.Fields.Location.Error(
                $"the states of the component {Names.Quote(component.Name)} need 'performance' or 'up'.");
        }
        return component with
        {
            Count = count,
            Description = entry.Fields.Description,
            HasDependence = component.Steps.Any(step => step.HasDependence),
        };
    }

    private Entry Declare(Fields fields, ReadContext context)
    {
        string name = names.AddComponent(fields.Required("name"));
        context = context with { Component = name, Owner = $" in the component {Names.Quote(name)}" };
        bool isOneLine = fields["states"] is null;
        if (isOneLine)
            fields.Forbid("without 'states'", JsonChainReader.Keys);
        else
            fields.Forbid("beside 'states': it belongs to a component in one line, or to a transition", OneLineReader.Keys);
        IComponentReader reader = isOneLine ? new OneLineReader(fields, context) : new JsonChainReader(fields, context);
        names.SetStates(name, reader.States);
        return new(fields, context, reader);
    }

    private List<CommonCause> ReadCommonCauses(Element? list, ReadContext context)
    {
        var reader = new CommonCauseReader(names, Components, context);
        List<CommonCause> causes = [.. (list?.Items("'commonCauses'") ?? []).Select(reader.Read)];
        for (int c = 0; c < entries.Count; c++)
        {
            if (entries[c].Reader is not OneLineReader { SharedRate: Rate rate, States: var states })
                continue;
            int down = states["down"];
            var moves = states.Values.Except([down]).Select(from => new CommonCauseMove(Components[c], c, from, down, 1));
            causes.Add(new($"beta of {Components[c].Name}", rate, [.. moves]));
        }
        return causes;
    }

    // One that the structure leaves out still has an effect if another reads it, or if it takes a crew's time or a spare.
    private void NoteLeftOut(List<string> notes)
    {
        var read = new List<Node> { Structure.Root };
        var matters = new bool[Components.Length];
        for (int c = 0; c < Components.Length; c++)
        {
            var own = new List<int>();
            foreach (WrittenStep step in Components[c].HasDependence ? Components[c].Steps : [])
            {
                step.CollectReadings(own);
                matters[c] |= step is not { Crew: WrittenStep.None, Spare: WrittenStep.None };
            }
            read.AddRange(own.Select(reading => Readings[reading]).Where(node => node.Input != c));
        }
        var byShocks = new List<int>();
        CommonCauses.ForEach(cause => cause.Rate.CollectReadings(byShocks));
        read.AddRange(byShocks.Select(reading => Readings[reading]));
        foreach (Node input in (read.Count == 1 ? Structure : new StructureGraph(Node.Of(Gate.Sum, [.. read]))).Inputs)
            matters[input.Input] = true;

        string[] idle = [.. Components.Where((_, c) => !matters[c]).Select(component => component.Name)];
        if (idle.Length > 0)
            notes.Add($"The structure leaves out {Names.List(idle)}, with no effect on the system.");
    }

    private sealed class Entry(Fields fields, ReadContext context, IComponentReader reader)
    {
        public readonly Fields Fields = fields;
        public readonly ReadContext Context = context;
        public readonly IComponentReader Reader = reader;
    }
}
