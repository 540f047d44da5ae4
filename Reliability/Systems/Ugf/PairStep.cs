using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Where the levels of a long distribution go, together with one level of a short one.</summary>
/// <param name="first">Those before this go to the lowest level.</param>
/// <param name="end">Those from this on go to the highest. Neither limit rises from one row to the next.</param>
/// <param name="start">Where the targets of those between start: in the table, or without one, among the levels.</param>
internal readonly struct PairRow(int first, int end, int start)
{
    public readonly int First = first;
    public readonly int End = end;
    public readonly int Start = start;

    public int Length => End - First;

    public void Deconstruct(out int first, out int end, out int start) =>
        (first, end, start) = (First, End, Start);
}

/// <summary>The sum or product of two independent distributions. On an even grid it is a vectorised convolution.</summary>
internal sealed class PairStep(LevelSet levels, Step longer, Step shorter, PairRow[] rows, int[]? table)
    : Step(levels, longer, shorter)
{
    public override double Work { get; } = longer.Levels.Count + (4.0 * table?.Length ?? rows.Sum(row => 8 + (row.Length / 4.0)));

    public override long TableSize => (3L * rows.Length) + (table?.Length ?? 0);

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> a = Inputs[0].In(memory), b = Inputs[1].In(memory);
        double below = 0, above = 0;

        // The far tails of a sum of many parts are zero.
        Span<long> bits = MemoryMarshal.Cast<double, long>(a);
        (int from, int to) = table is null ? (bits.IndexOfAnyExcept(0), bits.LastIndexOfAnyExcept(0) + 1) : default;
        for (int j = 0; j < rows.Length; j++)
        {
            int mirror = rows.Length - 1 - j;
            output[0] += b[mirror] * (below += Sum(NewlyBelow(a, mirror)));
            output[^1] += b[j] * (above += Sum(NewlyAbove(a, j)));
            if (b[j] == 0)
                continue;

            (int first, int end, int start) = rows[j];
            if (table is null)
            {
                int low = Math.Clamp(from, first, end), high = Math.Clamp(to, low, end);
                Span<double> targets = output.Slice(start + low - first, high - low);
                TensorPrimitives.MultiplyAdd(a[low..high], b[j], targets, targets);
                continue;
            }
            for (int i = first; i < end; i++)
                output[table[start++]] += a[i] * b[j];
        }
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
        if (Inputs[0].IsTraced)
            ToLonger(Inputs[1].In(memory), In(worths), Inputs[0].In(worths));
        if (Inputs[1].IsTraced)
            ToShorter(Inputs[0].In(memory), In(worths), Inputs[1].In(worths));
    }

    private static double Sum(Span<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    private static void Add(Span<double> values, double amount)
    {
        foreach (ref double value in values)
            value += amount;
    }

    // The levels that go to the lowest in this row but not in the next, and to the highest in this but not the one before.
    private Span<double> NewlyBelow(Span<double> a, int j) => a[(j + 1 < rows.Length ? rows[j + 1].First : 0)..rows[j].First];

    private Span<double> NewlyAbove(Span<double> a, int j) => a[rows[j].End..(j > 0 ? rows[j - 1].End : a.Length)];

    private void ToLonger(Span<double> b, Span<double> own, Span<double> input)
    {
        double lowering = 0, raising = 0;
        for (int j = 0; j < rows.Length; j++)
        {
            int mirror = rows.Length - 1 - j;
            Add(NewlyBelow(input, j), own[0] * (lowering += b[j]));
            Add(NewlyAbove(input, mirror), own[^1] * (raising += b[mirror]));
            if (b[j] == 0)
                continue;

            (int first, int end, int start) = rows[j];
            if (table is null)
            {
                TensorPrimitives.MultiplyAdd(own.Slice(start, end - first), b[j], input[first..end], input[first..end]);
                continue;
            }
            for (int i = first; i < end; i++)
                input[i] += b[j] * own[table[start++]];
        }
    }

    private void ToShorter(Span<double> a, Span<double> own, Span<double> input)
    {
        double below = 0, above = 0;
        for (int j = 0; j < rows.Length; j++)
        {
            int mirror = rows.Length - 1 - j;
            input[mirror] += own[0] * (below += Sum(NewlyBelow(a, mirror)));
            input[j] += own[^1] * (above += Sum(NewlyAbove(a, j)));

            (int first, int end, int start) = rows[j];
            if (table is null)
            {
                input[j] += TensorPrimitives.Dot<double>(a[first..end], own.Slice(start, end - first));
                continue;
            }
            for (int i = first; i < end; i++)
                input[j] += a[i] * own[table[start++]];
        }
    }
}
