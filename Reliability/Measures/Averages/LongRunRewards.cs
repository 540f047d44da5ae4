using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Ugf;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Averages;

/// <summary>
/// What each reward structure earns for each unit of time in the long run: the limit of the cumulative reward over the time.
/// With periodic events no distribution is steady, but that at the start of their cycle is, and the limit is the mean of a cycle
/// from there. It does not depend on the solve's method.
/// </summary>
internal sealed class LongRunRewards
{
    private readonly SolveContext context;
    private readonly Plant plant;
    private readonly PlantRewards[] rewards;

    // The plant's chains, with the embedded chain's equivalent in place of each that is semi-Markov.
    private readonly Chain[] markov;
    private readonly Bounded[] totals;
    private readonly LongRunEffort effort;
    private PlantOutage? outage;
    private PlantLevels? levels;

    private LongRunRewards(SolveContext context, Plant plant)
    {
        (this.context, this.plant) = (context, plant);
        (rewards, markov) = (PlantRewards.Of(plant), [.. plant.Chains]);
        totals = new Bounded[rewards[0].ByReward.Length];
        if (plant.Model.StandingCosts.Sum() is not 0 and double standing)
            totals[0] = new(standing, RewardRates.Accuracy * Math.Abs(standing));
        effort = context.Policy.EffortForRewards;
    }

    private string OverBudget => context.Policy.RewardsUnsettled;

    /// <returns>Null if they are not wanted, or have been left out.</returns>
    public static Bounded[]? Of(SolveContext context, Plant plant)
    {
        if (!context.Measures.Wants(MeasurePart.LongRun))
            return null;
        context.Report("rewards in the long run");
        var rewards = new LongRunRewards(context, plant);
        if (rewards.Find() is not string reason)
            return rewards.totals;
        context.Measures.LeaveOut(reason, MeasurePart.LongRun);
        return null;
    }

    // This and the next two give null if they succeed, and otherwise the reason.
    private string? Find()
    {
        if (plant.Chains.Exists(chain => chain is { IsSemiMarkov: true, IsHomogeneous: false }))
            return "a chain has delays beside events or rates that vary; divide the cumulative reward by a long horizon instead";
        bool hasCycles = plant.Chains.Exists(chain => !chain.IsHomogeneous);
        if (plant.Model.HasCharges && plant.ClockworkCopies > (hasCycles ? 0 : 1))
            return Plant.InStep;
        for (int c = 0; c < rewards.Length; c++)
        {
            RewardStructure?[] lasting = Array.ConvertAll(rewards[c].ByReward, reward => reward.Eventually());
            if (lasting.Contains(null) || plant.Chains[c].Terms.Any(term => term.Rate.Pieces[^1].Formula.DependsOnTime))
                return "a rate goes on varying with time; divide the cumulative reward by a long horizon instead";
            rewards[c] = rewards[c] with { ByReward = lasting! };
            if (markov[c].IsSemiMarkov && new EmbeddedChain(markov[c]) is var embedded)
                (markov[c], rewards[c]) =
                    (embedded.Equivalent, rewards[c] with { ByReward = [.. lasting.Select(own => own!.On(embedded))] });
        }

        // What a chain earns does not depend on the others, so each may have its own cycle. Downtime depends on them all.
        Model model = plant.Model;
        int[] all = [.. Enumerable.Range(0, rewards.Length)];
        if (!model.HasCharges)
            return all.Select(chain => Add([chain])).FirstOrDefault(reason => reason is not null);
        if (model.DowntimeCost != 0)
            outage = PlantOutage.TryCompile(plant, tracesWorth: false, context.Cancellation);
        if (model.DeficiencyCost != 0)
            levels = PlantLevels.TryCompile(plant, Policy.PrintableWork, context.Cancellation);
        bool lacksProgram = (model.DowntimeCost != 0 && outage is null) || (model.DeficiencyCost != 0 && levels is null);
        return lacksProgram ? "the structure has too many distinct performances to combine exactly" : Add(all);
    }

    private string? Add(int[] group)
    {
        Chain[] chains = Array.ConvertAll(group, c => markov[c]);
        if (EventCycle.Of(chains, plant.Model.HasCharges ? plant.Profile?.Period : null) is not EventCycle cycle)
        {
            string parts = plant.Profile is null ? "the events" : "the events and the demand";
            return Invariant($"{parts} do not fall into a common cycle within {EventCycle.MostEvents:N0} periods; ")
                + "make the periods multiples of one another";
        }

        var limits = new SteadyState[chains.Length];
        long alternating = 0;
        for (int i = 0; i < chains.Length; i++)
        {
            if (Settle(chains[i], cycle) is not var (limit, alternates))
                return OverBudget;
            (limits[i], alternating) = (limit, alternating + (alternates ? rewards[group[i]].Copies : 0));
        }

        // Two that alternate stay in step or out of it for good, which the product of their means does not tell.
        if (alternating > (plant.Profile is null ? 1 : 0) && plant.Model.HasCharges)
            return "events take components round a rota that is longer than their period; write one event for each turn of it";
        return cycle.Repeats ? AddCycle(group, cycle, limits) : AddSteady(group, limits);
    }

    /// <summary>The limit of a chain's distribution at the start of a cycle; null if that is too much work.</summary>
    private (SteadyState Limit, bool Alternates)? Settle(Chain chain, EventCycle cycle)
    {
        if (chain.IsHomogeneous)
            return (LongRun.Of(context, chain, effort), false);
        Chain within = cycle.Within(chain);
        if (Passage(chain, cycle.Start) is not Matrix before)
            return null;
        var start = new double[chain.StateCount];
        before.MultiplyRows(chain.Initial, start);
        if (chain.Events.All(e => e.Every is null))
            return (new SteadyState(within.ConstantRates(), start, effort), false);
        if (Passage(within, cycle.Length) is not Matrix round)
            return null;
        var limit = new SteadyState(TransitionMatrix.AsRates(round), start, effort);
        return (limit, limit.Passage.Ends.Exists(end => TransitionMatrix.IsPeriodic(round, end)));
    }

    private Matrix? Passage(Chain chain, double duration) =>
        chain.Phases(duration) is var phases && TransitionMatrix.Work(phases) <= effort.Multiple * Policy.RewardCycleWork
            ? TransitionMatrix.Over(phases, context.Cancellation)
            : null;

    private string? AddSteady(int[] group, SteadyState[] limits)
    {
        for (int i = 0; i < group.Length; i++)
        {
            (RewardStructure[] byReward, long copies) = rewards[group[i]];
            if (limits[i].Averages(Array.ConvertAll(byReward, reward => reward.Earning)) is not Bounded[] averages)
                return OverBudget;
            for (int reward = 0; reward < totals.Length; reward++)
                totals[reward] += copies * averages[reward];
        }
        if (!plant.Model.HasCharges)
            return null;

        var slots = new double[plant.SlotCount];
        foreach (Unit unit in plant.Units)
        {
            if (limits[unit.Chain].Probabilities() is not double[] probabilities)
                return OverBudget;
            probabilities.CopyTo(slots, unit.FirstSlot);
        }
        totals[0] += (plant.Model.DowntimeCost * OfAllCopies(outage?.Availability(slots).Down ?? 0))
            + (plant.Model.DeficiencyCost * OfAllCopies(levels?.Output(slots).Deficiency ?? 0));
        return null;
    }

    private string? AddCycle(int[] group, EventCycle cycle, SteadyState[] limits)
    {
        var trajectories = new Trajectory[group.Length];
        double bound = 0, perTime = 1 / cycle.Length;
        for (int i = 0; i < group.Length; i++)
        {
            if (limits[i].Probabilities() is not double[] start)
                return OverBudget;
            Chain chain = cycle.Within(markov[group[i]]) with { Initial = start };
            trajectories[i] = context.Solver.SolveAside(SolveMethod.Ode, chain, cycle.Length);
            (ChainRewards ofChain, long copies) = rewards[group[i]].RewardsOf(chain, trajectories[i], null);
            double own = trajectories[i].Summary.ErrorBound ?? double.PositiveInfinity;
            bound += copies * own;
            for (int reward = 0; reward < totals.Length; reward++)
            {
                double earned = ofChain.Cumulative(reward, cycle.Length);
                double error = ((own + RewardRates.Accuracy) * ofChain.CumulativeGain(reward, cycle.Length))
                    + (TimeIntegral.Accuracy * Math.Abs(earned));
                totals[reward] += copies * perTime * new Bounded(earned, error);
            }
        }

        var charges = Charges.Of(plant.Model);
        var history = plant.Model.HasCharges ? new PlantHistory(plant, trajectories, outage, levels) : null;
        if (history?.Charged(charges, done => context.Report("rewards in the long run", done)) is { Total: [double charged] })
        {
            double error = (bound * charges.Gain(plant.Model)) + (TimeIntegral.Accuracy * Math.Abs(charged) * perTime);
            totals[0] += OfAllCopies(charged * perTime) + new Bounded(0, error);
        }
        return null;
    }

    // A sum of products of one long-run probability for each copy.
    private Bounded OfAllCopies(double value) =>
        new(value, rewards.Sum(own => own.Copies) * RewardRates.Accuracy * Math.Abs(value));
}
