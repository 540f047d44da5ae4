using MssPinn.Reliability.Models.Structures;
using static System.FormattableString;

namespace MssPinn.Reliability.Models.Trees;

/// <summary>
/// Cuts a fault tree into dynamic modules and the static gates above them. Those gates become the structure, and what they read
/// the components: basic events, the draws of dependencies, and the outputs of modules.
/// </summary>
internal sealed class TreeModules
{
    private const int Static = -1;

    private readonly List<TreeElement> elements;
    private readonly TreeGraph tree;

    // For each element, the one that stands for its module.
    private readonly List<int> leaders;

    /// <param name="tree">In the order of the file, with nothing that does not bear on the top event.</param>
    /// <param name="top">That event.</param>
    public TreeModules(TreeGraph tree, int top)
    {
        this.tree = tree;
        elements = [.. tree.Elements];
        bool[] isDynamic = Relevance.Dynamic(tree);
        leaders = Leaders(isDynamic);
        MarkStandby(top);
        List<int> order = tree.InOrder(e => isDynamic[e] && tree[e].HasOutput ? [] : Relevance.Sources(tree, e));
        foreach (int gate in order.FindAll(e => !isDynamic[e] && tree[e].Kind == ElementKind.Vote))
            Absorb(gate);

        HashSet<int> read = [top];
        foreach (int e in Enumerable.Reverse(order).Where(read.Contains))
            read.UnionWith(Operands(e));
        Sources = [.. read.Where(IsComponent).Order()];
        Root = Structure(order.FindAll(read.Contains), top);

        ILookup<int, int> members = Enumerable.Range(0, elements.Count).ToLookup(e => leaders[e]);
        Dynamic =
        [
            .. Enumerable.Range(0, Sources.Length).Where(c => IsInModule(Sources[c]))
                .GroupBy(c => leaders[Sources[c]], (leader, outputs) => (members[leader].ToArray(), outputs.ToArray())),
        ];
    }

    /// <summary>Those of the tree, and then any gates that were split off from them.</summary>
    public IReadOnlyList<TreeElement> Elements => elements;

    /// <summary>For each component, the element that it stands for.</summary>
    public readonly int[] Sources;

    public readonly Node Root;

    /// <summary>
    /// The sets of elements that share a history and are independent of all others, in the order of the file, each with the
    /// components that stand for its outputs.
    /// </summary>
    public readonly (int[] Elements, int[] Components)[] Dynamic;

    public bool IsInModule(int element) => leaders[element] != Static;

    private List<int> Leaders(bool[] isDynamic)
    {
        List<int> found = [.. Enumerable.Repeat(Static, tree.Count)];
        for (int first = 0; first < tree.Count; first++)
        {
            if (isDynamic[first] && found[first] == Static)
                tree.Reach([first], Neighbours).ForEach(member => found[member] = first);
        }
        return found;

        IEnumerable<int> Neighbours(int e) =>
            tree[e].Children.Concat(tree.Parents[e]).Concat(tree[e].Dependents).Concat(tree.Dependencies[e])
                .Where(n => isDynamic[n]);
    }

    private void MarkStandby(int top)
    {
        bool[] isActive = tree.Marks(tree.ActiveWith(top));
        foreach (int e in tree.Below(tree.Where(gate => gate.Kind == ElementKind.Spare).SelectMany(gate => tree[gate].Children)))
            elements[e] = elements[e] with { IsStandby = !isActive[e] };
    }

    // A gate that reads one module alone adds no states to it, and tells it what no longer matters. So does such a part of an
    // and gate or an or gate.
    private void Absorb(int gate)
    {
        TreeElement whole = elements[gate];
        int leader = leaders[whole.Children[0]];
        if (Array.TrueForAll(whole.Children, child => leaders[child] == leader))
        {
            leaders[gate] = leader;
            return;
        }
        bool isOr = whole.Threshold == 1;
        if (!isOr && whole.Threshold != whole.Children.Length)
            return;
        var children = new List<int>();
        foreach (int[] part in whole.Children.GroupBy(
            child => IsInModule(child) ? leaders[child] : ~child, (_, own) => own.ToArray()))
        {
            children.Add(part.Length == 1 ? part[0] : elements.Count);
            if (part.Length == 1)
                continue;
            string rest = part.Length == 2 ? elements[part[1]].Name : Invariant($"and {part.Length - 1} more");
            string name = $"{whole.Name}[{elements[part[0]].Name} {rest}]";
            elements.Add(new(name, ElementKind.Vote) { Children = part, Threshold = isOr ? 1 : part.Length });
            leaders.Add(leaders[part[0]]);
        }
        elements[gate] = whole with { Children = [.. children], Threshold = isOr ? 1 : children.Count };
    }

    private bool IsComponent(int e) => elements[e].Kind == ElementKind.Dependency
        ? elements[e].Probability is not null
        : elements[e].Kind == ElementKind.Event || IsInModule(e);

    private int[] Operands(int e) => IsInModule(e) && elements[e].HasOutput ? []
        : elements[e].Kind == ElementKind.Event ? tree.Dependencies[e]
        : elements[e].Children;

    private Node Structure(List<int> order, int top)
    {
        var nodes = new Node[elements.Count];
        foreach ((int component, int e) in Sources.Index())
            nodes[e] = Node.OfInput(component);
        foreach (int e in order)
        {
            Node[] operands = Array.ConvertAll(Operands(e), operand => nodes[operand]);
            nodes[e] = elements[e].Kind switch
            {
                _ when operands.Length == 0 => nodes[e],
                ElementKind.Event => FaultGates.Or([nodes[e], .. operands]),
                ElementKind.Dependency => IsComponent(e) ? FaultGates.And(operands[0], nodes[e]) : operands[0],
                _ => FaultGates.AtLeast(elements[e].Threshold, operands),
            };
        }
        return nodes[top];
    }
}
