using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>Decides after each round of sweeps whether an <see cref="Occupancy"/> is still worth finding.</summary>
/// <param name="estimate">Each state's probability, as far as the sweeps have got.</param>
/// <param name="relevant">How many states have enough to matter.</param>
/// <param name="work">What all rounds so far took, in multiplications of a sparse product.</param>
internal delegate bool Perseverance(double[] estimate, int relevant, double work);

/// <summary>
/// The order of magnitude of each state's probability over a mission, however small, and of the number of times that it is
/// entered. It is rough, and serves only to tell which states matter.
/// </summary>
/// <remarks>
/// Each phase ends at a random, exponential time. Probability is pushed along the transitions, state after state, and nothing
/// is subtracted. A repairable chain would need a sweep for every repair, so once the sweeps repeat themselves the probability
/// that is still under way is shared out as they last shared it.
/// </remarks>
internal sealed class Occupancy
{
    /// <summary>Less than this is not followed.</summary>
    public const double Negligible = 1e-32;

    // Rounds of sweeps double in length. Where probability still gathers in a slow cluster of states, each round doubles the
    // cluster's share, so a growth well below that means that the shares have settled.
    private const int FirstRound = 2, LongestRound = 32;
    private const double SettledGrowth = 1.4;

    // The far tail settles last, and is needed least. So some states may still grow, and those below this are not looked at.
    // After the longest round more may, since a projection that fails costs less than doing without one.
    private const double UnsettledShare = 0.2, UnsettledShareAtLast = 0.5, SmallestToSettle = 1e-17;

    // A state that was only just reached shows a growth that will not last.
    private const double LargestGrowth = 3;

    // Pushing along a transition takes about as long as this many multiplications of a sparse product.
    private const int WorkPerTransition = 2;

    private readonly Perseverance? goesOn;

    // For each state, by what factor the last round raised its estimate, and then by what factor more rounds still might.
    private readonly double[] growth;
    private double work;

    private Occupancy(int stateCount, Perseverance? goesOn)
    {
        this.goesOn = goesOn;
        Visits = new double[stateCount];
        Mean = new double[stateCount];
        growth = new double[stateCount];
    }

    /// <summary>How often each state is entered, a start there included.</summary>
    public readonly double[] Visits;

    /// <summary>Each state's probability, averaged over the mission.</summary>
    public readonly double[] Mean;

    /// <returns>Null if a rate varies within a phase, or if the sweeps do not settle or are called off.</returns>
    public static Occupancy? TryEstimate(
        double[] initial, IReadOnlyList<Phase> phases, Perseverance? goesOn, CancellationToken cancellation)
    {
        var occupancy = new Occupancy(initial.Length, goesOn);
        double[]? p = [.. initial];
        foreach (Phase phase in phases)
        {
            foreach (ChainEvent due in phase.Events)
                due.Apply(p);
            RateMatrix rates = phase.Generator.Constant;
            p = phase.Generator.IsConstant ? occupancy.AtRandomEnd(p, rates, 1 / phase.Length, cancellation) : null;
            if (p is null)
                return null;
            for (int state = 0; state < p.Length; state++)
            {
                occupancy.Visits[state] += p[state] * occupancy.growth[state] * (1 + rates.RowSums[state] * phase.Length);
                occupancy.Mean[state] += p[state] * (phase.Length / phases[^1].End);
            }
        }
        return occupancy;
    }

    private double[]? AtRandomEnd(double[] underWay, RateMatrix rates, double endRate, CancellationToken cancellation)
    {
        double[] ended = new double[underWay.Length], lately = new double[ended.Length], estimate = new double[ended.Length];
        var stays = new double[ended.Length];
        for (int state = 0; state < stays.Length; state++)
            stays[state] = 1 / (endRate + rates.RowSums[state]);
        for (int sweeps = FirstRound; sweeps <= LongestRound; sweeps *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int sweep = 0; sweep < sweeps; sweep++)
                work += SweepBothWays(underWay, rates, stays, endRate, lately);

            double left = Total(underWay), share = left > 0 ? left / Total(lately) : 0;
            int relevant = 0, growing = 0;
            for (int state = 0; state < ended.Length; state++)
            {
                ended[state] += lately[state];
                double next = ended[state] + share * lately[state];
                growth[state] = next > SettledGrowth * estimate[state] ? Math.Min(next / estimate[state], LargestGrowth) : 1;
                relevant += next > SmallestToSettle ? 1 : 0;
                growing += next > SmallestToSettle && growth[state] > 1 ? 1 : 0;
                estimate[state] = next;
                lately[state] = 0;
            }
            if (goesOn?.Invoke(estimate, relevant, work) == false)
                return null;
            double mayGrow = sweeps < LongestRound ? UnsettledShare : UnsettledShareAtLast;
            if (relevant > 0 && growing <= mayGrow * relevant && double.IsFinite(share))
            {
                Extrapolate(Math.Log2(1 + left / Total(ended)));
                return estimate;
            }
        }
        return null;
    }

    /// <summary>Takes each growth to go on through the rounds that it would take for all probability to end.</summary>
    private void Extrapolate(double roundsLeft)
    {
        for (int state = 0; state < growth.Length; state++)
            growth[state] = growth[state] > 1 ? Math.Pow(growth[state], roundsLeft) : 1;
    }

    /// <summary>One sweep forward and one back, since a state's number says nothing of which way probability flows.</summary>
    /// <returns>The work that it took.</returns>
    private static long SweepBothWays(double[] underWay, RateMatrix rates, double[] stays, double endRate, double[] ended)
    {
        long pushes = Push(underWay, rates, stays, endRate, ended, isForward: true);
        pushes += Push(underWay, rates, stays, endRate, ended, isForward: false);
        return 2L * underWay.Length + WorkPerTransition * pushes;
    }

    /// <returns>How many states and transitions it pushed probability along.</returns>
    private static long Push(double[] underWay, RateMatrix rates, double[] stays, double endRate, double[] ended, bool isForward)
    {
        long pushes = 0;
        int[] starts = rates.RowStarts;

        // A matrix's indices are states, and there is a number under way for each, so the scatter goes unchecked.
        ref int targets = ref MemoryMarshal.GetArrayDataReference(rates.Columns);
        ref double values = ref MemoryMarshal.GetArrayDataReference(rates.Values);
        ref double into = ref MemoryMarshal.GetReference(underWay.AsSpan(0, rates.StateCount));
        int step = isForward ? 1 : -1;
        for (int state = isForward ? 0 : underWay.Length - 1; state >= 0 && state < underWay.Length; state += step)
        {
            if (underWay[state] < Negligible)
                continue;
            double time = underWay[state] * stays[state];
            underWay[state] = 0;
            ended[state] += endRate * time;
            nint first = starts[state], end = starts[state + 1];
            for (nint k = first; k < end; k++)
                Unsafe.Add(ref into, (uint)Unsafe.Add(ref targets, k)) += time * Unsafe.Add(ref values, k);
            pushes += 1 + end - first;
        }
        return pushes;
    }

    private static double Total(double[] values)
    {
        double total = 0;
        foreach (double value in values)
            total += value;
        return total;
    }
}
