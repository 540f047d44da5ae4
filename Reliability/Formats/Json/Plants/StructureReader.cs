using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Formats.Json.Plants;

/// <summary>Reads a plant's structure and the named parts of it, which may come in any order.</summary>
internal sealed class StructureReader(PlantNames names, ReadContext context)
{
    private const string What = "the structure";

    private readonly PlantNames.Readings readings = new(names);
    private readonly List<Definition> definitions = [];
    private readonly Dictionary<string, int> indices = [];
    private Expression[][] parsed = [];

    /// <summary>Known once <see cref="ReadDefinitions"/> has run.</summary>
    public readonly List<ModelBlock> Blocks = [];

    public void DeclareBlocks(Element? blocks)
    {
        foreach ((string name, Element formula, SourceLocation location) in blocks?.Members("'blocks'") ?? [])
            Declare(new(name, location), "block", [(formula, $"the block {Names.Quote(name)}")], nodes => nodes[0]);
    }

    /// <summary>Makes a name known to every formula.</summary>
    /// <param name="name">As written.</param>
    /// <param name="kind">What messages call such a part.</param>
    /// <param name="formulas">What it is made of, numbers or text, each with how messages name it.</param>
    /// <param name="combine">Makes its node from theirs.</param>
    public void Declare(Element name, string kind, (Element Formula, string What)[] formulas, Func<Node[], Node> combine)
    {
        definitions.Add(new(names.Add(name, kind), kind, name.Location, formulas, combine));
        indices.Add(definitions[^1].Name, indices.Count);
    }

    /// <summary>Gives each declared part its node, once the states of all components are known.</summary>
    public void ReadDefinitions()
    {
        parsed = [.. definitions.Select(part => Array.ConvertAll(part.Formulas, f => Parse(f.Formula, f.What)))];
        foreach (int i in DependencyOrder.Of(Array.ConvertAll(parsed, Sources), Cycle))
        {
            Node[] nodes = [.. definitions[i].Formulas.Select((f, k) => ToNode(parsed[i][k], f.What, f.Formula.Location))];
            names.SetNode(definitions[i].Name, definitions[i].Combine(nodes));
        }
        for (int i = 0; i < parsed.Length; i++)
        {
            if (definitions[i].Kind == "block")
                Blocks.Add(new(definitions[i].Name, parsed[i][0]));
        }
    }

    /// <summary>What a declared part is made of, as written. Known once <see cref="ReadDefinitions"/> has run.</summary>
    public Expression[] FormulasOf(string name) => parsed[indices[name]];

    /// <returns>The structure as written, with its parameters and divisions, and its graph.</returns>
    public (Expression Written, StructureGraph Graph) Read(Element structure)
    {
        Expression written = Parse(new(structure.Text("'structure'"), structure.Location), What);
        var graph = new StructureGraph(ToNode(written, What, structure.Location));
        return written.ReadsPlant && graph.Inputs.Count > 0
            ? (written, graph)
            : throw structure.Location.Error("the structure names no component.");
    }

    /// <summary>The blocks and networks that no formula names.</summary>
    public IEnumerable<string> Unread(PlantNames.Readings others) =>
        definitions.Select(part => part.Name).Where(name => !readings.HasRead(name) && !others.HasRead(name));

    private Expression Parse(Element formula, string what) => formula.Value switch
    {
        string text => ExpressionParser.Parse(
            text, new(context.Values.Keys, readings) { PrefersPlant = true, IsStructure = true }, what, formula.Location),
        double => new Number(formula.Number(what)),
        _ => throw formula.Not(what, "a formula in quotes"),
    };

    private Node ToNode(Expression formula, string what, SourceLocation location) =>
        new GateWriter(readings.NodeOf, context, what, location).Write(formula);

    private List<int> Sources(Expression[] formulas)
    {
        var read = new List<int>();
        Array.ForEach(formulas, formula => formula.CollectReadings(read));
        return [.. read.Select(readings.NameOf).Where(indices.ContainsKey).Select(name => indices[name])];
    }

    private ModelException Cycle(List<int> members)
    {
        Definition first = definitions[members[0]];
        return first.Location.Error(members.Count == 1
            ? $"the {first.Kind} {Names.Quote(first.Name)} is made of itself, which is a cycle."
            : $"the {first.Kind}s {Names.List(members.Select(i => definitions[i].Name))} are made of one another in a cycle.");
    }

    private sealed class Definition(
        string name, string kind, SourceLocation location, (Element Formula, string What)[] formulas, Func<Node[], Node> combine)
    {
        public readonly string Name = name;
        public readonly string Kind = kind;
        public readonly SourceLocation Location = location;
        public readonly (Element Formula, string What)[] Formulas = formulas;
        public readonly Func<Node[], Node> Combine = combine;
    }
}
