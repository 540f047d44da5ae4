using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// One history of a state space at a time, jump by jump. Nothing is enumerated: each part has its own clocks, and a jump
/// touches only those of the parts that it made stale.
/// </summary>
/// <remarks>
/// Parts that depend on each other have their own random numbers. So two designs of a plant meet the same failures and repairs,
/// as far as they can, and their difference has less noise than either.
/// </remarks>
internal sealed partial class Walker
{
    private readonly StateSpace space;
    private readonly IIndependentParts? independent;
    private readonly bool hasBranches;
    private readonly Demand firstDemand;
    private readonly DemandMix? randomDemand;
    private readonly Race[] races;
    private readonly int[] nextMoves;
    private readonly Agenda agenda;
    private readonly List<Move> moves = [];
    private readonly List<int> together = [];
    private readonly Chance shared = new();
    private readonly Chance[] chances;
    private long key;

    /// <param name="space">The walker moves it, so no other may.</param>
    /// <param name="hazardOf">Draws the arrivals of one of the space's varying rates.</param>
    /// <param name="demand">The demand at time zero.</param>
    /// <param name="randomDemand">If given, each history draws its demand from this instead.</param>
    public Walker(StateSpace space, Func<int, Hazard> hazardOf, Demand demand, DemandMix? randomDemand = null)
    {
        this.space = space;
        this.randomDemand = randomDemand;
        firstDemand = demand;
        VaryingRate = hazardOf;
        independent = space as IIndependentParts;
        hasBranches = independent is { HasBranches: true };
        races = new Race[Math.Max(1, space.PartCount)];
        chances = new Chance[races.Length];

        // Made together, a part's objects lie together in memory.
        for (int part = 0; part < races.Length; part++)
        {
            races[part] = new(space.Laws, hazardOf);
            chances[part] = independent is null ? new() : shared;
        }
        nextMoves = new int[space.PartCount];
        agenda = new(space.PartCount);
    }

    public StateSpace Space => space;

    /// <summary>Gives one of the space's varying rates, by its term.</summary>
    public readonly Func<int, Hazard> VaryingRate;

    public double Performance { get; private set; }

    /// <summary>Under a profile, whoever follows the history sets it.</summary>
    public Demand Demand;

    public bool IsUp
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Demand.IsMetBy(Performance);
    }

    public ExactTime NextJump => agenda.FirstTime;

    /// <summary>The part that makes the next jump.</summary>
    public int NextPart => agenda.First;

    /// <summary>Whether that is the end of a fixed delay.</summary>
    public bool JumpsOnTime => races[NextPart].EndsOnTime;

    /// <inheritdoc cref="Race.HazardOf"/>
    public double HazardOf(int part, int move, double time) => races[part].HazardOf(move, time);

    /// <summary>Adds the ages of all delays at a time before the next jump, in the order of their parts.</summary>
    public void ListAges(double time, List<DelayAge> ages)
    {
        for (int part = 0; part < nextMoves.Length && space.Laws.Count > 0; part++)
            races[part].ListAges(part, time, ages);
    }

    /// <summary>Begins a history, which depends on its seed and stream alone.</summary>
    public void Start(int seed, long stream)
    {
        shared.Random.Reset(seed, stream);
        Demand = randomDemand?.Pick(shared.Random.NextDouble()) ?? firstDemand;
        space.Commit();
        if (independent is null)
        {
            key = (long)shared.Random.NextUInt64();
            for (int part = 0; part < chances.Length; part++)
                chances[part].Random.Reset(key, part);
            space.Start(shared);
            space.Settle(shared);
        }
        for (int part = 0; part < nextMoves.Length; part++)
        {
            independent?.Start(part, shared);
            races[part].Start(space.InitialAge(part));
            agenda.Enter(part, Run(part));
        }
        agenda.PlayAll();
        Performance = space.Performance;
    }

    /// <summary>
    /// Makes the next jump. Fixed delays that end at one instant go together, so the system is judged after them all.
    /// </summary>
    public void Jump()
    {
        int part = NextPart;
        ExactTime now = NextJump;
        space.Commit();
        if (races.Length > 1 && races[part].EndsOnTime)
            TakeFixedDelays();
        else
            Take(part);
        Settle(now, chances[part]);
    }

    /// <summary>Whether the next jump comes after an event. A fixed delay that ends at the event's instant goes first.</summary>
    public bool JumpsAfter(double time) =>
        JumpsOnTime ? TimeMesh.Precedes(time, NextJump.Time) : new ExactTime(time).IsBefore(NextJump);

    public void Apply(int epoch, double time)
    {
        space.Commit();
        if (independent is null)
            space.Apply(epoch, shared);
        for (int part = 0; independent is not null && part < nextMoves.Length; part++)
        {
            independent.Apply(part, epoch, shared);
            if (space.Stale.Count > 0)
                RunStale(new(time));
        }
        Settle(new(time), shared);
    }

    private void TakeFixedDelays()
    {
        together.Clear();
        agenda.CollectFirst(together);
        if (together.Count > 1)
            together.Sort();
        foreach (int part in together)
        {
            if (races[part].EndsOnTime && !space.Restarted.Contains(part))
                Take(part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int part)
    {
        races[part].Finish();
        space.Stale.Add(part);
        space.Take(part, nextMoves[part], chances[part]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(ExactTime now, Chance chance)
    {
        if (independent is null)
            space.Settle(chance);
        RunStale(now);
        Performance = space.Performance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunStale(ExactTime now)
    {
        foreach (int part in space.Stale.Items)
        {
            if (space.Restarted.Contains(part))
                races[part].Restart(now);
            else
                races[part].Advance(now);
            agenda.Change(part, Run(part));
        }
        space.Stale.Clear();
        space.Restarted.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ExactTime Run(int part)
    {
        Race race = races[part];
        moves.Clear();
        space.ListMoves(part, moves);
        race.Run(CollectionsMarshal.AsSpan(moves), chances[part].Random);
        bool branches = hasBranches && race.Winner.IsDelay && double.IsFinite(race.End.Time);
        nextMoves[part] = branches ? independent!.Branch(part, race.Winner.Id, shared) : race.Winner.Id;
        return race.End;
    }
}
