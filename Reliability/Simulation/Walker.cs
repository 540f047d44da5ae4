using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// One history of a state space at a time, jump by jump. Nothing is enumerated: each part has its own clocks, and a jump
/// touches only those of the parts that it made stale.
/// </summary>
internal sealed class Walker : IChance
{
    private readonly StateSpace space;
    private readonly IIndependentParts? independent;
    private readonly Demand firstDemand;
    private readonly DemandMix? randomDemand;
    private readonly Race[] races;
    private readonly int[] nextMoves;
    private readonly Agenda agenda;
    private readonly List<Move> moves = [];
    private readonly List<int> together = [];
    private SeededRandom random = new(0);

    /// <param name="space">The walker moves it, so no other may.</param>
    /// <param name="hazardOf">Draws the arrivals of one of the space's varying rates.</param>
    /// <param name="demand">The demand at time zero.</param>
    /// <param name="randomDemand">If given, each history draws its demand from this instead.</param>
    public Walker(StateSpace space, Func<int, Hazard> hazardOf, Demand demand, DemandMix? randomDemand = null)
    {
        this.space = space;
        this.randomDemand = randomDemand;
        firstDemand = demand;
        independent = space as IIndependentParts;
        races = new Race[Math.Max(1, space.PartCount)];
        for (int part = 0; part < races.Length; part++)
            races[part] = new(space.Laws, hazardOf);
        nextMoves = new int[space.PartCount];
        agenda = new(space.PartCount);
    }

    public StateSpace Space => space;

    public double Performance { get; private set; }

    /// <summary>Under a profile, whoever follows the history sets it.</summary>
    public Demand Demand { get; set; }

    public bool IsUp
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Demand.IsMetBy(Performance);
    }

    public ExactTime NextJump => agenda.FirstTime;

    /// <inheritdoc cref="Race.HazardOf"/>
    public double HazardOf(int part, int move, double time) => races[part].HazardOf(move, time);

    /// <summary>Begins a history, which depends on its seed and stream alone.</summary>
    public void Start(int seed, long stream)
    {
        random = new SeededRandom(seed, stream);
        Demand = randomDemand?.Pick(random.NextDouble()) ?? firstDemand;
        space.Commit();
        if (independent is null)
        {
            space.Start(this);
            space.Settle(this);
        }
        for (int part = 0; part < nextMoves.Length; part++)
        {
            independent?.Start(part, this);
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
        ExactTime now = NextJump;
        space.Commit();
        if (races[agenda.First].EndsOnTime && races.Length > 1)
            TakeFixedDelays();
        else
            Take(agenda.First);
        Settle(now);
    }

    /// <summary>Whether the next jump comes after an event. A fixed delay that ends at the event's instant goes first.</summary>
    public bool JumpsAfter(double time) =>
        races[agenda.First].EndsOnTime ? TimeMesh.Precedes(time, NextJump.Time) : new ExactTime(time).IsBefore(NextJump);

    public void Apply(int epoch, double time)
    {
        space.Commit();
        if (independent is null)
            space.Apply(epoch, this);
        for (int part = 0; independent is not null && part < nextMoves.Length; part++)
        {
            independent.Apply(part, epoch, this);
            if (space.Stale.Count > 0)
                RunStale(new(time));
        }
        Settle(new(time));
    }

    public int Pick(ReadOnlySpan<double> probabilities)
    {
        double point = random.NextDouble();
        for (int outcome = 0; outcome < probabilities.Length; outcome++)
        {
            if ((point -= probabilities[outcome]) < 0)
                return outcome;
        }
        return probabilities.LastIndexOfAnyExcept(0.0);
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
        space.Take(part, nextMoves[part], this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(ExactTime now)
    {
        space.Settle(this);
        RunStale(now);
        Performance = space.Performance;
    }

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
        race.Run(CollectionsMarshal.AsSpan(moves), random);
        bool branches = independent is not null && race.Winner.IsDelay && double.IsFinite(race.End.Time);
        nextMoves[part] = branches ? independent!.Branch(part, race.Winner.Id, this) : race.Winner.Id;
        return race.End;
    }
}
