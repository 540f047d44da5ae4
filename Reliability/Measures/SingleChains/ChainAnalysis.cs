using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.SingleChains;

/// <summary>Finds the wanted measures of a system that is one chain, with as few solves as they allow.</summary>
internal static class ChainAnalysis
{
    public static void AddSteps(Plan plan, SolveContext context, Chain chain, bool[] down)
    {
        Measure[] ofHistory =
        [
            Measure.States, Measure.Availability, Measure.Unavailability, Measure.Rewards, .. MeasureNames.OfLevels,
            .. MeasureNames.OfMeans, .. MeasureNames.OfFailures,
        ];
        plan.Add(ofHistory, findings => WithHistory(findings, context, chain, down));
        plan.Add(MeasureNames.OfSurvival, findings => WithSurvival(findings, context, chain, down));
        plan.Add([Measure.SteadyState], findings => findings with { SteadyState = LongRun.Limit(context, chain, down) });
    }

    private static Findings WithHistory(Findings findings, SolveContext context, Chain chain, bool[] down)
    {
        var outputs = new ChainOutputs(context, context.Model.Components[0], chain, down);
        var history = new ChainHistory(context, outputs, context.Solve(ChainRole.States, chain, outputs.Readout));
        return findings with { History = history, Totals = history.Integrate(context), Rewards = history.Rewards(context) };
    }

    private static Findings WithSurvival(Findings findings, SolveContext context, Chain chain, bool[] down)
    {
        IReadOnlyList<FailureMode> modes = findings.Failures.Modes;
        Func<double, UpDown>? survival = null;
        Func<double, double[]>? byTime = null;
        if (findings.History is History history && FirstFailure.IsFinal(chain, down))
        {
            survival = time => history.Availability(time);
            byTime = !ModeAnalysis.Differ(modes, down) ? ModeAnalysis.FromSurvival(modes, survival)
                : context.Measures.Wants(Measure.States) ? ModeAnalysis.FromStates(modes, chain, down, history)
                : null;
        }
        Absorption? absorption = null;
        if (byTime is null)
        {
            absorption = FirstFailure.Split(chain, down, context.Horizon, [.. modes.Select(mode => mode.States)]);
            (Func<double, UpDown> solved, byTime) = ModeAnalysis.Solve(context, ChainRole.FirstFailure, absorption, modes);
            survival ??= solved;
        }
        FailureFindings failures = findings.Failures with { ByTime = byTime };
        return findings with { Survival = survival, Absorption = absorption, Failures = failures };
    }
}
