using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>Tries to prove that a system meets its demand for ever.</summary>
internal static class CannotFail
{
    /// <summary>In successors, and in the numbers of all the states that are kept.</summary>
    private const int MostSteps = 1_000_000, MostValues = 10_000_000;

    /// <summary>
    /// True if the structure's lowest value is enough, or if the states are few and each has been seen to be up.
    /// </summary>
    public static bool IsProven(Subject subject, Demand demand, CancellationToken cancellation)
    {
        if (subject.Plant is not null && demand.IsMetBy(subject.Range.Low))
            return true;
        StateSpace space = subject.NewWalker().Space;
        var seen = new HashSet<int[]>(new SameItems<int>());
        var waiting = new Stack<int[]>();
        var script = new Script();
        List<Move> moves = [];
        int steps = 0;
        bool AllMeet(Action step)
        {
            for (int[]? ranks = []; ranks is not null; ranks = script.Next())
            {
                script.Replay(ranks);
                step();
                space.Settle(script);
                bool isSpent = ++steps > MostSteps || (long)seen.Count * space.Values.Length > MostValues;
                if (isSpent || !demand.IsMetBy(space.Performance))
                    return false;
                if (!seen.Contains(space.Values) && (int[])[.. space.Values] is var state && seen.Add(state))
                    waiting.Push(state);
                space.Undo();
            }
            return true;
        }

        bool holds = AllMeet(() => space.Start(script));

        // An event past the horizon is not in the schedule, so it cannot be ruled out.
        holds &= subject.Model.Components.All(component => component.Events.Count == 0);
        while (holds && waiting.TryPop(out int[]? state))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int variable = 0; variable < state.Length; variable++)
                space.Set(variable, state[variable]);
            space.Commit();
            for (int part = 0; part < space.PartCount && holds; part++)
            {
                moves.Clear();
                space.ListMoves(part, moves);
                holds = moves.TrueForAll(move => !(move.Weight > 0) || AllMeet(() => space.Take(part, move.Id, script)));
            }
        }
        return holds;
    }
}
