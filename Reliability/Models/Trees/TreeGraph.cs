using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Trees;

/// <summary>Elements with the links between them both ways. Nothing here recurses, since a tree may be of any depth.</summary>
internal sealed class TreeGraph
{
    private readonly int[] stamps;
    private int stamp;

    public TreeGraph(IReadOnlyList<TreeElement> elements)
    {
        Elements = [.. elements];
        Parents = Inverse(Array.ConvertAll(Elements, element => element.Children));
        Dependencies = Inverse(Array.ConvertAll(Elements, element => element.Dependents));
        stamps = new int[elements.Count];
    }

    public readonly TreeElement[] Elements;

    public int Count => Elements.Length;

    /// <summary>For each element, those whose child it is.</summary>
    public readonly int[][] Parents;

    /// <summary>For each event, those that may fail it.</summary>
    public readonly int[][] Dependencies;

    public TreeElement this[int element] => Elements[element];

    /// <summary>For each element, those that link to it.</summary>
    public static int[][] Inverse(int[][] links)
    {
        var inverse = new List<int>?[links.Length];
        for (int e = 0; e < links.Length; e++)
        {
            foreach (int linked in links[e])
                (inverse[linked] ??= []).Add(e);
        }
        return Array.ConvertAll(inverse, list => list?.ToArray() ?? []);
    }

    public IEnumerable<int> Where(Func<TreeElement, bool> holds) => Enumerable.Range(0, Count).Where(e => holds(Elements[e]));

    /// <summary>Some elements, and all that they lead to. One thread at a time may call it.</summary>
    public List<int> Reach(IEnumerable<int> starts, Func<int, IEnumerable<int>> next)
    {
        stamp++;
        var found = new List<int>();
        Add(starts);
        for (int i = 0; i < found.Count; i++)
            Add(next(found[i]));
        return found;

        void Add(IEnumerable<int> elements)
        {
            foreach (int element in elements)
            {
                if (stamps[element] != stamp)
                    found.Add(element);
                stamps[element] = stamp;
            }
        }
    }

    /// <summary>Some elements, and all below them.</summary>
    public List<int> Below(IEnumerable<int> starts) => Reach(starts, e => Elements[e].Children);

    /// <summary>The same, without going below any spare gate: all that is active whenever they are.</summary>
    public List<int> ActiveWith(int start) =>
        Reach([start], e => Elements[e].Kind == ElementKind.Spare ? [] : Elements[e].Children);

    public bool[] Marks(IEnumerable<int> elements)
    {
        var marks = new bool[Count];
        foreach (int element in elements)
            marks[element] = true;
        return marks;
    }

    /// <summary>All elements, each after those that it reads, which must form no cycle.</summary>
    public List<int> InOrder(Func<int, IEnumerable<int>> sources) => DependencyOrder.Of(
        [.. Enumerable.Range(0, Count).Select(e => sources(e).ToList())], _ => throw new InvalidOperationException("A cycle."));

    /// <summary>Whether a spare gate may find this element taken by another.</summary>
    public bool IsSharedSpare(int element) =>
        Parents[element].Where(parent => Elements[parent].Kind == ElementKind.Spare).Skip(1).Any();

    /// <summary>Whether one failure may send two spare gates after the same spare. It errs toward yes.</summary>
    public bool MayClaimTogether() => Below(
        Where(e => e.Kind == ElementKind.Spare && Array.Exists(e.Children, IsSharedSpare))
            .SelectMany(gate => Elements[gate].Children)).Exists(IsUsedTwice);

    // Gates that all hold it in reserve never use it together.
    private bool IsUsedTwice(int element) =>
        Array.FindAll(Parents[element], parent => Elements[parent].HasOutput) is { Length: > 1 } gates
        && !Array.TrueForAll(gates, gate => Elements[gate].Kind == ElementKind.Spare && Elements[gate].Children[0] != element);
}
