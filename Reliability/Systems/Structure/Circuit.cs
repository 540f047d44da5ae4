using System.Runtime.CompilerServices;
using MssPinn.Reliability.Models.Links;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>
/// A structure laid out to follow changes. Its first cells are the inputs, and a cell comes after those that it reads. A long
/// sum or the like is a balanced tree of cells, so that one change costs the logarithm of its length and leaves no drift.
/// </summary>
internal sealed class Circuit
{
    private readonly List<Cell> cells = [];
    private readonly List<List<int>> readers = [];
    private readonly List<double> values = [];
    private readonly List<Func<Flow>> flows = [];

    public Circuit(StructureGraph graph, int inputCount)
    {
        for (int input = 0; input < inputCount; input++)
            Add(null, [], 0);
        Root = graph.Reduce<int>((node, operands) => node.Gate switch
        {
            null => node.Input >= 0 ? node.Input : Add(null, [], node.Range.Low),
            Fold fold => AddTree(fold, operands),
            MaxFlow gate => AddNetwork(gate, operands, node.Range.High),
            Bundle => (Watched = operands)[0],
            Gate gate => Add(gate, operands),
        });
        Cells = [.. cells];
        Readers = [.. readers.ConvertAll(own => own.ToArray())];
        OnlyReaders = Array.ConvertAll(Readers, own => own is [int only] ? only : -1);
        AtZero = [.. values];
    }

    public readonly Cell[] Cells;

    /// <summary>For each cell, those that read it.</summary>
    public readonly int[][] Readers;

    /// <summary>For each cell, the one that reads it, or −1 unless there is just one.</summary>
    public readonly int[] OnlyReaders;

    /// <summary>The value of each cell while every input is zero.</summary>
    public readonly double[] AtZero;

    public readonly int Root;

    /// <summary>The cells of a <see cref="Bundle"/>'s operands.</summary>
    public int[] Watched { get; private set; } = [];

    /// <summary>The flow through each network while every input is zero, for one follower of changes to keep.</summary>
    public Flow[] NewFlows() => [.. flows.ConvertAll(create => create())];

    // A cell for each link tells the flow of its change, so that the network's own cell need not look for it.
    private int AddNetwork(MaxFlow gate, int[] operands, double bound)
    {
        double[] atZero = Array.ConvertAll(operands, operand => values[operand]);
        var links = new int[operands.Length];
        for (int link = 0; link < links.Length; link++)
            links[link] = Add(new Cell(null, flows.Count, link, gate, [operands[link]]), [operands[link]], atZero[link]);
        flows.Add(() => new(gate.Network, atZero, bound));
        return Add(new Cell(null, flows.Count - 1, Cell.WholeNetwork, gate), links, flows[^1]().Value);
    }

    private int AddTree(Fold fold, ReadOnlySpan<int> operands) => operands.Length == 1
        ? operands[0]
        : Add(fold, [AddTree(fold, operands[..(operands.Length / 2)]), AddTree(fold, operands[(operands.Length / 2)..])]);

    private int Add(Gate gate, int[] operands) =>
        Add(gate, operands, gate.Evaluate(Array.ConvertAll(operands, operand => values[operand])));

    private int Add(Gate? gate, int[] operands, double value) =>
        Add(gate is Fold fold ? new Cell(fold, operands[0], operands[1]) : new(null, 0, 0, gate, operands), operands, value);

    private int Add(Cell cell, int[] operands, double value)
    {
        foreach (int operand in operands)
            readers[operand].Add(cells.Count);
        cells.Add(cell);
        readers.Add([]);
        values.Add(value);
        return cells.Count - 1;
    }

    /// <summary>An input, a constant, a pair within a fold, or any other gate.</summary>
    /// <remarks>The cells of a network have the index of its flow on the left, and that of their link on the right.</remarks>
    internal readonly struct Cell(Fold? fold, int left, int right, Gate? gate = null, int[]? operands = null)
    {
        public const int WholeNetwork = -1;

        private readonly bool isSum = fold == Gate.Sum;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Evaluate(double[] values, Flow[] flows) => isSum ? values[left] + values[right]
            : fold is not null ? fold.Combine(values[left], values[right])
            : gate is MaxFlow ? Follow(flows[left], values)
            : Gather(values);

        private double Follow(Flow flow, double[] values)
        {
            if (right == WholeNetwork)
                return flow.Value;
            double capacity = values[operands![0]];
            flow.Set(right, capacity);
            return capacity;
        }

        private double Gather(double[] values)
        {
            Span<double> own = operands!.Length <= 256 ? stackalloc double[operands.Length] : new double[operands.Length];
            for (int i = 0; i < own.Length; i++)
                own[i] = values[operands[i]];
            return gate!.Evaluate(own);
        }
    }
}
