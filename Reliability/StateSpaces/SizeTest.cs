using MssPinn.Engine.Sampling;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>
/// Shows that a space has more than some number of states, without listing them. It is the birthday problem: however m
/// independent walks spread over N states, about m²/2N or more of them end where an earlier one did. Far fewer rule N out.
/// </summary>
internal sealed class SizeTest(StateSpace space, CancellationToken cancellation) : IChance
{
    // The logarithm of the odds against so few repeats, had there been no more states: ten billion to one.
    private const double Evidence = 23;

    // The test ends when so many repeats are due, by when it has told apart sizes that differ by a factor of two.
    private const double MostDue = 200;
    private const int LongestWalk = 48, ShortestWalk = 8;

    private readonly SeededRandom random = new(0);
    private readonly List<Move> moves = [];

    /// <returns>False where it cannot tell, as for a long queue, whose far end no short walk reaches.</returns>
    public bool Exceeds(int states)
    {
        if (space.Variables.Sum(range => Math.Log((double)range.High - range.Low + 1)) <= Math.Log(states))
            return false;
        try
        {
            // Where nothing is repaired, long walks all end in one state, and those of half the length spread the most.
            int half = Math.Max(ShortestWalk, space.Variables.Length / 2);
            return Exceeds(states, LongestWalk) || (half < LongestWalk && Exceeds(states, half));
        }
        catch (ModelException)
        {
            // Exploring finds the fault that is nearest to the start.
            return false;
        }
    }

    public int Pick(ReadOnlySpan<double> probabilities)
    {
        while (true)
        {
            if (random.Next(probabilities.Length) is int outcome && probabilities[outcome] > 0)
                return outcome;
        }
    }

    private bool Exceeds(int states, int length)
    {
        var ends = new HashSet<ulong>();
        double due = 0;
        for (int repeats = 0; due < MostDue && repeats < Evidence + (due / 2);)
        {
            cancellation.ThrowIfCancellationRequested();
            due += (double)ends.Count / states;
            repeats += ends.Add(Walk(length)) ? 0 : 1;

            // Chernoff's bound.
            if (repeats < due && due - repeats + (repeats == 0 ? 0 : repeats * Math.Log(repeats / due)) > Evidence)
                return true;
        }
        return false;
    }

    // All moves are equally likely, whatever their rates, so that a walk goes far from the usual states.
    private ulong Walk(int length)
    {
        space.Start(this);
        space.Settle(this);
        for (int steps = 0, misses = 0; steps < length && misses < 4 * space.PartCount; misses++)
        {
            int part = random.Next(space.PartCount);
            moves.Clear();
            space.ListMoves(part, moves);
            if (moves.Count == 0 || moves[random.Next(moves.Count)] is not { Weight: > 0 } move)
                continue;
            space.Take(part, move.Id, this);
            space.Settle(this);
            steps++;
            misses = 0;
        }
        space.Commit();
        ulong hash = 0;
        foreach (int value in space.Values)
            hash = SeededRandom.Hash(hash, value);
        return hash;
    }
}
