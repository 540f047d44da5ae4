using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Simulation;

// Moves that are tried and taken back, which leaves the history as it would have been.
internal sealed partial class Walker
{
    private readonly Chance trial = new();

    /// <summary>The rate of one part's moves, and an unbiased estimate of the rate at which they fail the system.</summary>
    public (double Exit, double Failure) TryMoves(int part, double time)
    {
        double exit = 0, failure = 0;
        moves.Clear();
        space.ListMoves(part, moves);
        foreach (Move move in moves)
        {
            double rate = !(move.Weight > 0) ? 0
                : move.IsDelay ? HazardOf(part, move.Id, time)
                : move.Term == 0 ? move.Weight
                : FailureFlow.Of(space.Rates[move.Term], time, move.Weight);
            exit += rate;
            failure += rate > 0 && Fails(part, move.Id) ? rate : 0;
        }
        return (exit, failure);
    }

    private bool Fails(int part, int move)
    {
        // The draws go with the stay, so that they do not depend on the times at which it is looked at.
        trial.Random.Reset(~key + BitConverter.DoubleToInt64Bits(NextJump.Time), ((long)part << 32) + move);
        space.Commit();
        space.Take(part, move, trial);
        space.Settle(trial);
        bool fails = !Demand.IsMetBy(space.Performance);
        space.Undo();

        // Settling again moves nothing, but has the space catch up now, and not mark parts as stale at the next jump.
        space.Settle(trial);
        space.Commit();
        return fails;
    }
}
