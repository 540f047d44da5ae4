using MssPinn.Reliability.Chains;

namespace MssPinn.Reliability.Measures.Values;

/// <summary>A chain that stops: the states that it passes through, and then its ends, which are never left.</summary>
/// <param name="chain">The chain.</param>
/// <param name="endCount">At least one.</param>
internal sealed class Absorption(Chain chain, int endCount = 1)
{
    public readonly Chain Chain = chain;
    public readonly int EndCount = endCount;

    /// <summary>For each state of the chain that it was made from, its place here; -1 for one that cannot be reached.</summary>
    public int[] Places { get; init; } = [];

    public int FirstEnd => Chain.StateCount - EndCount;

    /// <summary>Whether one of the original states is here, and not as an end.</summary>
    public bool Passes(int state) => Places[state] >= 0 && Places[state] < FirstEnd;

    /// <summary>The ends that stand for some of the original states, counted from the first.</summary>
    public int[] EndsOf(int[] states) =>
        [.. states.Where(state => Places[state] >= FirstEnd).Select(state => Places[state] - FirstEnd).Distinct()];

    /// <summary>A value for each original state, as one for each state here. The ends get zero.</summary>
    public double[] BeforeEnd(double[] values)
    {
        var placed = new double[Chain.StateCount];
        for (int state = 0; state < values.Length; state++)
        {
            if (Passes(state))
                placed[Places[state]] = values[state];
        }
        return placed;
    }
}
