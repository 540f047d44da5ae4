using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Solving.Running;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving;

/// <summary>Finds the B10 life, by solving ever longer missions if it lies past the horizon.</summary>
internal static class LateLife
{
    private const double Level = 0.9;

    // With a constant hazard the life is 0.105 of the mean. Most others bring it nearer.
    private const double ShareOfMttf = 0.15;
    private const double LeastGrowth = 2, MostGrowth = 16;
    private const int MostSolves = 12;

    public static Findings AddTo(Findings findings, SolveJob job, IReadOnlyList<Chain> chains)
    {
        SolveContext context = job.Context;
        if (Life.TimeTo(Level, findings.Survival!, context.Horizon) is double life)
            return findings with { B10Life = life };

        double reached = context.Horizon;
        string advice;
        try
        {
            if (Search(findings, job, chains, ref reached, out advice) is Bounded late)
                return findings with { B10Life = late.Value, ErrorOfLateLife = late.Error };
        }
        catch (ModelException e)
        {
            advice = $", and later {e.MarkedCause.TrimEnd('.')}";
        }
        string time = reached == context.Horizon ? "the horizon" : Invariant($"t = {reached:G3}");
        context.Measures.LeaveOut($"reliability is still above 0.9 at {time}{advice}", Measure.B10Life);
        return findings;
    }

    private static Bounded? Search(
        Findings findings, SolveJob job, IReadOnlyList<Chain> chains, ref double reached, out string advice)
    {
        SolveContext context = job.Context;
        advice = context.Policy.LateLifeAdvice;
        double failed = findings.Survival!(reached).Down;
        bool mayNeverFail = failed <= 0 && findings.Mttf is { Value: double.PositiveInfinity };

        // A profile's steps are phases that the budget does not see.
        FurtherWork? work = context.Policy.ForLateLife(
            chains.All(chain => chain.IsHomogeneous), isDoubtful: mayNeverFail || context.Model.VaryingDemand is not null);
        double size =
            Size(job.Runner.Runs, findings.StateCount) * (chains.Any(chain => chain.IsSemiMarkov) ? FurtherWork.OfDelays : 1);
        SolveOptions options = job.Options.ForInnerSolve() with { Measures = [Measure.Reliability] };
        double typical = findings.Mttf is { Value: < double.MaxValue and var mttf } ? ShareOfMttf * mttf : 0;
        for (int solves = 0; solves < MostSolves; solves++)
        {
            double horizon = Math.Max(typical, reached * Math.Clamp(ShareOfMttf / Math.Max(0, failed), LeastGrowth, MostGrowth));
            if (work?.TrySpend(chains, size, horizon) == false)
                return null;
            context.Report("B10 life, past the horizon");
            Solution longer = context.Model.Solve(options with { Horizon = horizon }, null, context.Cancellation);
            if (!longer.Has(Measure.Reliability) || longer.Status == SolveStatus.NotConverged)
            {
                advice = ", and a longer mission could not be solved";
                return null;
            }
            if (longer.TimeToReliability(Level) is double life
                && longer.ErrorOfLife(Level, life) is < double.MaxValue and var error)
                return new(life, error);
            (reached, failed) = (horizon, 1 - longer.Reliability(horizon));
        }
        advice = "";
        return null;
    }

    // The chains that reliability came from. Monte Carlo has solved none.
    private static double Size(List<ChainRun> runs, double stateCount) =>
        runs.Find(run => run.Problem.Key.Role == ChainRole.FirstFailure)?.Problem.Chain.StateCount
        ?? (runs.Count > 0 ? runs.Sum(run => run.Problem.Chain.StateCount) : stateCount);
}
