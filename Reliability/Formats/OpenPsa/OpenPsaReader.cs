using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>
/// Reads a fault tree in Open-PSA's Model Exchange Format as a plant. All of the files are checked, and the basic events below
/// the top gate become the components.
/// </summary>
internal sealed class OpenPsaReader
{
    private readonly LoadOptions options;
    private readonly Definitions definitions;
    private readonly ParameterTable parameters;
    private readonly List<Component> components = [];
    private readonly Dictionary<Definition, Node> nodes = [];
    private readonly HashSet<string> componentNames = [];

    private OpenPsaReader(Tag[] roots, LoadOptions options)
    {
        this.options = options;
        definitions = new(roots);
        parameters = new(definitions, options);
    }

    public static Model Read(IReadOnlyList<SourceFile> files, LoadOptions options, CancellationToken cancellation)
    {
        options.RefuseStatesOfTree(files[0].Location);
        Tag[] roots = [.. files.Select(Tag.Read)];
        return new OpenPsaReader(roots, options).Read(files[0], roots[0], cancellation);
    }

    private Model Read(SourceFile file, Tag root, CancellationToken cancellation)
    {
        Definitions.InOrder(OfKind(Definition.Parameter), definitions.NamedBy).ForEach(parameters.Define);
        List<Definition> gates = OfKind(Definition.Gate);
        var named = new Dictionary<Definition, List<Definition>>();
        gates.ForEach(gate => named[gate] = definitions.NamedBy(gate));
        List<Definition> order = Definitions.InOrder(gates, Below);
        Definition top = Top(gates, named, file.Location);

        HashSet<Definition> needed = [.. Definitions.InOrder([top], Below)];
        foreach (Definition definition in definitions.All)
        {
            cancellation.ThrowIfCancellationRequested();
            AddEvents(definition, needed);
        }
        foreach (Definition gate in order.FindAll(definition => definition.Kind == Definition.Gate))
            nodes[gate] = Formula(gate.Tag.Arguments(1, 1)[0], gate);
        options.CheckNames("parameter", parameters.Values.Keys, file.Location);
        if (components.Count == 0)
            throw top.Tag.Error($"{top.What} has no basic event below it.");

        List<string> unconverted = parameters.NotInHours;
        Tag? tree = definitions.Trees.Find(tree => top.Scope.StartsWith($"{tree.Name}.", StringComparison.Ordinal));
        bool isTimed = components.Exists(component => component.WrittenTransitions.Count > 0);
        return new Model
        {
            Name = root["name"] ?? tree?.Name ?? file.Title,
            Description = root.Label ?? tree?.Label ?? top.Tag.Label,
            TimeUnit = unconverted.Count == 0 && isTimed ? "hour" : null,
            Horizon = isTimed ? null : 1,
            Demand = 1,
            Parameters = parameters.Parameters.AsReadOnly(),
            Uses = parameters.Uses,
            Components = components,
            Structure = new(nodes[top]),
            WrittenStructure = new Symbol(top.Name),
            TopEvent = top.Name,
            Location = file.Location,
            Notes = unconverted.Count == 0 ? [] :
                [$"Units are not converted: {Names.List(unconverted)}, in years or FIT, count as the numbers that are written."],
        };

        List<Definition> Below(Definition definition) => named.TryGetValue(definition, out List<Definition>? own) ? [.. own] : [];
    }

    private List<Definition> OfKind(string kind) => definitions.All.FindAll(definition => definition.Kind == kind);

    private Definition Top(List<Definition> gates, Dictionary<Definition, List<Definition>> named, SourceLocation file)
    {
        if (options.Top is string name)
        {
            return definitions.FindEvent(name) is { Kind: Definition.Gate } chosen
                ? chosen
                : throw file.Error($"{Mention.Top} names the {Names.Unknown("gate", name, gates.Select(gate => gate.Name))}");
        }
        HashSet<Definition> read = [.. named.Values.SelectMany(operands => operands)];
        return gates.FindAll(gate => !read.Contains(gate)) switch
        {
            [Definition only] => only,
            [] => throw file.Error(
                $"the model has no gate. Give the file that has the tree, and add this one with {Mention.Include}."),
            var tops => throw file.Error(
                $"the model has several top gates; choose one of {Names.List(tops.Select(top => top.Name))} with {Mention.Top}."),
        };
    }

    private void AddEvents(Definition definition, HashSet<Definition> needed)
    {
        if (definition.Kind == Definition.HouseEvent)
        {
            nodes[definition] = FaultGates.Constant(parameters.Holds(definition));
        }
        else if (definition is { Kind: Definition.BasicEvent, Group: null })
        {
            if (definition.Tag.Arguments(0, 1) is [] && needed.Contains(definition))
                throw definition.Tag.Error($"{definition.What} has no probability.");
            Term probability = definition.Tag.Children is [Tag written]
                ? new TermReader(parameters, definition).Read(written)
                : new(Algebra.Zero);
            nodes[definition] = Add(definition.Name, definition.Tag, probability, needed.Contains(definition));
        }
        else if (definition.Kind == "CCF-group")
        {
            List<Definition> members = definitions.All.FindAll(member => member.Group == definition);
            Dictionary<Definition, List<Node>> causes = members.ToDictionary(member => member, _ => new List<Node>());
            var group = new CommonCauseGroup(definition, members, parameters);
            foreach ((string name, List<Definition> set, Term term) in group.Events)
            {
                Node cause = Add(name, definition.Tag, term, set.Exists(needed.Contains));
                set.ForEach(member => causes[member].Add(cause));
            }
            members.ForEach(member => nodes[member] = FaultGates.Or([.. causes[member]]));
        }
    }

    private Node Add(string name, Tag place, Term probability, bool isNeeded)
    {
        int uses = parameters.Uses.Count;
        Component component = new EventChain(name, place, parameters, options).Build(probability, place.Label);
        if (!componentNames.Add(name))
            throw place.Error($"{Names.Quote(name)} is the name of a basic event, and of a common cause too.");
        if (!isNeeded)
        {
            parameters.Uses.RemoveRange(uses, parameters.Uses.Count - uses);
            return FaultGates.Constant(false);
        }
        components.Add(component);
        return Node.OfInput(components.Count - 1);
    }

    private Node Formula(Tag tag, Definition gate)
    {
        return tag.Kind switch
        {
            _ when Definitions.IsEventReference(tag) => nodes[definitions.Find(tag, gate.Scope)],
            "constant" => FaultGates.Constant(tag.Truth()),
            "and" => FaultGates.And(Operands(1)),
            "or" => FaultGates.Or(Operands(1)),
            "not" => FaultGates.Not(Operands(1, 1)[0]),
            "nand" => FaultGates.Not(FaultGates.And(Operands(1))),
            "nor" => FaultGates.Not(FaultGates.Or(Operands(1))),
            "xor" => FaultGates.Xor(Counted()),
            "iff" => FaultGates.Not(FaultGates.Xor(Operands(2, 2))),
            "imply" when Operands(2, 2) is var pair => FaultGates.Or(FaultGates.Not(pair[0]), pair[1]),
            "atleast" => FaultGates.AtLeast(Vote("min", 1), Counted()),
            "cardinality" when Counted() is var counted => FaultGates.And(
                FaultGates.AtLeast(Vote("min", 0), counted),
                FaultGates.Not(FaultGates.AtLeast(Vote("max", Vote("min", 0)) + 1, counted))),
            _ => throw tag.Error($"in {gate.What}, " + Names.Unknown(
                "kind of gate", tag.Kind, ["and", "or", "atleast", "not", "xor", "nand", "nor", "iff", "imply", "cardinality"])),
        };

        Node[] Operands(int least, int most = int.MaxValue) =>
            [.. tag.Arguments(least, most).ConvertAll(own => Formula(own, gate))];

        // Where operands are counted, it is not clear whether one that is named twice should count twice.
        Node[] Counted()
        {
            var seen = new HashSet<Definition>();
            Tag? again = tag.Children.FindAll(Definitions.IsEventReference)
                .Find(own => !seen.Add(definitions.Find(own, gate.Scope)));
            return again is null ? Operands(1) : throw again.Error($"{gate.What} counts {Names.Quote(again.Name)} twice.");
        }

        int Vote(string attribute, int least) =>
            tag.Whole(attribute) is int count && count >= least && count <= tag.Children.Count
                ? count
                : throw tag.Error(Invariant($"in {gate.What}, '{attribute}' must be from {least} to {tag.Children.Count}, ")
                    + $"the number of its operands, not {tag[attribute]}.");
    }
}
