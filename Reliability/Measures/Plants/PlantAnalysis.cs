using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Ugf;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Finds the wanted measures of independent components, with a joint chain only for those that need one.</summary>
internal static class PlantAnalysis
{
    public static Findings Run(SolveContext context, Plant plant)
    {
        MeasureSelection measures = context.Measures;
        if (!plant.IsMonotone)
        {
            measures.LeaveOut(
                $"the structure multiplies negative performances; {Mention.MonteCarlo} gives estimates",
                MeasureNames.OfFailures);
        }

        bool isFinal = IsFinal(plant);
        Measure[] needOutage =
        [
            Measure.Availability, Measure.Unavailability, Measure.Importance, .. MeasureNames.OfMeans, .. MeasureNames.OfFailures,
            .. isFinal ? MeasureNames.OfSurvival : [], .. PlantPrograms.RewardsIfPriced(plant.Model.DowntimeCost),
        ];
        bool needsAvailability = measures.WantsAny(Measure.Availability, Measure.Unavailability);
        PlantOutage? outage = PlantPrograms.Outage(context, plant, [.. needOutage, Measure.SteadyState]);
        if (outage is null && needsAvailability)
            throw plant.Model.Location.Error($"{PlantPrograms.TooManyLevels}.");
        Measure[] needLevels = plant.Structure.IsLinear ? [Measure.Levels, .. MeasureNames.OfDeficiency] : MeasureNames.OfLevels;
        PlantLevels? levels =
            PlantPrograms.Levels(context, plant, [.. needLevels, .. PlantPrograms.RewardsIfPriced(plant.Model.DeficiencyCost)]);

        var findings = new Findings();
        if (measures.WantsAny([Measure.States, Measure.Components, Measure.Rewards, .. needOutage, .. MeasureNames.OfLevels]))
        {
            var history = new PlantHistory(plant, SolveChains(context, plant), outage, levels);
            findings = new() { History = history, Totals = history.Integrate(context), Rewards = history.Rewards(context) };
            findings = isFinal && outage is not null ? findings with { Survival = time => history.Availability(time) } : findings;
        }
        return WithJointChain(context, plant, findings) with { SteadyState = SteadyState(context, plant, outage) };
    }

    /// <summary>The units' long-run distributions, combined.</summary>
    public static UpDown SteadyState(SolveContext context, Plant plant, PlantOutage? outage)
    {
        var slots = new double[plant.SlotCount];
        foreach (Unit unit in context.Measures.Wants(Measure.SteadyState) ? plant.Units : [])
        {
            // Only performance matters, so the first state of each level can stand for all of them.
            foreach (double level in new SortedSet<double>(unit.Performance))
            {
                bool[] isOnLevel = Array.ConvertAll(unit.Performance, performance => performance == level);
                slots[unit.FirstSlot + Array.IndexOf(isOnLevel, true)] =
                    LongRun.Limit(context, plant.Chains[unit.Chain], isOnLevel).Down;
            }
        }
        return context.Measures.Wants(Measure.SteadyState) ? outage!.Availability(slots) : default;
    }

    /// <summary>The probability of each mode of failure over time, from the chain of all combinations.</summary>
    public static Func<double, double[]> FailureModes(SolveContext context, Plant plant, IReadOnlyList<FailureMode> modes)
    {
        JointChain joint = JointChain.Product(plant.Model);
        bool[] down = Array.ConvertAll(joint.Performance, level => !plant.Demand.IsMetBy(level));
        Absorption absorption = FirstFailure.Split(joint.Chain, down, context.Horizon, [.. modes.Select(mode => mode.States)]);
        return ModeAnalysis.Solve(context, ChainRole.FailureModes, absorption, modes).ByTime;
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

    private static Findings WithJointChain(SolveContext context, Plant plant, Findings findings)
    {
        if (plant.Profile is not null)
            return findings with { Survival = ProfileSurvival.Solve(context, plant) };
        int forSurvival = findings.Survival is null ? JointLimit.ForSurvival(context, plant) : 0;
        int limit = Math.Max(forSurvival, JointLimit.ForMttf(context, plant));
        if (limit == 0)
            return findings;

        if (plant.HasAges)
        {
            context.Measures.LeaveOut(
                "components with delays each keep their own age, so they have no joint chain; "
                    + $"{Mention.MonteCarlo} gives estimates",
                [.. forSurvival > 0 ? MeasureNames.OfSurvival : [], Measure.Mttf]);
            return findings;
        }

        context.Report("building the joint chain");
        Chain? joint = LumpedChain.TryBuild(plant, context.Horizon, limit, context.Cancellation);
        bool givesSurvival = forSurvival > 0 && joint?.StateCount <= forSurvival + 1
            && JointLimit.IsAffordable(context, plant, joint);
        if (!givesSurvival)
        {
            string size = joint is null
                ? "is too large"
                : Invariant($"has {joint.StateCount:N0} states, too many for this method");
            string advice = Array.Exists([Measure.Mttf, .. MeasureNames.OfSurvival], context.Measures.WasRequested)
                ? ""
                : $"{Mention.Measures} raises the limit for those that it names, and ";
            context.Measures.LeaveOut(
                $"the components' joint chain {size}; {advice}{Mention.MonteCarlo} gives estimates",
                [.. forSurvival > 0 ? MeasureNames.OfSurvival : [], .. joint is null ? [Measure.Mttf] : (Measure[])[]]);
        }
        return findings with
        {
            Survival = givesSurvival
                ? ModeAnalysis.Solve(context, ChainRole.FirstFailure, new(joint!), []).Survival
                : findings.Survival,
            Absorption = joint is null ? null : new(joint),
        };
    }
}
