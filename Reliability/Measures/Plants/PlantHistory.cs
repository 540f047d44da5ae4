using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Missions;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The history of a plant, from one trajectory for each distinct chain.</summary>
internal sealed class PlantHistory(Plant plant, Trajectory[] trajectories, PlantOutage? outage, PlantLevels? levels)
    : UnitsHistory(plant, outage)
{
    // For each unit, the first that has the same chain.
    private readonly Unit[] leaders = Leaders(plant);

    /// <summary>Needed only for failures.</summary>
    public Crossings? Crossings { get; init; }

    /// <summary>Needed only for the shares, and for the importance of components that depend on others.</summary>
    public PerfectComponents? Perfect { get; init; }

    public override double[] Levels => levels!.Levels;

    public override double[] Slots(Instant time)
    {
        var slots = new double[Plant.SlotCount];
        for (int u = 0; u < leaders.Length; u++)
        {
            Unit unit = Plant.Units[u];
            Span<double> own = slots.AsSpan(unit.FirstSlot, unit.StateCount);
            if (leaders[u].FirstSlot < unit.FirstSlot)
                slots.AsSpan(leaders[u].FirstSlot, own.Length).CopyTo(own);
            else
                trajectories[unit.Chain].Evaluate(time, own);
        }
        return slots;
    }

    public override double[] ComponentStates(int component, Instant time)
    {
        Unit unit = Plant.Units[Plant.UnitOf[component]];
        var states = new double[unit.StateCount];
        trajectories[unit.Chain].Evaluate(time, states);
        if (unit.Group is not ComponentGroup group)
            return states;
        Component own = Plant.Model.Components[component];
        return [.. own.StateNames.Select(
            (_, state) => TensorPrimitives.Dot<double>(states, group.Read(component, state)) / own.Count)];
    }

    public override ComponentImportance[] Importance(Instant time) =>
        Plant.Groups.Count > 0 ? Perfect!.Importance(Slots(time), Plant.DemandAt(time)) : base.Importance(time);

    public override double[] LevelProbabilities(Instant time) => levels!.Probabilities(Slots(time));

    public override UpDown Availability(Instant time) => OutageAt(time).Availability(Slots(time));

    public override double ExpectedPerformance(Instant time) =>
        Plant.Structure.IsLinear ? Plant.AtMeans(Slots(time)) : levels!.Output(Slots(time)).Performance;

    public override double ExpectedDeficiency(Instant time) => levels!.Output(Slots(time), Plant.DemandAt(time)).Deficiency;

    public override double FailureFrequency(Instant time)
    {
        double[] slots = Slots(time);
        OutageAt(time).Availability(slots, out double[] risks);
        return Frequency(time, slots, risks);
    }

    public Totals Integrate(SolveContext context)
    {
        MeasureSelection measures = context.Measures;
        PerfectComponents? perfect = measures.Wants(MeasurePart.Share) ? Perfect : null;
        double? byEvents = measures.Wants(Measure.ExpectedFailures)
            ? new EventFailures(Plant, Outage).Expect(context, trajectories, Slots)
            : 0;
        if (byEvents is null)
        {
            measures.LeaveOut(
                $"events raise and lower performance at once in too many ways; {Mention.MonteCarlo} estimates it",
                Measure.ExpectedFailures);
        }
        var totals = new MissionTotals(context, perfect is null ? 0 : Plant.UnitOf.Length);
        if (!totals.IsNeeded)
            return default;
        List<Instant> mesh = CommonMesh.Of(trajectories);
        RepeatedPieces? repeats = RepeatedPieces.Suits(Plant) ? new(trajectories) : null;
        return Plant.Profile is DemandProfile profile
            ? totals.Integrate(mesh, byEvents ?? 0, At, profile, Down, Plant.Chains)
            : totals.Integrate(mesh, byEvents ?? 0, time => At(time, null), repeats is null ? null : repeats.Around);

        Standing At(Instant time, DemandMix? demand) => StandingAt(time, Slots(time), demand, totals, perfect);
    }

    /// <returns>Null if rewards are not wanted.</returns>
    public SystemRewards? Rewards(SolveContext context)
    {
        if (!context.Measures.Wants(Measure.Rewards))
            return null;
        PlantRewards[] rewards = PlantRewards.Of(Plant);
        (ChainRewards Earned, long Copies)[] byChain =
            [.. rewards.Select((own, c) => own.RewardsOf(Plant.Chains[c], trajectories[c], Report))];
        return SystemRewards.Of(
            context, byChain, this, charges => Charged(charges, Report),
            Plant.Model.IsPlant ? ByComponent : byChain[0].Earned.ByKind, Plant.Groups.Sum(group => group.CostsAtStart.Sum()));

        CostTotal[] ByComponent()
        {
            var costs = new CostTotal[Plant.Model.Components.Count];
            foreach ((int c, PlantRewards own) in rewards.Index())
            {
                // The mean of one component's costs is its own.
                ChainRewards earned = own.Users.Length == 1
                    ? byChain[c].Earned
                    : own.ByUser(Plant.Model).RewardsOf(Plant.Chains[c], trajectories[c], Report).ChainRewards;
                foreach ((int place, int user) in own.Users.Index())
                {
                    CostTotal cost = earned.Total(place, own.Group is null ? Plant.Model.Components[user].Count : 1);
                    costs[user] = own.Group is null ? cost : cost with { Value = cost.Value + own.Group.CostsAtStart[place] };
                }
            }
            return costs;
        }

        void Report(double done) => context.Report("integrating rewards", done);
    }

    /// <summary>The cost of downtime and shortfall up to any time.</summary>
    public TimeIntegral Charged(Charges charges, Action<double> report)
    {
        List<Instant> mesh = CommonMesh.Of(trajectories);
        return Plant.Profile is DemandProfile profile
            ? new(new ProfileRule(profile, ChargeUnder).Integrate, 1, charges.Discount.Refine(mesh), report)
            : charges.Integrate(this, mesh, report);

        void ChargeUnder(Instant time, DemandMix demand, Span<double> rate) => rate[0] = charges.Discount.At(time.Time)
            * ((charges.Downtime == 0 ? 0 : charges.Downtime * Down(time, demand))
                + (charges.Deficiency == 0 ? 0 : charges.Deficiency * levels!.Output(Slots(time), demand).Deficiency));
    }

    private static Unit[] Leaders(Plant plant)
    {
        var firstOfChain = new Unit?[plant.Chains.Count];
        return [.. plant.Units.Select(unit => firstOfChain[unit.Chain] ??= unit)];
    }

    private double Down(Instant time, DemandMix demand) => Outage.Under(demand).Availability(Slots(time)).Down;

    private Standing StandingAt(Instant time, double[] slots, DemandMix? demand, MissionTotals totals, PerfectComponents? perfect)
    {
        double deficiency = totals.SumsDeficiency ? levels!.Output(slots, demand).Deficiency : 0;
        if (!totals.CountsFailures && perfect is null)
            return new(totals.SumsDowntime ? Outage.Under(demand).Availability(slots) : default, 0, deficiency);
        PlantOutage under = Outage.Under(demand);
        UpDown availability = under.Availability(slots, out double[] risks);
        double frequency = totals.CountsFailures ? Frequency(time, slots, risks) : 0;
        return new(availability, frequency, deficiency, perfect?.AvoidableDowntime(slots, demand, availability.Down, risks));
    }

    private double Frequency(Instant time, double[] slots, double[] risks)
    {
        double frequency = Outage.Frequency(time, slots, risks) + Crossings!.Frequency(time, slots);
        for (int u = 0; u < leaders.Length; u++)
        {
            Unit unit = Plant.Units[u];
            if (Plant.Chains[unit.Chain] is { IsSemiMarkov: true } chain)
                frequency += PlantOutage.Failing(unit, chain, DelayFlows.At(chain, trajectories[unit.Chain], time), risks);
        }
        return frequency;
    }
}
