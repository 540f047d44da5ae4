using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>Finds the wanted measures by simulation.</summary>
internal static class SampledAnalysis
{
    /// <summary>Simulates the mission of independent chains. What looks past the horizon is exact wherever it can be.</summary>
    public static Findings AddTo(Findings findings, SolveContext context, Plant plant)
    {
        MeasureSelection measures = context.Measures;
        bool isChain = plant.Model.HasDownStates;
        var subject = new IndependentSubject(plant, context.Horizon);
        PlantOutage? traced =
            measures.Wants(Measure.Importance) ? PlantOutage.TryCompile(plant, true, context.Cancellation) : null;
        PlantOutage? outage = isChain ? null : traced ?? PlantPrograms.Outage(context, plant, Measure.SteadyState);
        findings = SampledMission.AddTo(findings, context, subject, traced);

        int limit = isChain ? 0 : context.Policy.JointStatesForMttf(plant);
        Chain? joint = limit > 0 ? LumpedChain.TryBuild(plant, context.Horizon, limit, context.Cancellation) : null;
        if (limit > 0 && joint is null)
            findings = AddLives(findings, context, subject, findings.Samples!.Count, Measure.Mttf);
        findings = findings with
        {
            Absorption = joint is null ? null : new(joint),
            SteadyState = isChain
                ? LongRun.Limit(context, plant.Chains[0], plant.DownStates())
                : PlantAnalysis.SteadyState(context, plant, outage),
        };
        bool hasExactMttf = measures.Wants(Measure.Mttf) && findings.Samples!.Interval(Measure.Mttf, 0) is null;
        if (measures.Wants(Measure.SteadyState) || hasExactMttf)
            context.Log.Note("Long-run measures without an interval are computed exactly, not sampled.");
        return findings;
    }

    /// <summary>Simulates every measure, for a model that has no chains to solve.</summary>
    public static void AddSteps(Plan plan, SolveContext context, Subject subject)
    {
        MeasureSelection measures = context.Measures;
        plan.Add(findings =>
        {
            SampledMission.Conclude(context);
            return findings with { Samples = new Estimates(subject, null) };
        });
        plan.Add(
            [.. MeasureNames.All.Except(MeasureNames.OfAllTime)],
            findings => SampledMission.AddTo(findings, context, subject, null));
        plan.Add([Measure.Mttf, Measure.B10Life], findings =>
        {
            double? life = measures.Wants(Measure.B10Life) ? Life.TimeTo(0.9, findings.Survival!, context.Horizon) : null;
            Measure[] late =
                Array.FindAll<Measure>(life is null ? [Measure.Mttf, Measure.B10Life] : [Measure.Mttf], measures.Wants);
            int count = context.Sampling.Samples ?? Policy.LivesByDefault;
            return AddLives(findings with { B10Life = life ?? 0 }, context, subject, count, late);
        });
        plan.Add(findings => measures.Wants(Measure.SteadyState) || measures.Wants(MeasurePart.LongRun)
            ? AddLongRun(findings, context, subject)
            : findings);
    }

    private static Findings AddLives(Findings findings, SolveContext context, Subject subject, int count, params Measure[] served)
    {
        if (served.Length == 0 || SampledLives.Draw(context, subject, count, served) is not SampledLives lives)
            return findings;
        bool isFinite = lives.Interval is not null, givesLife = isFinite && served.Contains(Measure.B10Life);
        findings = findings with { Samples = (Estimates)findings.Samples! with { Lives = lives, HasLateLife = givesLife } };
        if (served.Contains(Measure.Mttf))
        {
            findings = findings with { Mttf = new(isFinite ? lives.Mean : LongRun.Infinite(context), 0) };
            if (isFinite)
                context.Log.Note(Invariant($"MTTF is the mean of {lives.Count:N0} histories, each followed until it failed."));
        }
        if (givesLife && lives.B10Life is var (life, interval))
            return findings with { B10Life = life, ErrorOfLateLife = interval.ReachFrom(life) };
        if (served.Contains(Measure.B10Life))
            context.Measures.LeaveOut("reliability is still above 0.9 at the horizon, and may stay so", Measure.B10Life);
        return findings;
    }

    private static Findings AddLongRun(Findings findings, SolveContext context, Subject subject)
    {
        var longRun = new SampledLongRun(context, subject);
        return !longRun.Run() ? findings : findings with
        {
            SteadyState = new(1 - longRun.Unavailability, longRun.Unavailability),
            LongRunRewards = longRun.Rewards,
            Samples = (Estimates)findings.Samples! with { LongRun = longRun },
        };
    }
}
