using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>What a chain that stops does over all time. Each answer is null if it cannot be had within the budget.</summary>
internal abstract class Lifetime(Absorption absorption)
{
    public Absorption Absorption => absorption;

    /// <summary>Whether the chain can reach states from which it never stops.</summary>
    public abstract bool MayNeverEnd { get; }

    /// <summary>The probability of each end, and last that of none.</summary>
    public abstract Bounded[]? Outcomes();

    /// <summary>
    /// The expected time in each state before the first end. It is infinite in a state that may be visited for ever.
    /// </summary>
    public abstract Bounded[]? Times();

    /// <summary>
    /// The totals of earnings over <see cref="Times"/>. One that has no value, not even an infinite one, is NaN.
    /// </summary>
    /// <param name="earnings">Each is zero at the ends.</param>
    public abstract Bounded[]? Totals(params double[][] earnings);

    /// <summary>What events and delays pay before the end, and at it, in the same form.</summary>
    /// <param name="structure">Over the states of the original chain.</param>
    /// <param name="original">The chain that this one was made from.</param>
    public abstract Bounded? Payments(RewardStructure structure, Chain original);

    /// <summary>
    /// The total of earnings that go on for ever in some states: infinite, with their sign, or NaN if they have both.
    /// </summary>
    protected static Bounded Endless(IEnumerable<double> earnings) =>
        new(earnings.Where(amount => amount != 0).Sum(amount => amount * double.PositiveInfinity), 0);
}
