using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>Reads a fault tree in the Galileo format as a plant, whose components are what its static gates read.</summary>
internal static class GalileoReader
{
    private static readonly Number One = new(1);

    public static Model Read(SourceFile source, LoadOptions options, CancellationToken cancellation)
    {
        options.RefuseStatesOfTree(source.Location);
        var file = new GalileoFile(source, options, cancellation);
        CheckRepairs(file);
        var modules = new TreeModules(file.Tree, file.Top);
        bool isDynamic = modules.Dynamic.Length > 0;
        Component[] components = Array.ConvertAll(modules.Sources, e => modules.IsInModule(e)
            ? Output(modules.Elements[e].Name)
            : Chain(file.Definitions[e], file.Tree[e], options));
        string top = file.Tree[file.Top].Name;
        return new Model
        {
            Name = source.Title,
            Horizon = isDynamic || Array.Exists(components, component => component.WrittenTransitions.Count > 0) ? null : 1,
            Demand = 1,
            Parameters = file.Formulas.Parameters.AsReadOnly(),
            Uses = [.. file.Definitions.SelectMany(definition => Uses(definition, isDynamic))],
            Components = components,
            Structure = new(modules.Root),
            WrittenStructure = new Symbol(top),
            TopEvent = top,
            Modules = isDynamic ? modules : null,
            Gates = [.. file.Definitions.Where(each => each.Gate is not null).Select(Gate)],
            BasicEvents = [.. file.Definitions.Where(each => each.Event is not null).Select(BasicEvent)],
            Location = source.Location,
            Notes = TreeNotes.Of(file, modules, options),
        };
    }

    private static ModelGate Gate(Definition each) =>
        new(each.Name.Text, each.Gate!.WrittenKind, [.. each.Gate.Inputs.Select(input => input.Text)]);

    private static ModelBasicEvent BasicEvent(Definition each) =>
        new(each.Name.Text, each.Event!.Attributes.ToDictionary(pair => pair.Key, pair => pair.Value.Text).AsReadOnly());

    // The gates of a dynamic tree keep numbers, so another value needs the file read again.
    private static IEnumerable<ParameterUse> Uses(Definition each, bool isDynamic) => each.Event is null
        ? each.Gate!.Probability?.Uses(ParameterRole.Value, each.Name.Text) ?? []
        : each.Event.Attributes.SelectMany(pair => pair.Value.Uses(
            pair.Key switch
            {
                "lambda" or "repair" when !isDynamic => ParameterRole.Rate,
                "lambda" or "repair" or "prob" or "dorm" => ParameterRole.Value,
                _ => ParameterRole.Frame,
            },
            each.Name.Text));

    private static Quantity? RepairOf(Definition each) =>
        each.Event?["repair"] is { Formula: not Number { Value: 0 } } rate ? rate : null;

    // Tools do not agree on what a dynamic gate makes of a repair.
    private static void CheckRepairs(GalileoFile file)
    {
        TreeGraph tree = file.Tree;
        IEnumerable<int> gates = tree.Where(element => element.Kind is not (ElementKind.Event or ElementKind.Vote));
        if (tree.Reach(gates, Touched).Order().FirstOrDefault(e => RepairOf(file.Definitions[e]) is not null, -1)
            is not (>= 0 and int found))
            return;
        int gate = tree.Reach([found], e => [.. tree.Parents[e], .. tree.Dependencies[e]])
            .Find(e => e != found && tree[e].Kind != ElementKind.Vote);
        throw RepairOf(file.Definitions[found])!.Location.Error(
            $"{Names.Quote(tree[found].Name)} has 'repair', which is supported "
            + $"only below and, or and voting gates; it is below {file.Definitions[gate].Gate!.What}.");

        IEnumerable<int> Touched(int e) => [.. tree[e].Children, .. tree[e].Dependents];
    }

    private static Component Output(string name) => Plain(name, ["up", "down"], [new(0, 1, One)]) with { HasDependence = true };

    /// <summary>A basic event outside the dynamic modules, or the draw of a dependency there.</summary>
    private static Component Chain(Definition each, TreeElement element, LoadOptions options)
    {
        int down = element.Phases;
        var terms = new TermCollector();
        var transitions = new List<WrittenTransition>();
        for (int phase = 0; phase < down; phase++)
            Add(phase, phase + 1, each.Event?["lambda"]);
        Add(down, 0, RepairOf(each));

        Branch[] start = (each.Gate?.Probability ?? each.Event?["prob"]) is Quantity p
            ? [new(0, 1 - p.Value, Expression.Apply(Operator.Subtract, One, p.Formula)), new(down, p.Value, p.Formula)]
            : [new(0, 1, One)];
        string[] states = ["up", .. Enumerable.Range(2, down - 1).Select(phase => Invariant($"phase {phase}")), "down"];
        return Plain(element.Name, states, start) with
        {
            Terms = terms.Build(states.Length, options, each.Name.Location),
            WrittenTransitions = transitions,
        };

        void Add(int from, int to, Quantity? given)
        {
            if (given is null || given.Formula is Number { Value: 0 })
                return;
            var rate = new Rate([new(double.PositiveInfinity, given.Formula)], given.What, given.Location);
            transitions.Add(new(from, [new(to, 1, One)], rate, given.Location));
            terms.Add(from, to, rate);
        }
    }

    // Down in its last state alone, and with no moves yet.
    private static Component Plain(string name, string[] states, Branch[] start)
    {
        var initial = new double[states.Length];
        Array.ForEach(start, branch => initial[branch.State] = branch.Probability);
        return new()
        {
            Name = name,
            StateNames = states,
            StateDescriptions = new string?[states.Length],
            StateCosts = new double[states.Length],
            Performance = [.. Enumerable.Repeat(1.0, states.Length - 1), 0],
            Initial = initial,
            WrittenInitial = start,
            Terms = [new(Rate.One, new RateMatrixBuilder().Build(states.Length))],
        };
    }
}
