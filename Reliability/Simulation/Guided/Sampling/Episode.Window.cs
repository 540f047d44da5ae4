namespace MssPinn.Reliability.Simulation.Guided.Sampling;

// Splitting and Russian roulette, as in the weight windows of particle transport. Under a perfect guide, weight times worth would
// never change. Keeping it near its first value stops the guide's errors from multiplying along a long path.
internal sealed partial class Episode
{
    private const double SplitAbove = 2.5, RouletteBelow = 0.3, AfterRoulette = 0.7;

    // The guide may be wrong about a state, so one turn of the roulette does not raise a weight by much.
    private const double LeastSurvival = 0.2;

    private const int MostSplits = 512, MostCopies = 32, WorkOfStep = 16;
    private const long MostWork = 200_000_000;

    private readonly Stack<Twin> twins = [];
    private double departure, firstImportance;
    private int splitsLeft;
    private long workLimit;
    private bool failedBefore;

    // Whether the last stay ended with no jump. The guide's worth is for a state that has just been entered.
    private bool isIdle;

    /// <summary>Whether an episode had too many jumps to follow, which leaves the estimates too low.</summary>
    public bool HasAbandoned { get; private set; }

    /// <returns>False if the roulette ends it.</returns>
    private bool KeepInWindow()
    {
        if (isIdle || atlas.Guide.IsBalanced)
            return true;
        double worth = Math.Max(atlas.WorthAhead(site), Math.Exp(site.Outlook.LogPayoff));
        double ratio = weight * worth * Math.Exp(-atlas.Guide.Discount * (now - departure)) / firstImportance;
        if (ratio < RouletteBelow)
        {
            double survival = Math.Max(LeastSurvival, ratio / AfterRoulette);
            weight /= survival;
            return random.NextDouble() < survival;
        }
        int copies = ratio > SplitAbove ? (int)Math.Min(ratio, Math.Min(MostCopies, splitsLeft + 1)) : 1;
        if (copies == 1)
            return true;
        weight /= copies;
        splitsLeft -= copies - 1;
        var twin = new Twin([.. probe.Space.Values], [.. race.Ages], now, weight, due);
        for (int copy = 1; copy < copies; copy++)
            twins.Push(twin);
        return true;
    }

    /// <summary>Takes up a copy that was split off, if one is left.</summary>
    private bool Resume()
    {
        Close();
        if (!twins.TryPop(out Twin? twin))
            return false;
        probe.Load(twin.Values);
        race.Ages.Clear();
        race.Ages.AddRange(twin.Ages);
        Arrive();
        now = twin.Time;
        weight = twin.Weight;
        due = twin.NextEvent;
        hasFailed = failedBefore;
        isGuided = true;
        return true;
    }

    private bool Abandon()
    {
        HasAbandoned = true;
        twins.Clear();
        return false;
    }

    private sealed class Twin(int[] values, DelayAge[] ages, double time, double weight, int nextEvent)
    {
        public readonly int[] Values = values;
        public readonly DelayAge[] Ages = ages;
        public readonly double Time = time;
        public readonly double Weight = weight;
        public readonly int NextEvent = nextEvent;
    }
}
