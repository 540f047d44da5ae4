namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>How many episodes branch from a plain history, and when.</summary>
/// <param name="FromStart">The mean number that begin with the mission.</param>
/// <param name="Importance">Weight times worth, for an episode that begins later.</param>
/// <param name="Looks">The number of times at which a history is looked at. Zero if there are no marks.</param>
internal sealed record Departures(double FromStart, double Importance, int Looks)
{
    private const int Bins = 128, Smoothing = 1;
    private const double EvenShare = 0.3;

    /// <summary>The share of the looks that come before each of some even times. Null if they are even.</summary>
    private double[]? Cumulative { get; init; }

    /// <summary>The same, but more often at the times from which some outages were reached.</summary>
    public Departures Following(IEnumerable<Outage> outages, double horizon)
    {
        var shares = new double[Bins];
        foreach (Outage outage in outages.Where(outage => outage.Departure > 0))
        {
            int bin = Math.Min(Bins - 1, (int)(Bins * outage.Departure / horizon));
            for (int near = Math.Max(0, bin - Smoothing); near <= Math.Min(Bins - 1, bin + Smoothing); near++)
                shares[near] += outage.Weight;
        }
        double total = shares.Sum();
        if (!(total > 0 && double.IsFinite(total)))
            return this;
        var cumulative = new double[Bins + 1];
        for (int bin = 0; bin < Bins; bin++)
            cumulative[bin + 1] = cumulative[bin] + (EvenShare / Bins) + ((1 - EvenShare) * shares[bin] / total);
        return this with { Cumulative = cumulative };
    }

    /// <summary>The share of the mission at which a point between 0 and 1 falls, and the density of looks there.</summary>
    public (double Share, double Density) At(double point)
    {
        if (Cumulative is null)
            return (point, 1);
        int found = Array.BinarySearch(Cumulative, point), bin = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Bins - 1);
        double width = Cumulative[bin + 1] - Cumulative[bin];
        return (Math.Min(1, (bin + ((point - Cumulative[bin]) / width)) / Bins), width * Bins);
    }
}
