using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Measures.SingleChains;

/// <summary>Finds the wanted measures of a system that is one chain, with as few solves as they allow.</summary>
internal static class ChainAnalysis
{
    public static Findings Run(SolveContext context, Chain chain, bool[] down, IReadOnlyList<FailureMode> modes)
    {
        MeasureSelection measures = context.Measures;
        Component component = context.Model.Components[0];
        var findings = new Findings();

        if (measures.WantsAny(Measure.States, Measure.Availability, Measure.Unavailability, Measure.Rewards)
            || measures.WantsAny([.. MeasureNames.OfLevels, .. MeasureNames.OfMeans, .. MeasureNames.OfFailures]))
        {
            var outputs = new ChainOutputs(context, component, chain, down);
            var history = new ChainHistory(context, outputs, context.Solve(ChainRole.States, chain, outputs.Readout));
            findings = new() { History = history, Totals = history.Integrate(context), Rewards = history.Rewards(context) };
        }

        if (measures.WantsAny(MeasureNames.OfSurvival))
            findings = WithSurvival(findings, context, chain, down, modes);
        return findings with { SteadyState = LongRun.Limit(context, chain, down) };
    }

    private static Findings WithSurvival(
        Findings findings, SolveContext context, Chain chain, bool[] down, IReadOnlyList<FailureMode> modes)
    {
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
        return findings with { Survival = survival, Absorption = absorption, Failures = new() { ByTime = byTime } };
    }
}
