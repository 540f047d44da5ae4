using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json.Values;

/// <summary>Reads a plant's crews and spares, and then whatever names them.</summary>
internal sealed class Resources
{
    private readonly Dictionary<string, int> crewIndices = [], spareIndices = [];
    private readonly HashSet<(string Kind, string Name)> used = [];

    public static string[] CrewKeys => ["name", "count", "policy", "cost", "description"];

    public static string[] SpareKeys => ["name", "stock", "leadTime", "cost", "description"];

    /// <summary>In the order of <see cref="CrewPolicy"/>.</summary>
    public static string[] Policies => ["first-come", "priority", "preemptive", "shared"];

    public readonly List<ModelCrew> Crews = [];

    public readonly List<ModelSpare> Spares = [];

    public void Read(Fields model, ReadContext context)
    {
        foreach (Element item in model["crews"]?.Items("'crews'") ?? [])
            Crews.Add(ReadCrew(item.Fields("a crew", CrewKeys), context));
        foreach (Element item in model["spares"]?.Items("'spares'") ?? [])
            Spares.Add(ReadSpare(item.Fields("a spare", SpareKeys), context));
    }

    /// <summary>The step with the crew and the spare that some fields name.</summary>
    public WrittenStep Assign(WrittenStep step, Fields fields, ReadContext context) => step with
    {
        Crew = Find(fields, "crew", crewIndices, context),
        Spare = Find(fields, "spare", spareIndices, context),
    };

    public void NoteUnused(List<string> notes)
    {
        Note("crew", crewIndices.Keys);
        Note("spare", spareIndices.Keys);

        void Note(string kind, IEnumerable<string> names)
        {
            string[] idle = [.. names.Where(name => !used.Contains((kind, name)))];
            if (idle.Length > 0)
                notes.Add($"No transition has the {kind} {Names.List(idle)}, so nothing waits for it. Name it under '{kind}'.");
        }
    }

    private static string AddName(Fields fields, string kind, Dictionary<string, int> indices)
    {
        Element element = fields.Required("name");
        string name = PlantNames.Read(element, kind);
        return indices.TryAdd(name, indices.Count)
            ? name
            : throw element.Location.Error($"two {kind}s are named {Names.Quote(name)}.");
    }

    private static CrewPolicy ReadPolicy(Element? element, ReadContext context)
    {
        string name = element?.Text("'policy'") ?? Policies[0];
        int index = Array.FindIndex(Policies, policy => policy.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? (CrewPolicy)index
            : throw element!.Location.Error($"'policy'{context.Owner} names the {Names.Unknown("policy", name, Policies)}");
    }

    private ModelCrew ReadCrew(Fields crew, ReadContext context)
    {
        string name = AddName(crew, "crew", crewIndices);
        context = context with { Owner = $" of the crew {Names.Quote(name)}" };
        int count = context.Number(crew, "count", ParameterRole.Count)?.Whole(Limits.Copies, min: 0) ?? 1;
        return new(name, count, ReadPolicy(crew["policy"], context))
        {
            Cost = context.Cost(crew),
            Description = crew.Description,
            Location = crew.Location,
        };
    }

    private ModelSpare ReadSpare(Fields spare, ReadContext context)
    {
        string name = AddName(spare, "spare", spareIndices);
        context = context with { Owner = $" of the spare {Names.Quote(name)}" };
        Quantity stock = context.Number(spare.Required("stock"), $"'stock'{context.Owner}", ParameterRole.Count);
        WrittenDelay leadTime = new DelayReader(spare.Required("leadTime"), $"the lead time{context.Owner}", context).Read(0, []);
        return new(name, stock.Whole(Limits.Copies, min: 0), leadTime)
        {
            Cost = context.Cost(spare),
            Description = spare.Description,
            Location = spare.Location,
        };
    }

    private int Find(Fields fields, string key, Dictionary<string, int> indices, ReadContext context)
    {
        if (fields[key] is not Element element)
            return WrittenStep.None;
        string name = element.Text($"'{key}'");
        used.Add((key, name));
        return indices.TryGetValue(name, out int index) ? index : throw element.Location.Error(
            $"'{key}'{context.Owner} names the {Names.Unknown(key, name, indices.Keys)}"
            + (indices.Count == 0 ? $" List them under '{key}s', beside 'components'." : ""));
    }
}
