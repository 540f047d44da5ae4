using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Enclosures;
using static System.FormattableString;

namespace MssPinn.Reliability.Chains;

/// <summary>Cuts a mission into phases, and checks the rates on the way.</summary>
internal static class PhasePlan
{
    /// <param name="chain">The chain.</param>
    /// <param name="horizon">The mission time.</param>
    /// <param name="divide">Cuts a stretch between events and jumps, on which rates vary, at their kinks.</param>
    public static List<Phase> Build(Chain chain, double horizon, Func<Phase, List<Phase>> divide)
    {
        var phases = new List<Phase>();
        Queue<(double Time, ChainEvent[] Alone)> schedule = Schedule(chain, horizon);
        double start = 0;
        foreach (double piecesEnd in PieceEnds(chain, horizon))
        {
            Generator generator = GeneratorOver(chain, start, piecesEnd);
            while (start < piecesEnd)
            {
                ChainEvent[] events = [];
                while (schedule.TryPeek(out var due) && due.Time <= start)
                    events = schedule.Dequeue().Alone is var alone && events.Length == 0 ? alone : [.. events, .. alone];
                double end = schedule.TryPeek(out var next) ? Math.Min(next.Time, piecesEnd) : piecesEnd;
                var stretch = new Phase(start, generator, events, [end], IsSingularAtStart: false);
                if (generator.IsConstant)
                    phases.Add(stretch);
                else
                    phases.AddRange(divide(stretch));
                start = end;
            }
        }
        return phases;
    }

    private static Queue<(double Time, ChainEvent[] Alone)> Schedule(Chain chain, double horizon)
    {
        var due = new Queue<(double Time, ChainEvent[] Alone)>();
        foreach (ChainEvent happening in chain.Events)
        {
            // One list serves every phase that starts with this event alone.
            ChainEvent[] alone = [happening];
            foreach (double time in happening.TimesBefore(horizon))
                due.Enqueue((time, alone));
        }

        // The sort is stable, so events at one instant happen in the model's order.
        return chain.Events.Count > 1 ? new(due.OrderBy(entry => entry.Time)) : due;
    }

    private static List<double> PieceEnds(Chain chain, double horizon)
    {
        List<double> ends = [horizon];
        foreach (RateTerm term in chain.Terms)
        {
            foreach (RatePiece piece in term.Rate.Pieces)
            {
                if (piece.Until > 0 && piece.Until < horizon)
                    ends.Add(piece.Until);
            }
        }
        return ends.Count == 1 ? ends : [.. new SortedSet<double>(ends)];
    }

    private static Generator GeneratorOver(Chain chain, double start, double end)
    {
        var constant = new List<(double, RateMatrix)>();
        var varying = new List<RateTerm>();
        foreach (RateTerm term in chain.Terms)
        {
            Expression formula = term.Rate.FormulaAt(end);
            if (!formula.DependsOnTime)
            {
                constant.Add((formula.At(end), term.Weights));
                continue;
            }
            RateCheck.Verify(term.Rate, start, end);
            if (term.Weights.EntryCount > 0)
                varying.Add(term with { Rate = term.Rate with { Pieces = [new(double.PositiveInfinity, formula)] } });
        }

        var generator = new Generator(RateMatrix.Sum(chain.StateCount, constant), varying);
        if (!double.IsFinite(generator.ExitRateBound(end) * end))
            throw new ModelException(Invariant($"the rates out of a state, times the mission time {end}, overflow a double."));
        return generator;
    }
}
