namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>What all the sweeps for one structure may cost together: a few seconds, and some hundred megabytes.</summary>
internal sealed class SweepBudget(CancellationToken cancellation)
{
    /// <summary>In the states of one layer, of which two are held at a time.</summary>
    public const long MostWords = 16_000_000;

    /// <summary>The effort of taking a state across a link, besides one for each of its words.</summary>
    public const int PerCrossing = 40;

    private const long MostEffort = 700_000_000;

    public long Spent { get; private set; }

    public bool Allows(double effort) => Spent + effort <= MostEffort;

    public bool TrySpend(double effort)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!Allows(effort))
            return false;
        Spent += (long)effort;
        return true;
    }
}
