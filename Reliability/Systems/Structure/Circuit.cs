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

    public Circuit(StructureGraph graph, int inputCount)
    {
        for (int input = 0; input < inputCount; input++)
            Add(null, [], 0);
        Root = graph.Reduce<int>((node, operands) => node.Gate switch
        {
            null => node.Input >= 0 ? node.Input : Add(null, [], node.Range.Low),
            Fold fold => AddTree(fold, operands),
            Bundle => (Watched = operands)[0],
            Gate gate => Add(gate, operands),
        });
        Cells = [.. cells];
        Readers = [.. readers.ConvertAll(own => own.ToArray())];
        AtZero = [.. values];
    }

    public Cell[] Cells { get; }

    /// <summary>For each cell, those that read it.</summary>
    public int[][] Readers { get; }

    /// <summary>The value of each cell while every input is zero.</summary>
    public double[] AtZero { get; }

    public int Root { get; }

    /// <summary>The cells of a <see cref="Bundle"/>'s operands.</summary>
    public int[] Watched { get; private set; } = [];

    private int AddTree(Fold fold, ReadOnlySpan<int> operands) => operands.Length == 1
        ? operands[0]
        : Add(fold, [AddTree(fold, operands[..(operands.Length / 2)]), AddTree(fold, operands[(operands.Length / 2)..])]);

    private int Add(Gate gate, int[] operands) =>
        Add(gate, operands, gate.Evaluate(Array.ConvertAll(operands, operand => values[operand])));

    private int Add(Gate? gate, int[] operands, double value)
    {
        foreach (int operand in operands)
            readers[operand].Add(cells.Count);
        cells.Add(gate is Fold fold ? new(fold, operands[0], operands[1]) : new(null, 0, 0, gate, operands));
        readers.Add([]);
        values.Add(value);
        return cells.Count - 1;
    }

    /// <summary>An input, a constant, a pair within a fold, or any other gate.</summary>
    internal readonly struct Cell(Fold? fold, int left, int right, Gate? gate = null, int[]? operands = null)
    {
        public double Evaluate(double[] values) => fold is not null ? fold.Combine(values[left], values[right]) : Gather(values);

        private double Gather(double[] values)
        {
            Span<double> own = operands!.Length <= 256 ? stackalloc double[operands.Length] : new double[operands.Length];
            for (int i = 0; i < own.Length; i++)
                own[i] = values[operands[i]];
            return gate!.Evaluate(own);
        }
    }
}
