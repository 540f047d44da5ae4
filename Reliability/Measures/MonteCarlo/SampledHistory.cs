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
/// <param name="experiment">What to simulate. Without a plant, nothing is asked of states or components.</param>
/// <param name="times">Increasing, up to and including the horizon.</param>
/// <param name="outage">For the importance of independent components.</param>
internal sealed class SampledHistory(Experiment experiment, double[] times, PlantOutage? outage)
    : UnitsHistory(experiment.Subject.Plant!, outage)
{
    private readonly Dictionary<double, (Tally Tally, Census Census, int Index)> recorded = [];

    // The number of histories after each round. A replay sums in the same rounds, and so has the same bits.
    private readonly List<int> rounds = [0];

    // Of those that failed, in increasing order: negative for a history that starts down.
    private double[] firstFailures = [];
    private int[]? failedStates = experiment.TellsModes ? [] : null;
    private (Tally Tally, Census Census)? mission;

    public int Count => rounds[^1];

    /// <summary>Those of all the histories, with their events.</summary>
    public long Jumps { get; private set; }

    /// <summary>Whether importance comes from holding components in each history.</summary>
    public bool HoldsComponents => experiment.HeldCount > 0;

    public Tally Mission => mission!.Value.Tally;

    public override double[] Levels => experiment.Levels;

    public Totals Totals
    {
        get
        {
            double downTime = Mission.DownShare.Sum / Count * Horizon;
            return new(Horizon - downTime, downTime, Mission.Failures.Sum / Count, Mission.Deficiency.Sum / Count)
            {
                Shares = Mission.Shares.Length == 0 ? null : Array.ConvertAll(Mission.Shares, share => share.Value),
            };
        }
    }

    public double Horizon => times[^1];

    /// <summary>Draws further histories, up to a number in all.</summary>
    public void Extend(int count, Action<double> report, CancellationToken cancellation)
    {
        rounds.Add(count);
        List<(double, int)>[] failures = [.. Enumerable.Range(0, Blocks.Count).Select(_ => new List<(double, int)>())];
        mission = Simulate(times, rounds.Count - 1, mission, failures, report, cancellation);
        Record(times, mission.Value);
        int known = firstFailures.Length, total = known + failures.Sum(block => block.Count);
        Array.Resize(ref firstFailures, total);
        if (failedStates is not null)
            Array.Resize(ref failedStates, total);
        foreach (List<(double, int)> block in failures)
        {
            foreach ((double time, int state) in block)
            {
                failedStates?[known] = state;
                firstFailures[known++] = time;
            }
        }
        Array.Sort(firstFailures, failedStates);
    }

    /// <summary>The time of a first failure, by its rank. Infinite for the histories that have none.</summary>
    public double FirstFailure(int rank) => rank < firstFailures.Length ? firstFailures[rank] : double.PositiveInfinity;

    public HeldCounts[] HeldAt(Instant time) => At(time) is var (_, census, index) ? census.Held[index] : [];

    public override ComponentImportance[] Importance(Instant time) => !HoldsComponents
        ? base.Importance(time)
        : [.. HeldAt(time).Zip(Plant.Model.Components, (held, component) => held.ToImportance(component.Name))];

    public Snapshot SnapshotAt(Instant time) => At(time) is var (tally, _, index) ? tally.Snapshots[index] : default;

    public UpDown Survival(double time)
    {
        var search = new Bisection(firstFailures.Length);
        while (search.IsOpen)
            search.Narrow(TimeMesh.Precedes(firstFailures[search.Middle], time));
        return Shares(search.Passed);
    }

    /// <summary>For each mode of a single chain, the share of the histories that have first failed in it by a time.</summary>
    public double[] FirstFailuresIn(IReadOnlyList<FailureMode> modes, double time)
    {
        var counts = new int[Plant.SlotCount];
        for (int history = 0; TimeMesh.Precedes(FirstFailure(history), time); history++)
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
        double time = Math.Min(instant.Time, Horizon);
        lock (recorded)
        {
            (Tally, Census)? sums = null;
            for (int round = 1; round < rounds.Count && !recorded.ContainsKey(time); round++)
                sums = Simulate([time], round, sums, null, null, CancellationToken.None);
            if (sums is not null)
                Record([time], sums.Value);
            return recorded[time];
        }
    }

    private void Record(double[] at, (Tally Tally, Census Census) sums)
    {
        for (int i = 0; i < at.Length; i++)
            recorded[at[i]] = (sums.Tally, sums.Census, i);
    }

    /// <summary>Adds one round of histories to the sums of those before it.</summary>
    private (Tally, Census) Simulate(
        double[] at, int round, (Tally Tally, Census Census)? before, List<(double, int)>[]? failures, Action<double>? report,
        CancellationToken cancellation)
    {
        int first = rounds[round - 1];
        Tally[] blocks = [.. Enumerable.Range(0, Blocks.Count).Select(_ => experiment.NewTally(at.Length))];
        List<Observer> observers = Blocks.Run(
            rounds[round] - first, experiment.Options.Threads, () => new Observer(experiment, at, cancellation), Follow, report);
        foreach (Tally block in blocks[1..])
            blocks[0].Add(block);
        Jumps += failures is null ? 0 : observers.Sum(observer => observer.Steps);
        Census census = observers[0].Census;
        foreach (Observer other in observers[1..])
            census.Add(other.Census);
        census.Accumulate();
        before?.Tally.Add(blocks[0]);
        before?.Census.Add(census);
        return before ?? (blocks[0], census);

        void Follow(Observer observer, int block, int index)
        {
            if (observer.Follow(first + index, blocks[block]) is < double.PositiveInfinity and var time)
                failures?[block].Add((time, observer.FailedState));
        }
    }
}
