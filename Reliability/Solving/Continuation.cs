using MssPinn.Reliability.Measures.Context;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving;

/// <summary>Answers past the horizon for methods that cannot extrapolate, by solving a longer mission.</summary>
internal sealed class Continuation(Solution solution)
{
    private readonly Dictionary<double, Solution> byHorizon = [];
    private Solution? prepared;

    public bool IsNeededAt(double time) =>
        solution.IsExtrapolation(time) && solution.Runs is not [{ Trajectory.Extrapolates: true }, ..];

    /// <summary>Solves up to the last of the times named in the options, as a part of the solve itself.</summary>
    /// <returns>The longer solution, if one was needed.</returns>
    public Solution? Prepare(SolveContext context)
    {
        double last = 0;
        foreach (double time in solution.Options.Times ?? [])
            last = Math.Max(last, time);
        if (!IsNeededAt(last) || PointwiseMeasures() is [])
            return null;

        prepared = SolveUntil(last, context.Progress, context.Cancellation);

        // A longer simulation draws as many histories as this one, and has no target of its own.
        context.Log.Record(prepared.HasEstimates ? SolveStatus.Converged : prepared.Status);
        if (prepared.Status == SolveStatus.NotConverged)
            context.Log.Note(
                Invariant($"The further solve to t = {last} did not converge. {string.Join(" ", prepared.MarkedNotes)}"));
        foreach (Measure measure in PointwiseMeasures())
        {
            if (prepared.MarkedWhyNot(measure) is string reason)
                context.Measures.LeaveOut(Invariant($"up to t = {last}, {reason}"), measure);
        }
        return prepared;
    }

    /// <exception cref="ModelException">
    /// The model is not valid up to that time, or the further solve did not converge.
    /// </exception>
    public Solution Reaching(double time)
    {
        if (prepared is not null && !prepared.IsExtrapolation(time))
            return prepared;

        // Doubling keeps a sweep over times to a few solves, and makes each answer independent of earlier questions.
        double horizon = solution.Horizon;
        while (horizon < time)
            horizon *= 2;
        Solution further;
        try
        {
            further = Cached(horizon);
        }
        catch (ModelException) when (horizon > time)
        {
            // A rate may be valid up to the time, but not up to the doubled horizon.
            further = Cached(time);
        }
        return further.Status != SolveStatus.NotConverged || solution.Status == SolveStatus.NotConverged
            ? further
            : throw new ModelException(
                Invariant($"the solve to t = {time} did not converge. {string.Join(" ", further.MarkedNotes)}"));
    }

    private Solution Cached(double horizon)
    {
        lock (byHorizon)
        {
            if (!byHorizon.TryGetValue(horizon, out Solution? further))
                byHorizon[horizon] = further = SolveUntil(horizon, null, CancellationToken.None);
            return further;
        }
    }

    private Solution SolveUntil(double horizon, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        double[] times = [.. (solution.Options.Times ?? []).Where(time => time > solution.Horizon && time <= horizon)];
        SolveOptions options =
            solution.Options.Asking(PointwiseMeasures(), _ => false) with { Horizon = horizon, Times = times };
        options = options with { MaySimulate = false };
        if (solution.Samples is { Count: int count })
            options = options.WithHistories(count);
        return solution.Model.Solve(options, progress, cancellation);
    }

    private Measure[] PointwiseMeasures() =>
        MeasureTraits.Where(m => m.VariesWithTime && solution.Has(m.Measure) && solution.SourceOf(m.Measure) == solution);
}
