namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>Counts capacities in whole units, as large as may be, so that equal cuts are equal to the last bit.</summary>
internal sealed class FlowScale
{
    private const int FinestBits = 60;
    private const double MostCoarseUnits = short.MaxValue;

    // A capacity may be off its number of units by this share, which is far less than a demand forgives.
    private const double Rounding = 1e-14;

    private readonly double unit, ceiling, floor;

    private FlowScale(double unit, double low, double ceiling, double floor)
    {
        this.unit = unit;
        this.ceiling = ceiling;
        this.floor = floor;
        Full = Reaching(ceiling);
        LeastCounted = low > floor ? Reaching(Math.Min(low, ceiling)) : 0;
    }

    /// <summary>The units from which on all flows are the same.</summary>
    public readonly long Full;

    /// <summary>The units below which all flows are the same.</summary>
    public readonly long LeastCounted;

    /// <param name="capacities">All that the links may have.</param>
    /// <param name="low">Flows below this need not be told apart.</param>
    /// <param name="ceiling">Nor need those from this on. It is above zero.</param>
    /// <param name="floor">The least flow that there can be.</param>
    /// <returns>Null if no unit serves capacities that differ so much in size.</returns>
    public static FlowScale? For(IEnumerable<double> capacities, double low, double ceiling, double floor)
    {
        double[] partial = [.. new HashSet<double>(capacities.Where(capacity => capacity > 0 && capacity < ceiling))];
        double smallest = partial.Length == 0 ? ceiling : partial.Min();
        for (int parts = 1; ceiling / smallest * parts < MostCoarseUnits; parts++)
        {
            if (Divides(smallest / parts, partial))
                return new(smallest / parts, low, ceiling, floor);
        }
        double finest = Math.ScaleB(1, Math.ILogB(ceiling) - FinestBits);
        return Divides(finest, partial) ? new(finest, low, ceiling, floor) : null;
    }

    public long Units(double capacity) =>
        capacity >= ceiling ? Full : capacity > 0 ? Math.Min(Full, (long)Math.Round(capacity / unit)) : 0;

    /// <summary>The flow that some units stand for.</summary>
    public double FlowOf(long units) => units >= Full ? ceiling : units < LeastCounted ? floor : units * unit;

    private static bool Divides(double unit, double[] capacities)
    {
        foreach (double capacity in capacities)
        {
            if (!(Math.Abs(capacity - (Math.Round(capacity / unit) * unit)) <= Rounding * capacity))
                return false;
        }
        return true;
    }

    private long Reaching(double flow)
    {
        long units = (long)Math.Round(flow / unit);
        return units * unit >= flow ? units : units + 1;
    }
}
