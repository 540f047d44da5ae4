namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Changes over time at risk, as if every change had been seen as it happened. They set the scale of the first guess.
/// </summary>
internal sealed class CrudeRates(int states)
{
    // What has never been seen is taken to have half happened.
    private const double Unseen = 0.5;

    private readonly double[,] changes = new double[states, states];
    private readonly double[] exposures = new double[states];
    private double exposure, moment;

    /// <summary>The shortest stay that was seen to end, and the longest of any.</summary>
    public (double Shortest, double Longest) Stays { get; private set; } = (double.PositiveInfinity, 0);

    /// <summary>The mean mission time at which units were watched.</summary>
    public double TypicalTime => moment / exposure;

    /// <summary>A unit was watched between two times.</summary>
    /// <param name="state">Its state, or −1 if that is not known.</param>
    /// <param name="from">The first time.</param>
    /// <param name="to">The second.</param>
    /// <param name="count">How many units were.</param>
    public void Watch(int state, double from, double to, int count)
    {
        double watched = count * (to - from);
        exposure += watched;
        moment += watched * (from + to) / 2;
        if (state >= 0)
            exposures[state] += watched;
    }

    public void Change(int from, int to, double count) => changes[from, to] += count;

    public void Stay(double length, bool ended) =>
        Stays = (ended && length > 0 ? Math.Min(Stays.Shortest, length) : Stays.Shortest, Math.Max(Stays.Longest, length));

    public double Rate(int from, int to) => (changes[from, to] + Unseen) / (exposures[from] > 0 ? exposures[from] : exposure);
}
