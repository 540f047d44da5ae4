using System.Numerics.Tensors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains;

/// <summary>
/// Where a small chain goes from each state over a stretch of time, if its rates are constant in pieces. The exponentials come
/// from uniformization with scaling and squaring, which never subtracts, so a rare passage keeps its digits.
/// </summary>
internal static class TransitionMatrix
{
    // A step is so short that one jump is expected in it at most, and then 1/20! is below rounding.
    private const int Terms = 20;

    /// <summary>About how many multiplications <see cref="Over"/> takes.</summary>
    public static double Work(IReadOnlyList<Phase> phases)
    {
        double products = phases.Count + phases.DistinctBy(KeyOf).Sum(phase => Terms + Squarings(phase));
        return products * Math.Pow(phases[0].Generator.StateCount, 3);
    }

    public static Matrix Over(IReadOnlyList<Phase> phases, CancellationToken cancellation)
    {
        var known = new Dictionary<(Generator, double), Matrix>();
        var product = Matrix.Identity(phases[0].Generator.StateCount);
        foreach (Phase phase in phases)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ChainEvent e in phase.Events)
            {
                for (int from = 0; from < product.Rows; from++)
                    e.Apply(product.Row(from));
            }
            if (!known.TryGetValue(KeyOf(phase), out Matrix? step))
                known[KeyOf(phase)] = step = Exponential(phase);
            product *= step;
        }
        return product;
    }

    /// <summary>The generator P − I, whose limit is the mean of the powers of P.</summary>
    public static RateMatrix AsRates(Matrix steps)
    {
        var rates = new RateMatrixBuilder();
        for (int from = 0; from < steps.Rows; from++)
        {
            for (int to = 0; to < steps.Columns; to++)
                rates.Add(from, to, steps[from, to]);
        }
        return rates.Build(steps.Rows);
    }

    /// <summary>Whether a closed class returns to its states only in multiples of some number of steps above 1.</summary>
    public static bool IsPeriodic(Matrix steps, int[] states)
    {
        // That number is the greatest common divisor of the ways in which paths from one state differ in length.
        var depths = new Dictionary<int, int> { [states[0]] = 0 };
        List<int> found = [states[0]];
        int divisor = 0;
        for (int next = 0; next < found.Count; next++)
        {
            int from = found[next];
            foreach (int to in states.Where(to => steps[from, to] > 0))
            {
                if (depths.TryAdd(to, depths[from] + 1))
                    found.Add(to);
                for (int other = Math.Abs(depths[from] + 1 - depths[to]); other > 0;)
                    (divisor, other) = (other, divisor % other);
            }
        }
        return divisor > 1;
    }

    private static (Generator, double) KeyOf(Phase phase) => (phase.Generator, phase.End - phase.Start);

    private static int Squarings(Phase phase) =>
        (int)Math.Ceiling(Math.Log2(Math.Max(1, phase.Generator.Constant.MaxRowSum * (phase.End - phase.Start))));

    private static Matrix Exponential(Phase phase)
    {
        RateMatrix rates = phase.Generator.Constant;
        double step = Math.ScaleB(phase.End - phase.Start, -Squarings(phase));
        var jumps = new Matrix(rates.StateCount, rates.StateCount);
        for (int from = 0; from < rates.StateCount; from++)
        {
            jumps[from, from] = (rates.MaxRowSum - rates.RowSums[from]) * step;
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
                jumps[from, rates.Columns[k]] = rates.Values[k] * step;
        }

        Matrix sum = Matrix.Identity(rates.StateCount), term = sum.Copy();
        for (int k = 1, last = Terms; k <= last; k++)
        {
            int zeros = sum.Values.Count(0);
            term *= jumps;
            TensorPrimitives.Divide(term.Values, k, term.Values);
            TensorPrimitives.Add(sum.Values, term.Values, sum.Values);

            // A passage that takes many jumps needs as many terms after its first.
            last = sum.Values.Count(0) < zeros ? k + Terms - 1 : last;
        }
        Normalise(sum);
        for (int squarings = Squarings(phase); squarings > 0; squarings--)
            Normalise(sum *= sum);
        return sum;
    }

    // This supplies the factor that the series lacks, and keeps rounding from doubling with each squaring.
    private static void Normalise(Matrix matrix)
    {
        for (int from = 0; from < matrix.Rows; from++)
            TensorPrimitives.Divide(matrix.Row(from), TensorPrimitives.Sum(matrix.Row(from)), matrix.Row(from));
    }
}
