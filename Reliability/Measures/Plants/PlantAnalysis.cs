using MssPinn.Reliability.Chains;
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
        Crossings? crossings =
            measures.WantsAny(MeasureNames.OfFailures) ? Crossings.TryCompile(plant, context.Cancellation) : null;
        if (crossings is null)
            plan.LacksExactRoute($"too many moves may either help or harm the system; {Policy.Estimates}", MeasureNames.OfFailures);

        bool isFinal = IsFinal(plant);
        Measure[] needOutage =
        [
            Measure.Availability, Measure.Unavailability, Measure.Importance, .. MeasureNames.OfMeans, .. MeasureNames.OfFailures,
            .. isFinal ? MeasureNames.OfSurvival : [], .. PlantPrograms.RewardsIfPriced(plant.Model.DowntimeCost),
        ];
        bool needsAvailability = measures.WantsAny(Measure.Availability, Measure.Unavailability);
        PlantOutage? outage = PlantPrograms.Outage(context, plant, [.. needOutage, Measure.SteadyState]);
        if (outage is null && needsAvailability)
            throw plant.Model.Location.Error($"{Policy.TooManyLevelsIn(plant.Model)}.");
        Measure[] needLevels = plant.Structure.IsLinear ? [Measure.Levels, .. MeasureNames.OfDeficiency] : MeasureNames.OfLevels;
        PlantLevels? levels =
            PlantPrograms.Levels(context, plant, [.. needLevels, .. PlantPrograms.RewardsIfPriced(plant.Model.DeficiencyCost)]);
        var perfect = PerfectComponents.For(context, plant, outage);

        bool givesSurvival = isFinal && outage is not null;
        plan.Add([Measure.States, Measure.Components, Measure.Rewards, .. needOutage, .. MeasureNames.OfLevels], findings =>
        {
            var history = new PlantHistory(plant, SolveChains(context, plant), outage, levels) { Crossings = crossings };
            return findings with
            {
                History = history,
                Totals = history.Integrate(context, perfect),
                Rewards = history.Rewards(context),
                Survival = givesSurvival ? time => history.Availability(time) : null,
            };
        });
        if (plant.Profile is null)
            AddJointChain(plan, context, plant, needsSurvival: !givesSurvival);
        else if (measures.WantsAny(MeasureNames.OfSurvival) && ProfileSurvival.TryBuild(plan, context, plant) is Chain chain)
            AddSurvival(plan, context, chain);
        plan.Add([Measure.SteadyState], findings => findings with { SteadyState = SteadyState(context, plant, outage) });
        plan.Add([Measure.FailureModes], findings => findings with { Failures = WithModes(findings.Failures, context, plant) });
    }

    /// <summary>The units' long-run distributions, combined.</summary>
    public static UpDown SteadyState(SolveContext context, Plant plant, PlantOutage? outage)
    {
        var slots = new double[plant.SlotCount];
        foreach (Unit unit in context.Measures.Wants(Measure.SteadyState) ? plant.Units : [])
        {
            // Only what the structure sees matters, so the first of the states that look alike can stand for all of them.
            foreach (int first in unit.Looks.Distinct().OrderBy(state => unit.Performance[state]))
            {
                bool[] isAlike = Array.ConvertAll(unit.Looks, look => look == first);
                slots[unit.FirstSlot + first] = LongRun.Limit(context, plant.Chains[unit.Chain], isAlike).Down;
            }
        }
        return context.Measures.Wants(Measure.SteadyState) ? outage!.Availability(slots) : default;
    }

    /// <summary>Whether performance can never rise nor the demand fall, so that reliability is availability.</summary>
    public static bool IsFinal(Plant plant) => plant.IsMonotone && plant.DemandMix is null
        && !plant.UsedUnits.Select(u => plant.Units[u])
            .Any(unit => FirstFailure.Matrices(plant.Chains[unit.Chain]).Exists(moves => Plant.Effect(moves, unit).Raises));

    private static Trajectory[] SolveChains(SolveContext context, Plant plant)
    {
        var chains = new ChainRequest[plant.Chains.Count];
        foreach (Unit unit in plant.Units)
        {
            chains[unit.Chain] = chains[unit.Chain] is ChainRequest shared
                ? shared with { Copies = shared.Copies + unit.Count }
                : new(new(ChainRole.States, unit.Name), plant.Chains[unit.Chain], Readout.OfStates(unit.StateCount), unit.Count);
        }
        return context.Solver.SolveIndependent(chains);
    }

    /// <summary>The probability of each mode of failure over time, from the chain of all combinations.</summary>
    private static FailureFindings WithModes(FailureFindings failures, SolveContext context, Plant plant)
    {
        IReadOnlyList<FailureMode> modes = failures.Modes;
        JointChain joint = JointChain.Product(plant.Model);
        bool[] down = Array.ConvertAll(joint.Performance, level => !plant.Demand.IsMetBy(level));
        Absorption absorption = FirstFailure.Split(joint.Chain, down, context.Horizon, [.. modes.Select(mode => mode.States)]);
        return failures with { ByTime = ModeAnalysis.Solve(context, ChainRole.FailureModes, absorption, modes).ByTime };
    }

    /// <summary>One lumped chain of the up states serves reliability and MTTF, each within its own limit.</summary>
    private static void AddJointChain(Plan plan, SolveContext context, Plant plant, bool needsSurvival)
    {
        Policy policy = context.Policy;
        int forSurvival = needsSurvival ? policy.JointStatesForSurvival(plant, context.Horizon) : 0;
        int limit = Math.Max(forSurvival, policy.JointStatesForMttf(plant));
        if (limit == 0)
            return;
        Measure[] ofSurvival = forSurvival > 0 ? MeasureNames.OfSurvival : [];
        if (plant.HasAges)
        {
            plan.LacksExactRoute($"{Policy.OwnAges}; {Policy.Estimates}", [.. ofSurvival, Measure.Mttf]);
            return;
        }

        context.Report("building the joint chain");
        if (LumpedChain.TryBuild(plant, context.Horizon, limit, context.Cancellation) is not Chain joint)
        {
            plan.LacksExactRoute(policy.JointChainTooLarge(null), [.. ofSurvival, Measure.Mttf]);
            return;
        }
        plan.Add([Measure.Mttf], findings => findings with { Absorption = new(joint) });
        if (forSurvival > 0 && joint.StateCount <= forSurvival + 1 && policy.SolvesJointChain(plant, joint, context.Horizon))
            AddSurvival(plan, context, joint);
        else
            plan.LacksExactRoute(policy.JointChainTooLarge(joint), ofSurvival);
    }

    private static void AddSurvival(Plan plan, SolveContext context, Chain firstFailure) => plan.Add(findings =>
        findings with { Survival = ModeAnalysis.Solve(context, ChainRole.FirstFailure, new(firstFailure), []).Survival });
}
