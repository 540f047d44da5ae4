using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Frontiers;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>That one copy of a unit is in one of some states, which do not include its best.</summary>
internal sealed class BasicEvent(int unit, int copy, bool[] holdsIn)
{
    public readonly int Unit = unit;
    public readonly int Copy = copy;
    public readonly bool[] HoldsIn = holdsIn;

    public void Deconstruct(out int unit, out int copy, out bool[] holdsIn) =>
        (unit, copy, holdsIn) = (Unit, Copy, HoldsIn);
}

/// <summary>Writes that a structure falls short of a threshold as a Boolean function of its copies' states.</summary>
internal sealed class StructureLogic
{
    // Far wider than the rounding of any sum. A window that is too wide only costs a level.
    private const double MarginShare = 1e-10;

    // The pairs of levels that arithmetic may take, besides a few for each node.
    private const int MostPairs = 400_000, PairsPerNode = 16;

    private static readonly Interval Everything = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly Plant plant;
    private readonly LogicGraph logic = new();
    private readonly Ladders ladders;
    private readonly SweepBudget sweeps;
    private readonly List<int> literals = [];

    // For each unit, the first event of each set of states. Those of its further copies follow it.
    private readonly List<int>?[] firstEvents;

    private StructureLogic(Plant plant, int nodes, CancellationToken cancellation)
    {
        sweeps = new(cancellation);
        this.plant = plant;
        ladders = new(logic, MostPairs + ((long)PairsPerNode * nodes));
        firstEvents = new List<int>?[plant.Units.Count];
    }

    /// <summary>By their numbers in the function. It need not read them all.</summary>
    public readonly List<BasicEvent> Events = [];

    public Outline Shortfall { get; private set; } = null!;

    /// <summary>The units of which it reads several sets of states. Such events are dependent, and fit no diagram.</summary>
    public readonly List<int> MultiStateUnits = [];

    /// <returns>Null if it has too many levels, or a gate that has no Boolean form.</returns>
    public static StructureLogic? Of(Plant plant, StructureGraph graph, double threshold, CancellationToken cancellation)
    {
        var result = new StructureLogic(plant, graph.Count, cancellation);
        try
        {
            result.Translate(graph, threshold);
            return result;
        }
        catch (DiagramTooLargeException)
        {
            return null;
        }
    }

    /// <summary>For each node, the values that need telling apart.</summary>
    private static Interval[] Windows(StructureGraph graph, double threshold)
    {
        var windows = new Interval[graph.Count];
        Array.Fill(windows, new(double.PositiveInfinity, double.NegativeInfinity));
        windows[^1] = Interval.Point(threshold);
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            foreach (int operand in graph.OperandsOf(node))
            {
                Interval own = graph[operand].IsBinary ? Everything : WindowOf(graph[operand], graph[node], windows[node]);
                windows[operand] = new(Math.Min(windows[operand].Low, own.Low), Math.Max(windows[operand].High, own.High));
            }
        }
        return windows;
    }

    private static Interval WindowOf(Node operand, Node reader, Interval window) => reader.Gate switch
    {
        Extreme or Choice => window,
        MaxFlow => new(0, window.High),
        Comparison(double low, double high, _) => new(
            double.IsFinite(low) ? low : high, double.IsFinite(high) ? Math.BitIncrement(high) : low),
        SumGate => Before(window, reader.Range, operand.Range),
        _ => Everything,
    };

    /// <summary>The window of a part of a sum.</summary>
    private static Interval Before(Interval window, Interval whole, Interval part)
    {
        double margin = MarginShare * (whole.Abs().High + part.Abs().High);
        return new(window.Low - (whole.High - part.High) - margin, window.High - (whole.Low - part.Low) + margin);
    }

    private void Translate(StructureGraph graph, double threshold)
    {
        Interval[] windows = Windows(graph, threshold);
        var results = new Ladder[graph.Count];
        for (int node = 0; node < graph.Count; node++)
            results[node] = LadderOf(graph[node], Array.ConvertAll(graph.OperandsOf(node), own => results[own]), windows[node]);
        Shortfall = new(logic, LogicGraph.Not(results[^1].Reaching(threshold))) { IsNumberedInOrder = sweeps.Spent > 0 };

        var read = new bool[]?[plant.Units.Count];
        var isListed = new bool[plant.Units.Count];
        foreach (int node in Shortfall.Nodes.FindAll(node => logic.KindOf(node) == LogicKind.Event))
        {
            (int unit, _, bool[] holdsIn) = Events[logic.EventOf(node)];
            if ((read[unit] ??= holdsIn) == holdsIn || isListed[unit])
                continue;
            isListed[unit] = true;
            MultiStateUnits.Add(unit);
        }
    }

    private Ladder LadderOf(Node node, Ladder[] operands, Interval window) => node.Gate switch
    {
        null when node.IsConstant => Ladder.Constant(node.Range.Low),
        null => OfSignal(plant.Signals[node.Input], node.Range, window),
        SumGate => Sum(operands, Array.ConvertAll(node.Operands, operand => operand.Range), node.Range, window),
        Extreme(bool isMaximum) => ladders.Extreme(operands, isMaximum, window),
        Fold fold => operands.Aggregate((a, b) => ladders.Combine(fold, a, b, Everything)),
        Comparison comparison => ladders.Compare(comparison, operands[0]),
        Choice => ladders.Choose(operands[0].Reaching(1), operands[1], operands[2], window),
        MaxFlow(var network) => NetworkLadder.Of(network, operands, window, logic, ladders, sweeps),
        _ => throw new DiagramTooLargeException(),
    };

    // From the last term to the first, which then comes first in the diagram.
    private Ladder Sum(Ladder[] terms, Interval[] ranges, Interval whole, Interval window)
    {
        Ladder sum = terms[^1];
        Interval part = ranges[^1];
        for (int i = terms.Length - 2; i >= 0; i--)
        {
            part += ranges[i];
            sum = ladders.Combine(Gate.Sum, sum, terms[i], i == 0 ? window : Before(window, whole, part));
        }
        return sum;
    }

    private Ladder OfSignal(Signal signal, Interval range, Interval window)
    {
        double[] levels = Ladders.Distinct([.. signal.PerState]);
        var copies = new Ladder[plant.Units[signal.Unit].Count];
        ladders.Spend(((long)levels.Length - 1) * (copies.Length + signal.PerState.Length));
        for (int copy = 0; copy < copies.Length; copy++)
            copies[copy] = new(levels, new int[levels.Length]);
        for (int level = 0; level < levels.Length; level++)
        {
            bool[] reaches = Array.ConvertAll(signal.PerState, value => value >= levels[level]);
            bool atBest = reaches[plant.Units[signal.Unit].BestState];
            int first = level == 0 ? 0 : FirstEvent(signal.Unit, Array.ConvertAll(reaches, own => own != atBest));
            for (int copy = 0; copy < copies.Length; copy++)
                copies[copy].Rungs[level] = level == 0 ? LogicGraph.True : literals[first + copy] ^ (atBest ? 1 : 0);
        }
        return Sum(copies, Array.ConvertAll(copies, _ => new Interval(levels[0], levels[^1])), range, window);
    }

    private int FirstEvent(int unit, bool[] holdsIn)
    {
        List<int> firsts = firstEvents[unit] ??= [];
        foreach (int first in firsts)
        {
            if (Events[first].HoldsIn.AsSpan().SequenceEqual(holdsIn))
                return first;
        }
        firsts.Add(Events.Count);
        for (int copy = 0; copy < plant.Units[unit].Count; copy++)
        {
            literals.Add(logic.Event(Events.Count));
            Events.Add(new(unit, copy, holdsIn));
        }
        return firsts[^1];
    }
}
