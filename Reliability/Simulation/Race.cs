using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation;

/// <summary>How much of its work the clock of a part's delay has done.</summary>
internal readonly struct DelayAge(int part, int move, double age)
{
    public int Part { get; init; } = part;
    public int Move { get; init; } = move;
    public double Age { get; init; } = age;
}

/// <summary>
/// The race among one part's moves. Each delay is drawn once, as work that its clock then does at the speed of the moment. The
/// constant rates share one clock of that kind, whose work is exponential (Gibson and Bruck's next reaction method).
/// </summary>
/// <param name="laws">Those of the space's delays.</param>
/// <param name="hazardOf">Draws the arrivals of one of the space's varying rates.</param>
internal sealed class Race(List<DelayLaw> laws, Func<int, Hazard> hazardOf)
{
    private const double Undrawn = double.NaN;

    private Clock[] clocks = new Clock[laws.Count > 0 ? 1 : 0];
    private int clockCount;
    private ExactTime since;
    private double rate, work, point, firstAge;
    private bool hasEnded;

    public static ExactTime Never => new(double.PositiveInfinity);

    public ExactTime End { get; private set; }

    public Move Winner { get; private set; }

    /// <summary>Whether a fixed delay wins, so that other things may happen at the same instant.</summary>
    public bool EndsOnTime { get; private set; }

    private ReadOnlySpan<DelayLaw> Laws => CollectionsMarshal.AsSpan(laws);

    /// <summary>The rate at which a delay ends at a time, if nothing changes before it. A fixed delay has none.</summary>
    public double HazardOf(int move, double time)
    {
        Clock clock = clocks[Find(move, 0)];
        DelayLaw law = laws[clock.Law];
        double past = clock.Age + (clock.Speed * (time - since.Time)) - law.Onset;
        return clock.Speed * (past == 0 ? law.FirstHazard : law.Density(past, -law.LogSurvival(past)));
    }

    /// <summary>Adds the age of each delay at a time, if nothing changes before it.</summary>
    public void ListAges(int part, double time, List<DelayAge> ages)
    {
        foreach (ref readonly Clock clock in clocks.AsSpan(0, clockCount))
            ages.Add(new(part, clock.Move, clock.Age + (clock.Speed * Math.Max(0, time - since.Time))));
    }

    /// <summary>Begins a history, in a stay that has already lasted to an age.</summary>
    public void Start(double age)
    {
        hasEnded = false;
        Restart(default);
        firstAge = age;
    }

    /// <summary>Begins a new stay. After a move of its own, that begins exactly when the move was due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restart(ExactTime now)
    {
        since = hasEnded ? End : now;
        clockCount = 0;
        firstAge = rate = 0;
        work = point = Undrawn;
    }

    /// <summary>Lets the clocks run on at their speeds.</summary>
    public void Advance(ExactTime now)
    {
        double elapsed = Math.Max(0, now.Since(since));
        since = now;
        firstAge = 0;
        work = Math.Max(0, work - (rate * elapsed));
        foreach (ref Clock clock in clocks.AsSpan(0, clockCount))
        {
            clock.Left = Math.Max(0, clock.Left - (clock.Speed * elapsed));
            clock.Age += clock.Speed * elapsed;
        }
    }

    /// <summary>Uses up what was drawn for the winner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish()
    {
        hasEnded = true;
        if (Winner.IsDelay && clockCount == 1)
            clockCount = 0;
        else if (Winner.IsDelay)
            clocks[Find(Winner.Id, 0)] = clocks[--clockCount];
        else
            work = point = Undrawn;
    }

    /// <summary>Finds which of the present moves comes first, and when.</summary>
    public void Run(ReadOnlySpan<Move> moves, SeededRandom random)
    {
        hasEnded = EndsOnTime = false;
        rate = 0;
        bool anyVaries = false, anyWaits = false;
        foreach (ref readonly Move move in moves)
        {
            if (move.IsDelay)
                anyWaits = true;
            else if (move.Term == 0)
                rate += move.Weight;
            else
                anyVaries = true;
        }
        if (rate > 0 && double.IsNaN(work))
            work = -Math.Log(random.NextDouble());
        End = rate > 0 ? since.Plus(work / rate) : Never;
        if (!(anyVaries && RunVarying(moves, random)) && double.IsFinite(End.Time))
            Choose(moves, 0, rate, random);
        if (anyWaits)
            RunDelays(moves, random);
        else
            clockCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunDelays(ReadOnlySpan<Move> moves, SeededRandom random)
    {
        // Waits are compared, not times, which could not tell the shortest waits apart.
        double shortest = double.IsFinite(End.Time) ? End.Since(since) : double.PositiveInfinity;
        int listed = 0, best = -1;
        for (int i = 0; i < moves.Length; i++)
        {
            if (!moves[i].IsDelay)
                continue;
            double left = WorkLeft(moves[i], listed++, random), speed = moves[i].Weight;
            double wait = speed == 1 ? left : left / speed;
            best = wait < shortest ? i : best;
            shortest = wait < shortest ? wait : shortest;
        }
        clockCount = listed;
        if (best < 0)
            return;
        Winner = moves[best];
        End = since.Plus(shortest);
        EndsOnTime = Laws[moves[best].Delay].IsFixed;
    }

    /// <returns>Whether a varying rate comes before the constant ones.</returns>
    private bool RunVarying(ReadOnlySpan<Move> moves, SeededRandom random)
    {
        ReadOnlySpan<Move> winners = [];
        double total = 0;
        for (int first = 0, end = 0; first < moves.Length; first = end)
        {
            // Moves that follow each other with one rate share its arrivals.
            double weight = 0;
            for (; end < moves.Length && moves[end].Term == moves[first].Term; end++)
                weight += moves[end].Weight;
            if (moves[first].Term == 0 || !(weight > 0))
                continue;
            ExactTime arrival = ExactTime.Of(hazardOf(moves[first].Term).Next(since.Instant, weight, random));
            if (arrival.IsBefore(End))
            {
                End = arrival;
                winners = moves[first..end];
                total = weight;
            }
        }
        if (total > 0)
            Choose(winners, winners[0].Term, total, random);
        return total > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Choose(ReadOnlySpan<Move> moves, int term, double total, SeededRandom random)
    {
        point = double.IsNaN(point) ? random.NextDouble() : point;
        double place = point * total;
        foreach (ref readonly Move move in moves)
        {
            if (move.IsDelay || move.Term != term || move.Weight == 0)
                continue;
            Winner = move;
            if ((place -= move.Weight) <= 0)
                return;
        }
    }

    // Brings a delay's clock to its place among those listed so far, or starts one there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WorkLeft(in Move move, int place, SeededRandom random)
    {
        int found = Find(move.Id, place);
        if (found == clockCount)
        {
            if (clockCount == clocks.Length)
                Array.Resize(ref clocks, (2 * clockCount) + 1);
            double left = Laws[move.Delay].Draw(random, firstAge);
            clocks[clockCount++] = new() { Move = move.Id, Law = move.Delay, Left = left, Age = firstAge };
        }
        if (found != place)
            (clocks[place], clocks[found]) = (clocks[found], clocks[place]);
        clocks[place].Speed = move.Weight;
        return clocks[place].Left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int move, int from)
    {
        while (from < clockCount && clocks[from].Move != move)
            from++;
        return from;
    }

    private struct Clock
    {
        public int Move, Law;
        public double Left, Age, Speed;
    }
}
