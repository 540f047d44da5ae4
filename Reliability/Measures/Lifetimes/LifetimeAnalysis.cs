using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>
/// Finds what holds of the first failure over all time: MTTF, the time in each state, the modes and the rewards. They do not
/// depend on the solve's method.
/// </summary>
internal sealed class LifetimeAnalysis(SolveContext context, Plant plant, Findings findings)
{
    // Beyond this, the flows that it rests on come near to underflow.
    private const double LongestMttf = 1e200;

    // A plant's costs need every combination of its components' states.
    private const int PricedCombinations = 200, OnRequest = 500;

    private readonly MeasureSelection measures = context.Measures;
    private readonly bool isHomogeneous = plant.Chains.TrueForAll(chain => chain.IsHomogeneous);
    private string whyNot = "";

    public Findings Run()
    {
        bool wantsMttf = measures.Wants(Measure.Mttf) && findings.Mttf is null;
        string? whyNoRewards = WhyNoRewards();
        bool needsStates = measures.WantsAny(Measure.TimeBeforeFailure, Measure.FailureModes) || whyNoRewards is null;
        if (!wantsMttf && !needsStates)
            return findings with { Absorption = null, Failures = findings.Failures with { WhyNoRewards = whyNoRewards } };

        context.Report("the first failure, over all time");
        Model model = plant.Model;
        JointChain? whole = !model.IsPlant ? new(plant.Chains[0], plant.Units[0].Performance, model.Components[0].StateNames)
            : needsStates ? JointChain.Product(model)
            : null;
        bool[] down = Array.ConvertAll(whole?.Performance ?? [], performance => !plant.Demand.IsMetBy(performance));
        Lifetime? lifetime = Solve((horizon, mostStates) => Build(whole, down, horizon, mostStates));
        if (lifetime is null)
            LeaveOut(whyNot, wantsMttf ? [Measure.Mttf, Measure.TimeBeforeFailure] : [Measure.TimeBeforeFailure]);
        else if (!isHomogeneous && LastListedEvent() is double last)
            context.Log.Note(Invariant($"MTTF and the other results over all time have no listed event after t = {last}."));

        FailureFindings failures = findings.Failures with { WhyNoRewards = whyNoRewards };
        if (measures.Wants(Measure.TimeBeforeFailure))
            failures = failures with { Times = Times(lifetime!, whole!.StateNames, down) };
        if (measures.Wants(Measure.FailureModes))
            failures = Eventually(lifetime, failures);
        if (whyNoRewards is null)
            failures = Rewards(lifetime, whole!.Chain, failures);
        Bounded? mttf = wantsMttf && lifetime is not null ? Mttf(lifetime) : findings.Mttf;
        return findings with { Mttf = mttf, Failures = failures, Absorption = null };
    }

    private double? LastListedEvent() =>
        plant.Chains.SelectMany(chain => chain.Events).SelectMany(e => e.At).Max(time => (double?)time);

    private string? WhyNoRewards()
    {
        if (!measures.Wants(Measure.Rewards))
            return MeasureSelection.NotAskedFor;
        if (plant.Model.Demand is null)
            return plant.Model.HasDemand ? "the demand varies" : "the model does not say when the system is up";
        if (plant.Model is { IsPlant: true, IsSemiMarkov: true })
            return "components with delays each keep their own age, so they have no joint chain";
        int most = PricedCombinations * (measures.WasRequested(Measure.TimeBeforeFailure) ? OnRequest : 1);
        return plant.Model.IsPlant && JointChain.CountStates(plant.Model) > most
            ? Invariant($"the components have more than {most:N0} combinations; naming timeBeforeFailure too allows more")
            : null;
    }

    private Absorption? Build(JointChain? whole, bool[] down, double horizon, int mostStates)
    {
        // A plant's own is lumped, so it knows nothing of single states.
        if (isHomogeneous && findings.Absorption is Absorption known && (whole is null || !plant.Model.IsPlant))
            return known;
        if (whole is not null)
            return FirstFailure.Split(whole.Chain, down, horizon, [.. findings.Failures.Modes.Select(mode => mode.States)]);
        return LumpedChain.TryBuild(plant, horizon, mostStates, context.Cancellation) is Chain lumped ? new(lumped) : null;
    }

    private Lifetime? Solve(Func<double, int, Absorption?> build)
    {
        // Solves past the horizon can be long, so only the measures that are about nothing else are allowed more of them.
        Measure[] raising = isHomogeneous
            ? [Measure.Mttf, Measure.TimeBeforeFailure, Measure.FailureModes, Measure.Rewards]
            : [Measure.Mttf, Measure.TimeBeforeFailure];
        var solver = new LifetimeSolver(context, plant.Chains, build, Array.Exists(raising, measures.WasRequested));
        Lifetime? lifetime = solver.Solve();
        whyNot = solver.WhyNot + (solver is { WhyNot: LifetimeSolver.TooMuchWork, IsRequested: false }
            ? "; SolveOptions.Measures = [Measure.Mttf] allows it more"
            : "");
        return lifetime;
    }

    // The times are the parts of MTTF, so its note will do for both.
    private void LeaveOut(string reason, Measure[] lost)
    {
        if (lost.Length > 1 && measures.Wants(Measure.Mttf))
            measures.PassOver(reason, Measure.TimeBeforeFailure);
        measures.LeaveOut(reason, lost);
    }

    private Bounded? Mttf(Lifetime lifetime)
    {
        if (lifetime.MayNeverEnd)
            return new(LongRun.Infinite(context), 0);
        var time = new double[lifetime.Absorption.Chain.StateCount];
        Array.Fill(time, 1, 0, lifetime.Absorption.FirstEnd);
        Bounded? mttf = lifetime.Totals(time)?[0];
        if (mttf is null)
            LongRun.GiveUp(context, Measure.Mttf);
        else if (!(mttf.Value.Value < LongestMttf))
            measures.LeaveOut("it is finite, but above 1e200", Measure.Mttf);
        return mttf;
    }

    private (string, Bounded)[]? Times(Lifetime lifetime, IReadOnlyList<string> names, bool[] down)
    {
        int[] places = lifetime.Absorption.Places, up = StateSets.Members(StateSets.Not(down));
        if (lifetime.Times() is Bounded[] times)
            return Array.ConvertAll(up, state => (names[state], places[state] < 0 ? default : times[places[state]]));
        string reason = lifetime is VaryingLifetime
            ? "the system may never fail, and it has events or rates that vary with time"
            : "the times are too long for a double, or did not settle within their budget of work";
        measures.PassOver(reason, Measure.TimeBeforeFailure);
        return null;
    }

    private FailureFindings Eventually(Lifetime? lifetime, FailureFindings failures)
    {
        if (lifetime?.Outcomes() is Bounded[] outcomes)
        {
            Bounded Chance(FailureMode mode) =>
                lifetime.Absorption.EndsOf(mode.States).Aggregate(default(Bounded), (sum, end) => sum + outcomes[end]);
            return failures with { Eventually = [.. failures.Modes.Select(Chance)] };
        }
        if (failures.Modes.Count > 1 || measures.WasRequested(Measure.FailureModes))
            context.Log.Note($"No eventually in failureModes: {whyNot}.");
        return failures with { WhyNotEventually = whyNot };
    }

    private FailureFindings Rewards(Lifetime? lifetime, Chain whole, FailureFindings failures)
    {
        Model model = plant.Model;
        RewardStructure RewardOf(Reward own, int index) => RewardStructure.Of(model.IsPlant ? JointChain.Reward(model, index) : own, model);
        RewardStructure[] structures = [.. model.Components[0].Rewards.Select(RewardOf)];
        LifetimeReward[] rewards = lifetime is null ? [new(default, whyNot)] : LifetimeReward.Of(lifetime, whole, structures);
        if (Array.Find(rewards, reward => reward.WhyNot is not null)?.WhyNot is not string reason)
            return failures with { Rewards = Array.ConvertAll(rewards, reward => reward.Total) };
        context.Log.Note($"No untilFailure in rewards: {reason}.");
        return failures with { WhyNoRewards = reason };
    }
}
