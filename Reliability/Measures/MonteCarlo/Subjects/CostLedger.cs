using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>
/// Follows the priced quantities of one history, plain and discounted, for its costs by source and their present value. A jump
/// touches only the pools that it changes, and prices are applied once, at the end.
/// </summary>
internal sealed class CostLedger(CostBasis basis)
{
    private readonly int[] copies = new int[basis.Hazards.Length];
    private readonly double[] bySource = new double[basis.Largest.Length];

    // For each quantity, its sum so far; and for one that accrues, where its clock stood when that was brought up to date.
    private readonly Amount[] sums = new Amount[basis.QuantityCount], readAt = new Amount[basis.QuantityCount];
    private Amount now;
    private double presentValue;

    /// <summary>Call this between histories.</summary>
    public void Empty()
    {
        Array.Clear(copies);
        Array.Clear(bySource);
        Array.Clear(sums);
        Array.Clear(readAt);
        now = default;
        presentValue = 0;
    }

    /// <summary>Call this before anything happens at a time.</summary>
    public void Reach(double time) => now = new(time, basis.Discount.Over(0, time));

    /// <summary>A copy leaves one slot for another; at the start, it leaves −1.</summary>
    public void Move(int from, int to)
    {
        if (from >= 0)
            Change(basis.PoolOf[from], -1);
        Change(basis.PoolOf[to], 1);
    }

    public void EndDelay(int chain, int delay) => sums[basis.EndingsOf(chain, delay)] += Unit();

    /// <summary>Call this before an epoch's moves are made.</summary>
    public void Inspect(int epoch)
    {
        Amount unit = Unit();
        foreach ((int quantity, int pool) in basis.Inspected[epoch])
            sums[quantity] += copies[pool] * unit;
    }

    public void Pay(int source, double amount) => Book(source, amount * Unit());

    /// <summary>Ends the history, and adds it to the sums over all.</summary>
    /// <param name="end">The mission's.</param>
    /// <param name="parts">For each source. Those of crews, spares, downtime and deficiency get nothing.</param>
    /// <returns>The present value of the same costs.</returns>
    public double Close(double end, Moments[] parts)
    {
        Reach(end);
        for (int pool = 0; pool < copies.Length; pool++)
            Change(pool, 0);
        foreach ((int quantity, int source, double price) in basis.Prices)
            Book(source, price * sums[quantity]);
        for (int source = 0; source < parts.Length; source++)
            parts[source] += bySource[source];
        return presentValue;
    }

    private Amount Unit() => new(1, basis.Discount.At(now.Plain));

    private void Book(int source, Amount cost)
    {
        bySource[source] += cost.Plain;
        presentValue += cost.Discounted;
    }

    private void Change(int pool, int change)
    {
        Accrue(pool, copies[pool], now);
        if (basis.Hazards[pool].Count > 0)
            AccrueHazards(pool);
        copies[pool] += change;
    }

    private void AccrueHazards(int pool)
    {
        foreach ((int quantity, TimeIntegral integral) in basis.Hazards[pool])
        {
            double plain = integral.Until(0, now.Plain);
            Accrue(quantity, copies[pool], new(plain, basis.Discount.Rate == 0 ? plain : integral.Until(1, now.Plain)));
        }
    }

    private void Accrue(int quantity, int count, Amount clock)
    {
        sums[quantity] += count * (clock - readAt[quantity]);
        readAt[quantity] = clock;
    }

    private readonly struct Amount(double plain, double discounted)
    {
        public readonly double Plain = plain;
        public readonly double Discounted = discounted;

        public static Amount operator +(Amount a, Amount b) => new(a.Plain + b.Plain, a.Discounted + b.Discounted);

        public static Amount operator -(Amount a, Amount b) => new(a.Plain - b.Plain, a.Discounted - b.Discounted);

        public static Amount operator *(double factor, Amount a) => new(factor * a.Plain, factor * a.Discounted);
    }
}
