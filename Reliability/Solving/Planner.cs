using MssPinn.Reliability.Measures.Averages;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Cuts;
using MssPinn.Reliability.Measures.Lifetimes;
using MssPinn.Reliability.Measures.MonteCarlo;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.SingleChains;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Dependence;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Trees;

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
        if (TryPlant(context, out string? obstacle) is not Plant plant)
            return new(context.Measures, new()) { Obstacle = $"{obstacle}; there is no exact solution, and {Policy.Estimates}" };
        double stateCount = Combinations.CountStates(context.Model, plant.Groups);

        // A profile with too many steps is refused before any work.
        _ = plant.Profile?.StepBefore(context.Horizon);
        List<FailureMode> modes = new Applicability(context, plant, stateCount).Select();
        var known = new Findings { StateCount = stateCount, Groups = plant.Groups, Failures = new() { Modes = modes } };
        var plan = new Plan(context.Measures, known);

        // The mission.
        if (context.Method.Simulates)
            plan.Add(findings => SampledAnalysis.AddTo(findings, context, plant));
        else if (context.Model.HasDownStates)
            ChainAnalysis.AddSteps(plan, context, plant.Chains[0], plant.DownStates());
        else
            PlantAnalysis.AddSteps(plan, context, plant);
        if (plan.Obstacle is not null)
            return plan;
        CutSetAnalysis.AddStep(plan, context, plant);

        // All time, which is the same for every method.
        plan.Add([Measure.SteadyStateProbabilities], findings => findings with { SteadyStates = SteadyStates(context, plant) });
        plan.Add(findings => new LifetimeAnalysis(context, plant, findings).Run());
        plan.Add(findings => findings with { LongRunRewards = LongRunRewards.Of(context, plant) });
        plan.Add([Measure.B10Life], findings => LateLife.AddTo(findings, job, plant.Chains));
        return plan;
    }

    /// <summary>The plant with a chain for each of its groups. If one can have none, the obstacle says why.</summary>
    public static Plant? TryPlant(SolveContext context, out string? obstacle)
    {
        obstacle = null;
        if (!context.Model.HasDependence)
            return new Plant(context.Model);
        context.Report("building the chains of the groups");
        List<ComponentGroup>? groups = context.Model.Modules is { } modules
            ? ModuleChains.TryBuild(modules, context.Policy.GroupStates, out obstacle, context.Cancellation)
            : GroupChains.TryBuild(
                new PlantRules(context.Model), context.Horizon, context.Policy.GroupStates, out obstacle, context.Cancellation);
        return groups is null ? null : new Plant(context.Model, groups: groups);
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
        if (!context.Model.IsPlant)
            return (context.Model.Components[0].StateNames, limits[0]!);
        var combinations = new Combinations(plant);
        return (combinations.Names, combinations.Probabilities(unit => limits[unit.Chain]!));
    }
}
