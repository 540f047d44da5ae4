using MssPinn.Reliability.Measures.Averages;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Lifetimes;
using MssPinn.Reliability.Measures.MonteCarlo;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.SingleChains;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Solving;

/// <summary>Decides which measures apply to a model, and has them found in the way that suits it.</summary>
internal static class Analysis
{
    public static Findings Run(SolveJob job)
    {
        SolveContext context = job.Context;
        double stateCount = JointChain.CountStates(context.Model);
        var plant = new Plant(context.Model);

        // A profile with too many steps is refused before any work.
        _ = plant.Profile?.StepBefore(context.Horizon);
        var listings = new Listings(plant, context.Measures, stateCount);
        Select(context.Model, context.Measures);
        if (context.Method.Simulates && context.Model.IsPlant)
            context.Measures.PassOver("Monte Carlo does not follow the combinations of components' states", Measure.FailureModes);
        listings.Select();
        LongRun.RequireConstantRates(context.Measures, plant.Chains, context.Horizon);
        List<FailureMode> modes = listings.Modes();
        if (context.Model.IsSemiMarkov && plant.ClockworkCopies > 1)
            context.Measures.LeaveOut(Plant.InStep, Measure.SteadyState, Measure.SteadyStateProbabilities);

        Findings findings = context.Method.Simulates ? SampledAnalysis.Run(context, plant, modes)
            : context.Model.HasDownStates ? ChainAnalysis.Run(context, plant.Chains[0], plant.DownStates(), modes)
            : PlantAnalysis.Run(context, plant);
        FailureFindings failures = findings.Failures with { Modes = modes };
        if (context.Model.IsPlant && context.Measures.Wants(Measure.FailureModes))
            failures = failures with { ByTime = PlantAnalysis.FailureModes(context, plant, modes) };
        findings = findings with { StateCount = stateCount, Failures = failures, SteadyStates = SteadyStates(context, plant) };

        findings = new LifetimeAnalysis(context, plant, findings).Run();
        findings = LongRunRewards.AddTo(findings, context, plant);
        return LateLife.AddTo(findings, job, plant.Chains);
    }

    private static (IReadOnlyList<string>, double[]) SteadyStates(SolveContext context, Plant plant)
    {
        const Measure Wanted = Measure.SteadyStateProbabilities;
        if (!context.Measures.Wants(Wanted))
            return default;
        context.Report("steady state");
        List<double[]?> limits = plant.Chains.ConvertAll(chain => LongRun.Of(context, chain, Wanted).Probabilities());
        if (limits.Contains(null))
        {
            LongRun.GiveUp(context, Wanted);
            return default;
        }
        Model model = context.Model;
        return model.IsPlant
            ? (JointChain.Names(model), JointChain.Probabilities(model, c => limits[plant.Units[plant.UnitOf[c]].Chain]!))
            : (model.Components[0].StateNames, limits[0]!);
    }

    private static void Select(Model model, MeasureSelection measures)
    {
        if (model.Structure is null)
            measures.PassOver("the model has no components", Measure.Components, Measure.Importance);
        if (model.Components[0].Rewards.Count == 0)
            measures.PassOver("the model has no costs or reward structures", Measure.Rewards);

        if (model.Structure is null && model.Components[0].Performance is null)
        {
            measures.LeaveOut(
                "the model does not say which states are up (see LoadOptions.Up)",
                [.. MeasureNames.OfDemand, .. MeasureNames.OfLevels]);
        }
        if (!model.HasDemand)
            measures.LeaveOut("the model has no demand", MeasureNames.OfDemand);
        if (model.VaryingDemand is not null)
            measures.PassOver("the demand varies, and with it the down states", Measure.FailureModes, Measure.TimeBeforeFailure);
        if (model.VaryingDemand is { Step: null })
            measures.LeaveOut("a random demand does not say when it changes, so failures have no times", MeasureNames.OfPassages);
        if (model.VaryingDemand is { Step: not null })
            measures.LeaveOut("the demand keeps changing with time", MeasureNames.OfLongRun);
        if (SafetyIntegrity.WhyNoHighDemandBand(model) is string unknownUnit)
            measures.LeaveOut(unknownUnit, Measure.SilHighDemand);
    }
}
