using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>What an element's first variable says of it.</summary>
internal static class Status
{
    public const int Working = 0;

    /// <summary>For a dependency: it has been triggered, and has dependents left to fail.</summary>
    public const int Failed = 1;

    /// <summary>It can no longer fail. For a dependency: it is over.</summary>
    public const int Safe = 2;

    /// <summary>It no longer matters, and is not followed.</summary>
    public const int Ignored = 3;
}

/// <summary>
/// Some of a tree's elements as the variables of a state space. The events come first, then the gates from the bottom up, and
/// then the dependencies in the order in which they act. Each element's number is that of its <see cref="Status"/> variable.
/// </summary>
internal sealed class TreeLayout
{
    public const int None = -1;

    /// <param name="modules">The whole tree.</param>
    /// <param name="members">Whole modules, and any single events or draws, in the order of the file.</param>
    /// <param name="components">Those whose elements are among them.</param>
    /// <param name="forgets">Whether an element may come to be ignored.</param>
    public TreeLayout(TreeModules modules, int[] members, int[] components, bool forgets)
    {
        (Tree, Dictionary<int, int> numbers) = Numbered(modules, members);
        Outputs = Array.ConvertAll(components, component => numbers[modules.Sources[component]]);
        EventCount = Tree.Where(e => e.Kind == ElementKind.Event).Count();
        FirstDependency = Tree.Where(e => e.Kind != ElementKind.Dependency).Count();
        Spares = [.. Tree.Where(e => e.Kind == ElementKind.Spare)];
        Restrictions = [.. Tree.Where(e => e.IsRestriction)];

        List<VariableRange> variables = [.. Tree.Elements.Select(element => new VariableRange(
            Status.Working, forgets ? Status.Ignored : element.Kind == ElementKind.Event ? Status.Failed : Status.Safe))];
        bool[] isClaimable = Tree.Marks(Spares.SelectMany(gate => Tree[gate].Children));
        Detail = Array.ConvertAll(Tree.Elements, element => Add(DetailCount(element)));
        Flag = Array.ConvertAll(isClaimable, claimable => Add(claimable ? 2 : 1));
        Variables = [.. variables];

        (Woken, Wakers) = Relation(e => isClaimable[e] ? Tree.ActiveWith(e).FindAll(MayBeDormant) : []);
        (Guarded, Guards) = Relation(e => Tree[e].IsRestriction ? Tree.Below(Tree[e].Children) : []);

        int Add(int valueCount)
        {
            if (valueCount < 2)
                return None;
            variables.Add(new(0, valueCount - 1));
            return variables.Count - 1;
        }
    }

    public readonly TreeGraph Tree;

    public readonly VariableRange[] Variables;

    /// <summary>The element of each of the components.</summary>
    public readonly int[] Outputs;

    public readonly int EventCount;

    public readonly int FirstDependency;

    public readonly int[] Spares;

    public readonly int[] Restrictions;

    /// <summary>
    /// The variable of an event's phase, of the child that a spare gate uses, or of whether a draw has been made.
    /// </summary>
    public readonly int[] Detail;

    /// <summary>For a child of a spare gate, the variable that is 1 once it is active.</summary>
    public readonly int[] Flag;

    /// <summary>For such a child, the events and spare gates that become active with it.</summary>
    public readonly int[][] Woken;

    /// <summary>
    /// The inverse of <see cref="Woken"/>. An element with none is the same whether active or not, or always active.
    /// </summary>
    public readonly int[][] Wakers;

    /// <summary>For a restriction, all below it.</summary>
    public readonly int[][] Guarded;

    /// <summary>The inverse of <see cref="Guarded"/>.</summary>
    public readonly int[][] Guards;

    /// <summary>All that a simulation of the whole tree follows.</summary>
    public static TreeLayout OfAll(TreeModules modules) => new(
        modules, [.. modules.Dynamic.SelectMany(module => module.Elements).Union(modules.Sources).Order()],
        [.. Enumerable.Range(0, modules.Sources.Length)], forgets: false);

    private static int DetailCount(TreeElement element) => element.Kind switch
    {
        ElementKind.Event => element.Phases,
        ElementKind.Spare => element.Children.Length,
        ElementKind.Dependency when element.Probability is not null => 2,
        _ => 1,
    };

    private static (TreeGraph, Dictionary<int, int>) Numbered(TreeModules modules, int[] members)
    {
        Dictionary<int, int> places = members.Index().ToDictionary(member => member.Item, member => member.Index);
        var own = new TreeGraph(Array.ConvertAll(members, e => Renumbered(InSpace(e), places)));
        var heights = new int[own.Count];
        foreach (int e in own.InOrder(e => own[e].Children))
            heights[e] = own[e].Kind == ElementKind.Dependency
                ? int.MaxValue : own[e].Children.Select(c => heights[c] + 1).Append(0).Max();
        int[] order = [.. members.OrderBy(e => heights[places[e]])];

        // An event that may have failed at time zero is the dependent of a draw, and those draws come before all triggers.
        int[] drawn = Array.FindAll(members, e => InSpace(e) is { Kind: ElementKind.Event, Probability: not null });
        int firstDependency = heights.Count(height => height < int.MaxValue);
        Dictionary<int, int> numbers = order.Index().ToDictionary(
            e => e.Item, e => e.Index < firstDependency ? e.Index : e.Index + drawn.Length);
        List<TreeElement> elements = [.. order.Select(e => Renumbered(InSpace(e), numbers))];
        elements.InsertRange(
            firstDependency, drawn.Select(e => InSpace(e) with { Kind = ElementKind.Dependency, Dependents = [numbers[e]] }));
        return (new(elements), numbers);

        // Outside the modules, the structure sees to triggers, and a dependency is its draw alone.
        TreeElement InSpace(int e) => modules.Elements[e] is { Kind: ElementKind.Dependency } draw && !modules.IsInModule(e)
            ? new(draw.Name, ElementKind.Event) { Probability = draw.Probability }
            : modules.Elements[e];

        TreeElement Renumbered(TreeElement element, Dictionary<int, int> map) => element with
        {
            Children = Array.ConvertAll(element.Children, child => map[child]),
            Dependents = [.. element.Dependents.Where(modules.IsInModule).Select(dependent => map[dependent])],
        };
    }

    private bool MayBeDormant(int e) =>
        Tree[e] is { IsStandby: true } and ({ Kind: ElementKind.Spare } or { Kind: ElementKind.Event, Dormancy: not 1 });

    private (int[][] Forward, int[][] Back) Relation(Func<int, List<int>> related)
    {
        int[][] forward = [.. Enumerable.Range(0, Tree.Count).Select(e => related(e).ToArray())];
        return (forward, TreeGraph.Inverse(forward));
    }
}
