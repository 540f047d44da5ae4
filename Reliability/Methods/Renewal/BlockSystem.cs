using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// The Galerkin equations of a window, cⱼ = bⱼ + Σᵢ cᵢ·Bᵢⱼ, with a block for each pair of states that a transition joins. They
/// are solved by eliminating states in order of least fill. No block has to be pivoted away, as the flows out of a state never
/// exceed those into it.
/// </summary>
internal sealed class BlockSystem
{
    private const int Width = EntryLayer.Width;

    private readonly Matrix?[,] blocks;
    private readonly List<(int State, int[] Sources, int[] Targets)> order = [];
    private readonly Matrix product = new(Width, Width);

    public BlockSystem(int stateCount, IEnumerable<(int From, int To)> transitions)
    {
        blocks = new Matrix[stateCount, stateCount];
        Solution = new Matrix(stateCount, Width);
        var remaining = new List<int>();
        for (int state = 0; state < stateCount; state++)
        {
            blocks[state, state] = new Matrix(Width, Width);
            remaining.Add(state);
        }
        foreach ((int from, int to) in transitions)
            blocks[from, to] ??= new Matrix(Width, Width);

        while (remaining.Count > 0)
        {
            int state = remaining.MinBy(k => (long)remaining.Count(i => Has(i, k)) * remaining.Count(j => Has(k, j)));
            remaining.Remove(state);
            order.Add((state, [.. remaining.FindAll(i => Has(i, state))], [.. remaining.FindAll(j => Has(state, j))]));
            foreach (int source in order[^1].Sources)
            {
                foreach (int target in order[^1].Targets)
                    blocks[source, target] ??= new Matrix(Width, Width);
            }
        }
    }

    /// <summary>A row for each state: b before the solve, and c after it.</summary>
    public readonly Matrix Solution;

    public Matrix this[int from, int to] => blocks[from, to]!;

    public void Clear()
    {
        Array.Clear(Solution.Values);
        foreach ((int state, int[] sources, int[] targets) in order)
        {
            Array.Clear(this[state, state].Values);
            foreach (int source in sources)
                Array.Clear(this[source, state].Values);
            foreach (int target in targets)
                Array.Clear(this[state, target].Values);
        }
    }

    public void Solve()
    {
        foreach ((int state, int[] sources, int[] targets) in order)
        {
            Matrix pivot = this[state, state];
            Vectors.Scale(-1, pivot.Values);
            for (int k = 0; k < Width; k++)
                pivot[k, k]++;
            var factors = new Lu(pivot);
            factors.SolveRows(Solution.Row(state));
            foreach (int source in sources)
                factors.SolveRows(this[source, state].Values);
            foreach (int target in targets)
            {
                AddProduct(Solution.Row(state), this[state, target], Solution.Row(target));
                foreach (int source in sources)
                    AddProduct(this[source, state].Values, this[state, target], this[source, target].Values);
            }
        }

        for (int step = order.Count - 1; step >= 0; step--)
        {
            foreach (int source in order[step].Sources)
                AddProduct(Solution.Row(source), this[source, order[step].State], Solution.Row(order[step].State));
        }
    }

    private bool Has(int from, int to) => blocks[from, to] is not null;

    private void AddProduct(ReadOnlySpan<double> rows, Matrix block, Span<double> sum)
    {
        block.MultiplyRows(rows, product.Values);
        Vectors.AddScaled(1, product.Values.AsSpan(0, rows.Length), sum);
    }
}
