using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>P = I + Q/q for the largest exit rate q, laid out for repeated products p · P.</summary>
/// <remarks>
/// Each state gathers its inflow. A chain's rows are short and uneven, so a plain loop spends its time on mispredicted
/// exits and on waiting for one running sum. Here states of like in-degree are grouped in fours, which share one loop.
/// </remarks>
internal sealed class JumpMatrix
{
    private const int Lanes = 4;

    /// <summary>
    /// States are regrouped only within blocks of this many, which keeps the gathers near one another in memory.
    /// </summary>
    public const int Block = 512;

    // Adding and subtracting this turns values that are about to become subnormal, and slow, into zeros.
    private const double Flush = 1e-200;

    private readonly int stateCount;
    private readonly int[] targets;
    private readonly double[] stays;
    private readonly int[] groupStarts;
    private readonly int[] sources;
    private readonly double[] shares;

    public JumpMatrix(RateMatrix rates)
    {
        RateMatrix into = rates.Transposed;
        stateCount = rates.StateCount;
        double q = rates.MaxRowSum > 0 ? rates.MaxRowSum : 1;
        targets = OrderByInDegree(into);
        stays = Array.ConvertAll(targets, state => (q - rates.RowSums[state]) / q);
        groupStarts = new int[targets.Length / Lanes + 1];
        for (int group = 1; group < groupStarts.Length; group++)
            groupStarts[group] = groupStarts[group - 1] + Lanes * Degree(into, targets[group * Lanes - 1]);

        sources = new int[groupStarts[^1]];
        shares = new double[sources.Length];
        for (int i = 0; i < targets.Length; i++)
        {
            int slot = groupStarts[i / Lanes] + i % Lanes;
            for (int k = into.RowStarts[targets[i]]; k < into.RowStarts[targets[i] + 1]; k++, slot += Lanes)
                (sources[slot], shares[slot]) = (into.Columns[k], into.Values[k] / q);
        }

        // A flow is rounded in its source's exit rate and in its target's sum, once for each term there.
        double worst = 0;
        for (int from = 0; from < stateCount; from++)
        {
            double roundings = 0;
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
                roundings += rates.Values[k] / q * (Degree(rates, from) + Degree(into, rates.Columns[k]) + 1);
            worst = Math.Max(worst, roundings);
        }
        Rounding = (worst + 5) * Roundoff.Unit;
    }

    /// <summary>The most that rounding moves one product of a distribution, in the 1-norm.</summary>
    public readonly double Rounding;

    /// <summary>Sets a part of the result, which must start at a block, to that of p · P.</summary>
    public void Multiply(double[] p, double[] result, StatePart part)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(p.Length, stateCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, stateCount);
        MultiplyGroups(p, result, part.First / Lanes, (part.End + Lanes - 1) / Lanes);
    }

    private static int Degree(RateMatrix matrix, int row) => matrix.RowStarts[row + 1] - matrix.RowStarts[row];

    /// <summary>The states, by rising in-degree within each block. The last is repeated to fill its group.</summary>
    private static int[] OrderByInDegree(RateMatrix into)
    {
        int count = into.StateCount;
        var keys = new long[count];
        for (int state = 0; state < count; state++)
            keys[state] = ((long)Degree(into, state) << 32) + state;
        for (int first = 0; first < count; first += Block)
            keys.AsSpan(first, Math.Min(Block, count - first)).Sort();

        var order = new int[(count + Lanes - 1) / Lanes * Lanes];
        for (int i = 0; i < order.Length; i++)
            order[i] = (int)keys[Math.Min(i, count - 1)];
        return order;
    }

    // The constructor makes every index, and Multiply checks both lengths, so the gathers go unchecked.
    private void MultiplyGroups(double[] p, double[] result, int firstGroup, int endGroup)
    {
        ref double x = ref MemoryMarshal.GetArrayDataReference(p);
        ref double y = ref MemoryMarshal.GetArrayDataReference(result);
        ref int source = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(sources), groupStarts[firstGroup]);
        ref double share = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(shares), groupStarts[firstGroup]);
        for (int group = firstGroup; group < endGroup; group++)
        {
            double a = 0, b = 0, c = 0, d = 0;
            for (int left = groupStarts[group + 1] - groupStarts[group]; left > 0; left -= Lanes)
            {
                a += share * Unsafe.Add(ref x, source);
                b += Unsafe.Add(ref share, 1) * Unsafe.Add(ref x, Unsafe.Add(ref source, 1));
                c += Unsafe.Add(ref share, 2) * Unsafe.Add(ref x, Unsafe.Add(ref source, 2));
                d += Unsafe.Add(ref share, 3) * Unsafe.Add(ref x, Unsafe.Add(ref source, 3));
                source = ref Unsafe.Add(ref source, Lanes);
                share = ref Unsafe.Add(ref share, Lanes);
            }

            ReadOnlySpan<int> target = targets.AsSpan(group * Lanes, Lanes);
            ReadOnlySpan<double> stay = stays.AsSpan(group * Lanes, Lanes);
            Unsafe.Add(ref y, target[0]) = a + stay[0] * Unsafe.Add(ref x, target[0]) + Flush - Flush;
            Unsafe.Add(ref y, target[1]) = b + stay[1] * Unsafe.Add(ref x, target[1]) + Flush - Flush;
            Unsafe.Add(ref y, target[2]) = c + stay[2] * Unsafe.Add(ref x, target[2]) + Flush - Flush;
            Unsafe.Add(ref y, target[3]) = d + stay[3] * Unsafe.Add(ref x, target[3]) + Flush - Flush;
        }
    }
}
