using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation.Guided.Ways;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>Finds the measures of failure by importance sampling, and leaves the others to plain simulation.</summary>
internal sealed class RareAnalysis(SolveContext context, Subject subject)
{
    private const string NotOfFailure = "importance sampling is for the measures of failure";

    /// <summary>Those that need more than the first failure.</summary>
    private static readonly Measure[] OfOutages =
    [
        Measure.Availability, Measure.Unavailability, .. MeasureNames.OfMeans, Measure.ExpectedFailures, Measure.TotalDeficiency,
    ];

    /// <summary>Those to which rare failures add little, so that a default solve still gives them.</summary>
    private static readonly Measure[] OfOrdinaryRunning =
        [Measure.ExpectedPerformance, Measure.Components, Measure.Crews, Measure.Spares, Measure.Rewards];

    private readonly MeasureSelection measures = context.Measures;
    private readonly SamplingOptions sampling = context.Sampling;

    private static Measure[] OfMission => [Measure.Reliability, Measure.Unreliability, .. OfOutages];

    /// <summary>Whether importance sampling gives a measure, or the one that it restates.</summary>
    public static bool Gives(Measure measure) =>
        (MeasureTraits.Of(measure).Basis ?? measure) is var basis
            && (OfMission.Contains(basis) || MeasureNames.OfLongRun.Contains(basis));

    /// <exception cref="ModelException">The model has no failure to look for.</exception>
    public void AddSteps(Plan plan)
    {
        if (!subject.Model.HasDemand)
        {
            throw subject.Model.Location.Error(
                "importance sampling estimates failures, and the model does not say when it has failed; "
                + (subject.Model.IsPlant ? "give it a 'demand'." : $"say which states are down with {Mention.Down}."));
        }
        Policy.CheckHistories(sampling.Samples);
        if (!subject.IsHomogeneous || subject.Profile is not null)
            HandOver("importance sampling gives it only if nothing varies with time", MeasureNames.OfLongRun);
        foreach (Measure other in MeasureNames.All.Where(measure => !Gives(measure) && measure != Measure.CutSets))
        {
            if (measures.WasRequested(other) || (sampling.IsLastResort && OfOrdinaryRunning.Contains(other)))
                measures.LackExactRoute(NotOfFailure, other);
            else
                measures.PassOver(Policy.OnRequest($"{NotOfFailure}, and plain simulation gives this", other), other);
        }
        plan.Add(findings => measures.WantsAny([.. OfMission, .. MeasureNames.OfLongRun]) ? Run(findings) : findings);
    }

    /// <summary>Leaves measures to plain simulation if they were named, and otherwise out.</summary>
    private void HandOver(string reason, params Measure[] handed)
    {
        measures.LackExactRoute(reason, Array.FindAll(handed, measures.WasRequested));
        measures.LeaveOut(reason, handed);
    }

    private Findings Run(Findings findings)
    {
        SampledMission.Conclude(context);
        var run = new GuidedRun(context, subject, measures.WantsAny([.. OfOutages, Measure.SteadyState]));
        if (run.Search.Ways.Length == 0)
            return WithoutFailure(findings, run);

        // Few episodes are down at any one instant, unless a failure is for good.
        foreach (Measure measure in (Measure[])[Measure.Availability, Measure.Unavailability])
        {
            if (run.Search.Recoveries.UsualRate > 0 && !measures.WasRequested(measure))
                measures.PassOver(Policy.OnRequest("importance sampling gives it", measure), measure);
        }
        RareLongRun? longRun = PlanLongRun(run);
        Quantity[] ofMission = TargetsOfMission(), ofLongRun = TargetsOf(longRun, sampling.Targets.Contains);
        bool isShared = longRun?.To == subject.Horizon;
        Quantity[] first = isShared ? [.. ofMission, .. ofLongRun] : ofMission;
        if (first.Length == 0 && isShared)
            first = TargetsOf(longRun, _ => true);
        if (first.Length > 0)
            run.Run(first, sampling.RelativeError);
        var estimates = new RareEstimates(run.Sample, subject.Horizon)
        {
            IsDoubted = run.IsDoubted,
            WorstShortfall = subject.WorstShortfall,
            StepsOfHistory = run.Work / Math.Max(1.0, run.Sample.Histories),
        };
        GuidedRun told = run;
        if (longRun is not null && !isShared)
        {
            run = new(context, subject.Until(longRun.To), measures.Wants(Measure.SteadyState));
            double error =
                ofLongRun.Length > 0 ? sampling.LongRunError : Math.Max(sampling.LongRunError, Policy.UnnamedLongRunError);
            if (run.Search.Ways.Length > 0)
                run.Run(ofLongRun.Length > 0 ? ofLongRun : TargetsOf(longRun, _ => true), error);
            told = first.Length > 0 ? told : run;
            estimates.Count = told.Sample.Histories;
        }
        findings = With(findings, estimates)
            with
        { Guide = GuideReport.Of(told, sampling.Guide.Training.Backend.Name, subject.Horizon) };
        if (run.IsDoubted)
            measures.LeaveOut("the guided histories cannot be trusted", MeasureNames.OfLongRun);
        return longRun is null ? findings : AddLongRun(findings, longRun, run.Sample, estimates);
    }

    private static Findings With(Findings findings, RareEstimates estimates) =>
        findings with { History = estimates, Survival = estimates.Survival, Totals = estimates.Totals, Samples = estimates };

    /// <summary>A probability near 1 is pursued through its complement, which is the one that has digits to give.</summary>
    private Quantity[] TargetsOfMission()
    {
        Quantity? Of(Measure measure) => (MeasureTraits.Of(measure).Basis ?? measure) switch
        {
            _ when !measures.Wants(measure) => null,
            Measure.Reliability or Measure.Unreliability => Quantity.FailedBy(subject.Horizon),
            Measure.Availability or Measure.Unavailability => Quantity.DownAt(subject.Horizon),
            Measure.MeanAvailability or Measure.MeanUnavailability or Measure.Sil => Quantity.DownShare(0, subject.Horizon),
            Measure.ExpectedFailures => Quantity.Failures,
            Measure.TotalDeficiency => Quantity.Deficiency,
            _ => null,
        };
        Quantity[] named = [.. sampling.Targets.Select(Of).OfType<Quantity>().DistinctBy(quantity => quantity.Key)];
        return named.Length > 0 ? named : [.. OfMission.Select(Of).OfType<Quantity>().Take(1)];
    }

    private Quantity[] TargetsOf(RareLongRun? longRun, Func<Measure, bool> isTarget) => longRun is null ? [] :
    [
        .. MeasureNames.OfLongRun.Where(measure => measures.Wants(measure) && isTarget(measure))
            .Select(measure => measure == Measure.Mttf ? longRun.Failures : longRun.DownShare),
    ];

    private RareLongRun? PlanLongRun(GuidedRun run)
    {
        if (!measures.WantsAny(MeasureNames.OfLongRun))
            return null;

        // A queue takes a while to fill, however quickly one place in it empties.
        Recoveries recoveries = run.Search.Recoveries;
        double filling = run.Search.Ways[0].Needs.Where(need => !recoveries.Lasts(need.Feature))
            .Select(need => need.Amount / recoveries.RateOf(need.Feature) / 2).DefaultIfEmpty().Max();
        var longRun = RareLongRun.Of(subject, Math.Max(recoveries.SettlingTime, filling));
        (bool failsSooner, bool isTooLong) = longRun.Try(context, subject);
        if (failsSooner)
            measures.LackExactRoute("failure is not rare over the system's whole life", MeasureNames.OfLongRun);
        else if (isTooLong)
            HandOver("some parts change too slowly beside the others for a simulation to settle", MeasureNames.OfLongRun);
        return failsSooner || isTooLong ? null : longRun;
    }

    private Findings AddLongRun(Findings findings, RareLongRun longRun, OutageSample sample, RareEstimates estimates)
    {
        foreach (Measure measure in MeasureNames.OfLongRun.Where(measures.Wants))
        {
            if (longRun.HasSettled(sample, ofFailures: measure == Measure.Mttf))
                continue;
            string reason = Invariant($"the simulation does not show that the system has settled by t = {longRun.From:G3}");
            measures.LeaveOut($"{reason}; try a longer {Mention.Horizon}", measure);
            if (sampling.Targets.Contains(measure))
                context.Log.Record(SolveStatus.NotConverged);
        }
        if (measures.Wants(Measure.Mttf))
        {
            (double mttf, estimates.Mttf) = longRun.Mttf(sample);
            findings = findings with { Mttf = new(mttf, 0) };
        }
        if (!measures.Wants(Measure.SteadyState))
            return findings;
        Estimate down = sample.Mean(longRun.DownShare.Of);
        estimates.SteadyUnavailability = down.Interval;
        return findings with { SteadyState = new(1 - down.Mean, down.Mean) };
    }

    private Findings WithoutFailure(Findings findings, GuidedRun run)
    {
        if (CannotFail.IsProven(subject, run.Mission.Highest, context.Cancellation))
        {
            context.Log.Note("The system cannot fail: it meets the demand in every state that it can reach.");
            return With(findings, new(new(), subject.Horizon))
                with
            { Mttf = new(double.PositiveInfinity, 0), SteadyState = new(1, 0) };
        }
        context.Log.Record(SolveStatus.NotConverged);
        context.Log.Note(
            "No way to fail was found, though faults were forced at random. The system may be unable to fail, but that is not "
            + "proven, so the estimates of 0 have no upper limit.");
        measures.LeaveOut("no way to fail was found", MeasureNames.OfLongRun);
        return With(findings, new(new(), subject.Horizon) { IsDoubted = true, WorstShortfall = subject.WorstShortfall });
    }
}
