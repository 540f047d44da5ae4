using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Plans and finds the measures of independent components, with a joint chain only for those that need one.</summary>
internal static class PlantAnalysis
{
    public static void AddSteps(Plan plan, SolveContext context, Plant plant)
    {
        MeasureSelection measures = context.Measures;
        bool isFinal = IsFinal(plant);
        Measure[] needOutage =
        [
            Measure.Availability, Measure.Unavailability, Measure.Importance, .. MeasureNames.OfMeans, .. MeasureNames.OfFailures,
            .. isFinal ? MeasureNames.OfSurvival : [], .. PlantPrograms.RewardsIfPriced(plant.Model.DowntimeCost),
        ];
        bool needsAvailability = measures.WantsAny(Measure.Availability, Measure.Unavailability)
            || (measures.IsSimulatedIfLacking && measures.WantsAny([.. needOutage, Measure.SteadyState]));
        PlantOutage? outage = PlantPrograms.Outage(context, plant, [.. needOutage, Measure.SteadyState]);
        if (outage is null && needsAvailability)
        {
            plan.Obstacle = Policy.TooManyLevelsIn(plant.Model);
            return;
        }
        Crossings? crossings = CrossingsOf(plan, context, plant);
        Measure[] needLevels = plant.Structure.IsLinear ? [Measure.Levels, .. MeasureNames.OfDeficiency] : MeasureNames.OfLevels;
        PlantLevels? levels =
            PlantPrograms.Levels(context, plant, [.. needLevels, .. PlantPrograms.RewardsIfPriced(plant.Model.DeficiencyCost)]);
        var perfect = PerfectComponents.For(context, plant, outage);

        bool givesSurvival = isFinal && outage is not null;
        Measure[] needChains =
            [Measure.States, Measure.Components, Measure.Rewards, Measure.Crews, Measure.Spares, Measure.CutSets];
        plan.Add([.. needChains, .. needOutage, .. MeasureNames.OfLevels], findings =>
        {
            Trajectory[] trajectories = context.Solver.SolveIndependent(Module.Requests(plant, ChainRole.States));
            var history = new PlantHistory(plant, trajectories, outage, levels) { Crossings = crossings, Perfect = perfect };
            findings = findings with
            {
                History = history,
                Totals = history.Integrate(context),
                Rewards = history.Rewards(context),
                Survival = givesSurvival ? time => history.Availability(time) : null,
            };
            return new PlantProduction(context, plant, trajectories).AddTo(findings, history, perfect);
        });
        new SurvivalRoutes(plan, context, plant, needsSurvival: !givesSurvival).AddSteps();
        plan.Add([Measure.SteadyState], findings => findings with { SteadyState = SteadyState(context, plant, outage) });
        plan.Add([Measure.FailureModes], findings => findings with { Failures = WithModes(findings.Failures, context, plant) });
    }

    /// <summary>The units' long-run distributions, combined.</summary>
    public static UpDown SteadyState(SolveContext context, Plant plant, PlantOutage? outage)
    {
        var slots = new double[plant.SlotCount];
        foreach (Unit unit in context.Measures.Wants(Measure.SteadyState) ? plant.Units : [])
        {
            // A group may look thousands of ways, and one solve gives them all.
            if (unit.Group is ComponentGroup group)
            {
                context.Report("steady state");
                double[]? limit = LongRun.Of(context, group.Chain, context.Policy.EffortFor(Measure.SteadyState)).Probabilities();
                limit?.CopyTo(slots, unit.FirstSlot);
                if (limit is null)
                    LongRun.GiveUp(context, Measure.SteadyState);
                continue;
            }

            // Only what the structure sees matters, so the first of the states that look alike can stand for all of them.
            foreach (int first in unit.Looks.Distinct().OrderBy(state => unit.Performance[state]))
            {
                bool[] isAlike = Array.ConvertAll(unit.Looks, look => look == first);
                slots[unit.FirstSlot + first] = LongRun.Limit(context, plant.Chains[unit.Chain], isAlike).Down;
            }
        }
        return context.Measures.Wants(Measure.SteadyState) ? outage!.Availability(slots) : default;
    }

    /// <inheritdoc cref="Module.IsFinal"/>
    public static bool IsFinal(Plant plant) => Module.IsFinal(plant);

    private static Crossings? CrossingsOf(Plan plan, SolveContext context, Plant plant)
    {
        if (!context.Measures.WantsAny(MeasureNames.OfFailures))
            return null;
        var crossings = Crossings.TryCompile(plant, context.Policy.WorkForCrossings, context.Cancellation);
        if (crossings is null)
            plan.LacksExactRoute(context.Policy.TooManyCrossings, MeasureNames.OfFailures);
        return crossings;
    }

    /// <summary>The probability of each mode of failure over time, from the chain of all combinations.</summary>
    private static FailureFindings WithModes(FailureFindings failures, SolveContext context, Plant plant)
    {
        IReadOnlyList<FailureMode> modes = failures.Modes;
        JointChain joint = JointChain.Product(plant.Model, plant.Groups);
        bool[] down = Array.ConvertAll(joint.Performance, level => !plant.Demand.IsMetBy(level));
        Absorption absorption = FirstFailure.Split(joint.Chain, down, context.Horizon, [.. modes.Select(mode => mode.States)]);
        return failures with { ByTime = ModeAnalysis.Solve(context, ChainRole.FailureModes, absorption, modes).ByTime };
    }
}
