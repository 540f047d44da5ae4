using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>Builds the diagram of a function, module by module.</summary>
internal sealed class DiagramBuilder
{
    /// <summary>In the finished diagram. An evaluation with its trace then takes 130 MB.</summary>
    public const int MostChoices = 4_000_000;

    private const long TrialSteps = 2_000_000;

    private static readonly OrderRule[] Rules = [OrderRule.MostReadFirst, OrderRule.SmallGatesFirst, OrderRule.LargestFirst];

    private readonly Outline outline;
    private readonly LogicGraph graph;
    private readonly DiagramBudget budget;
    private readonly VariableOrder order;
    private readonly List<int> events = [], ranks = [0];
    private readonly List<Diagram.Choice> choices = [];

    // For each event and module, its edge in the finished diagram; for each node of the module in hand, its edge there.
    private readonly int[] finished, edges;

    private DiagramBuilder(Outline outline, DiagramBudget budget)
    {
        this.outline = outline;
        this.budget = budget;
        graph = outline.Graph;
        order = new(outline);
        finished = new int[graph.Count];
        edges = new int[graph.Count];
    }

    private bool IsNumberedInOrder { get; init; }

    /// <exception cref="DiagramTooLargeException">The budget is spent.</exception>
    public static Diagram Build(Outline written, DiagramBudget budget) =>
        new DiagramBuilder(Modules.Bring(written), budget) { IsNumberedInOrder = written.IsNumberedInOrder }
            .Build(written.IsMonotone());

    private Diagram Build(bool isMonotone)
    {
        foreach (int node in outline.Nodes.FindAll(node => graph.KindOf(node) == LogicKind.Event))
        {
            finished[node] = Diagram.EdgeOf(events.Count);
            events.Add(graph.EventOf(node));
            ranks.Add(0);
        }
        foreach (int node in outline.Nodes)
        {
            if (outline.IsIndependent(node) && graph.OperandsOf(node).Length > 0)
                finished[node] = BuildModule(node);
        }
        int root = finished[outline.Root >> 1] ^ (outline.Root & 1);
        return new([.. events], [.. choices], [.. ranks], root, isMonotone);
    }

    // Orders differ a hundredfold in their cost, so each gets a trial before the most promising one gets all that is left.
    private int BuildModule(int module)
    {
        var bdd = new Bdd(budget);
        if (IsNumberedInOrder)
        {
            return TryModule(bdd, module, OrderRule.AsNumbered, DiagramBudget.MostSteps, out _)
                ?? throw new DiagramTooLargeException();
        }
        (OrderRule Rule, double Done) best = default;
        foreach (OrderRule rule in Rules)
        {
            if (TryModule(bdd, module, rule, TrialSteps, out double done) is int edge)
                return edge;
            best = done > best.Done ? (rule, done) : best;
        }
        return TryModule(bdd, module, best.Rule, DiagramBudget.MostSteps, out _) ?? throw new DiagramTooLargeException();
    }

    /// <returns>Its edge in the finished diagram. If the steps run out, null and the share of its gates done.</returns>
    private int? TryModule(Bdd bdd, int module, OrderRule rule, long steps, out double done)
    {
        (List<int> variables, List<int> gates) = order.Of(module, rule);
        budget.AllowAtMost(steps);
        bdd.Clear();
        for (int level = 0; level < variables.Count; level++)
        {
            // A variable stands for the plain edge, so that it does not hold while no event does.
            int edge = finished[variables[level]];
            edges[variables[level]] = edge <= LogicGraph.True ? edge : bdd.Variable(level) ^ (edge & 1);
            ranks[edge >> 1] = level;
        }
        int applied = 0;
        bool fits = DiagramBudget.Try(variables.Count, () =>
        {
            for (; applied < gates.Count; applied++)
                edges[gates[applied]] = Apply(bdd, gates[applied]);
        });
        done = (double)applied / gates.Count;
        return fits ? Keep(bdd, edges[module], variables) : null;
    }

    private int Apply(Bdd bdd, int gate)
    {
        int[] own = Array.ConvertAll(graph.OperandsOf(gate), literal => edges[literal >> 1] ^ (literal & 1));
        if (graph.KindOf(gate) == LogicKind.Select)
            return bdd.Or(bdd.And(own[0], own[1]), own[2]);

        // From the bottom of the order up, so that each operand meets only the top of what is there already.
        long[] sorted = Array.ConvertAll(own, edge => ((long)bdd.LevelOf(edge) << 32) + edge);
        Array.Sort(sorted);
        int result = LogicGraph.True;
        for (int i = sorted.Length - 1; i >= 0; i--)
            result = bdd.And((int)sorted[i], result);
        return result;
    }

    /// <summary>Adds the nodes that a root leads to, and gives its edge among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keep(Bdd bdd, int root, List<int> variables)
    {
        const int Needed = 1;
        var kept = new int[(root >> 1) + 1];
        kept[^1] = Needed;
        for (int node = root >> 1; node > 0; node--)
        {
            if (kept[node] == Needed)
                kept[bdd[node].Low >> 1] = kept[bdd[node].High >> 1] = Needed;
        }
        kept[0] = LogicGraph.False;
        for (int node = 1; node < kept.Length; node++)
        {
            if (kept[node] != Needed)
                continue;
            if (choices.Count == MostChoices)
                throw new DiagramTooLargeException();
            (int level, int low, int high, _) = bdd[node];
            kept[node] = 2 * ranks.Count;
            choices.Add(new(finished[variables[level]] & ~1, kept[low >> 1], kept[high >> 1] ^ (high & 1)));
            ranks.Add(0);
        }
        return kept[^1] ^ (root & 1);
    }
}
