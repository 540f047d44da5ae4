using MssPinn.Reliability.Measures.Averages;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Lifetimes;
using MssPinn.Reliability.Measures.MonteCarlo;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.SingleChains;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Solving;

/// <summary>
/// Decides what a solve gives and by which routes, before any chain is solved. After that, a measure is lost only where its own
/// work shows that it cannot be had.
/// </summary>
internal static class Planner
{
    public static Plan Make(SolveJob job)
    {
        SolveContext context = job.Context;
        double stateCount = JointChain.CountStates(context.Model);
        var plant = new Plant(context.Model);

        // A profile with too many steps is refused before any work.
        _ = plant.Profile?.StepBefore(context.Horizon);
        List<FailureMode> modes = new Applicability(context, plant, stateCount).Select();
        var plan = new Plan(context.Measures, new Findings { StateCount = stateCount, Failures = new() { Modes = modes } });

        // The mission.
        if (context.Method.Simulates)
            plan.Add(findings => SampledAnalysis.AddTo(findings, context, plant));
        else if (context.Model.HasDownStates)
            ChainAnalysis.AddSteps(plan, context, plant.Chains[0], plant.DownStates());
        else
            PlantAnalysis.AddSteps(plan, context, plant);

        // All time, which is the same for every method.
        plan.Add([Measure.SteadyStateProbabilities], findings => findings with { SteadyStates = SteadyStates(context, plant) });
        plan.Add(findings => new LifetimeAnalysis(context, plant, findings).Run());
        plan.Add(findings => findings with { LongRunRewards = LongRunRewards.Of(context, plant) });
        plan.Add([Measure.B10Life], findings => LateLife.AddTo(findings, job, plant.Chains));
        return plan;
    }

    private static (IReadOnlyList<string>, double[]) SteadyStates(SolveContext context, Plant plant)
    {
        const Measure Wanted = Measure.SteadyStateProbabilities;
        context.Report("steady state");
        List<double[]?> limits =
            plant.Chains.ConvertAll(chain => LongRun.Of(context, chain, context.Policy.EffortFor(Wanted)).Probabilities());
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
}
