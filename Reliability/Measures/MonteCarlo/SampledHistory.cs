using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>
/// The history of a system from simulated ones. Their jumps would not fit in memory, so only counts at given times are kept,
/// and for any other time the same histories are replayed.
/// </summary>
internal sealed class SampledHistory : UnitsHistory
{
    private readonly Experiment experiment;
    private readonly double[] firstFailures;
    private readonly int[]? failedStates;
    private readonly Dictionary<double, (Tally Tally, Census Census, int Index)> recorded = [];

    /// <param name="experiment">What to simulate.</param>
    /// <param name="count">The number of histories.</param>
    /// <param name="times">Increasing, up to and including the horizon.</param>
    /// <param name="outage">For importance.</param>
    /// <param name="report">Told the share that is done.</param>
    /// <param name="cancellation">Stops the first run.</param>
    public SampledHistory(
        Experiment experiment, int count, double[] times, PlantOutage? outage, Action<double> report,
        CancellationToken cancellation)
        : base(experiment.Plant, outage)
    {
        this.experiment = experiment;
        Count = count;
        (firstFailures, failedStates) = (new double[count], experiment.TellsModes ? new int[count] : null);
        Mission = Simulate(times, firstFailures, report, cancellation);
        Array.Sort(firstFailures, failedStates);
    }

    public int Count { get; }

    public Tally Mission { get; }

    /// <summary>In increasing order: negative for a history that starts down, and infinite for one that never fails.</summary>
    public IReadOnlyList<double> FirstFailures => firstFailures;

    public override double[] Levels => experiment.Levels;

    public Totals Totals
    {
        get
        {
            double downTime = Mission.DownShare.Sum / Count * experiment.Horizon;
            return new(experiment.Horizon - downTime, downTime, Mission.Failures.Sum / Count, Mission.Deficiency.Sum / Count)
            {
                Shares = Mission.Shares.Length == 0 ? null : Array.ConvertAll(Mission.Shares, share => share.Value),
            };
        }
    }

    public double Horizon => experiment.Horizon;

    public Snapshot SnapshotAt(Instant time) => At(time) is var (tally, _, index) ? tally.Snapshots[index] : default;

    public UpDown Survival(double time)
    {
        var search = new Bisection(Count);
        while (search.IsOpen)
            search.Narrow(TimeMesh.Precedes(firstFailures[search.Middle], time));
        return Shares(search.Passed);
    }

    /// <summary>For each mode of a single chain, the share of the histories that have first failed in it by a time.</summary>
    public double[] FirstFailuresIn(IReadOnlyList<FailureMode> modes, double time)
    {
        var counts = new int[Plant.SlotCount];
        for (int history = 0; history < Count && TimeMesh.Precedes(firstFailures[history], time); history++)
            counts[failedStates![history]]++;
        return [.. modes.Select(mode => mode.States.Sum(state => counts[state]) / (double)Count)];
    }

    public override double[] Slots(Instant time)
    {
        (_, Census census, int index) = At(time);
        var slots = new double[Plant.SlotCount];
        foreach (Unit unit in Plant.Units)
        {
            for (int slot = unit.FirstSlot; slot < unit.FirstSlot + unit.StateCount; slot++)
                slots[slot] = census.Slots[index][slot] / ((double)Count * unit.Count);
        }
        return slots;
    }

    public override double[] LevelProbabilities(Instant time)
    {
        (_, Census census, int index) = At(time);
        return Array.ConvertAll(census.Levels[index], seen => seen / (double)Count);
    }

    public override UpDown Availability(Instant time) => Shares(SnapshotAt(time).Down);

    public override double ExpectedPerformance(Instant time) => SnapshotAt(time).Performance.Sum / Count;

    public override double ExpectedDeficiency(Instant time) => SnapshotAt(time).Deficiency.Sum / Count;

    public override double FailureFrequency(Instant time) => SnapshotAt(time).Frequency.Sum / Count;

    public (Moments Instant, Moments Cumulative) RewardAt(int reward, Instant time)
    {
        (Tally tally, _, int index) = At(time);
        return tally.Rewards[index, reward];
    }

    private UpDown Shares(int down) => new((Count - down) / (double)Count, down / (double)Count);

    private (Tally Tally, Census Census, int Index) At(Instant instant)
    {
        double time = Math.Min(instant.Time, experiment.Horizon);
        lock (recorded)
        {
            if (!recorded.ContainsKey(time))
                Simulate([time], null, null, CancellationToken.None);
            return recorded[time];
        }
    }

    private Tally Simulate(double[] times, double[]? failureTimes, Action<double>? report, CancellationToken cancellation)
    {
        Tally[] blocks = [.. Enumerable.Range(0, Blocks.Count).Select(_ => experiment.NewTally(times.Length))];
        List<Observer> observers =
            Blocks.Run(Count, experiment.Options.Threads, () => new Observer(experiment, times, cancellation), Follow, report);
        foreach (Tally block in blocks[1..])
            blocks[0].Add(block);
        Census census = observers[0].Census;
        foreach (Observer other in observers[1..])
            census.Add(other.Census);
        census.Accumulate();
        for (int i = 0; i < times.Length; i++)
            recorded[times[i]] = (blocks[0], census, i);
        return blocks[0];

        void Follow(Observer observer, int block, int history)
        {
            double firstFailure = observer.Follow(history, blocks[block]);
            failureTimes?[history] = firstFailure;
            if (failureTimes is not null)
                failedStates?[history] = observer.FailedState;
        }
    }
}
