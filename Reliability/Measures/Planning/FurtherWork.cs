using MssPinn.Reliability.Chains;

namespace MssPinn.Reliability.Measures.Planning;

/// <summary>What is left for solves that go past the horizon, in states times windows.</summary>
internal sealed class FurtherWork(double budget)
{
    /// <summary>About what a state with delays costs, beside one without.</summary>
    public const int OfDelays = 100;

    // A solve takes about this many windows, and one more for each event and each cell of a varying rate.
    private const int LeastWindows = 20;

    private double left = budget;

    /// <summary>The most states for which one solve is within the budget.</summary>
    public int MostStates => (int)(left / LeastWindows);

    /// <summary>Whether the events up to a time are few enough to list, before anything is known of the chain's size.</summary>
    public bool CanSchedule(IEnumerable<Chain> chains, double horizon) =>
        chains.SelectMany(chain => chain.Events).All(e => !(2 * horizon / e.Every > left));

    /// <summary>Charges a solve up to a time, if there is enough left.</summary>
    /// <param name="chains">Those whose events and rates it follows.</param>
    /// <param name="stateCount">The size of what is solved.</param>
    /// <param name="horizon">The time.</param>
    /// <exception cref="ModelException">A rate is not valid up to that time.</exception>
    public bool TrySpend(IReadOnlyList<Chain> chains, double stateCount, double horizon)
    {
        if (stateCount > MostStates || !CanSchedule(chains, horizon))
            return false;
        int cells = chains.Max(chain => chain.Phases(horizon).Sum(phase => phase.CellEnds.Length));
        left -= stateCount * (LeastWindows + cells);
        return left >= 0;
    }
}
