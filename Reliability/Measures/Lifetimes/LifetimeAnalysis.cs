using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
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

    private readonly MeasureSelection measures = context.Measures;
    private readonly bool isHomogeneous = plant.Chains.TrueForAll(chain => chain.IsHomogeneous);
    private string whyNot = "";

    public Findings Run()
    {
        bool wantsMttf = measures.Wants(Measure.Mttf) && findings.Mttf is null;
        bool needsStates = measures.Wants(Measure.TimeBeforeFailure)
            || measures.Wants(MeasurePart.Eventually) || measures.Wants(MeasurePart.UntilFailure);
        if (!wantsMttf && !needsStates)
            return findings with { Absorption = null };

        context.Report("the first failure, over all time");
        Model model = plant.Model;
        JointChain? whole = !model.IsPlant ? new(plant.Chains[0], plant.Units[0].Performance, model.Components[0].StateNames)
            : needsStates ? JointChain.Product(model, plant.Groups)
            : null;
        bool[] down = Array.ConvertAll(whole?.Performance ?? [], performance => !plant.Demand.IsMetBy(performance));
        Lifetime? lifetime = Solve((horizon, mostStates) => Build(whole, down, horizon, mostStates));
        if (lifetime is null)
            LeaveOut(whyNot, wantsMttf ? [Measure.Mttf, Measure.TimeBeforeFailure] : [Measure.TimeBeforeFailure]);
        else if (!isHomogeneous && LastListedEvent() is double last)
            context.Log.Note(Invariant($"MTTF and the other results over all time have no listed event after t = {last}."));

        FailureFindings failures = findings.Failures;
        if (measures.Wants(Measure.TimeBeforeFailure))
            failures = failures with { Times = Times(lifetime!, whole!.StateNames, down) };
        if (measures.Wants(MeasurePart.Eventually))
            failures = failures with { Eventually = Eventually(lifetime, failures.Modes) };
        if (measures.Wants(MeasurePart.UntilFailure))
            failures = failures with { Rewards = Rewards(lifetime, whole!.Chain) };
        Bounded? mttf = wantsMttf && lifetime is not null ? Mttf(lifetime) : findings.Mttf;
        return findings with { Mttf = mttf, Failures = failures, Absorption = null };
    }

    private double? LastListedEvent() =>
        plant.Chains.SelectMany(chain => chain.Events).SelectMany(e => e.At).Max(time => (double?)time);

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
        bool isRaised = context.Policy.RaisesLifetime(isHomogeneous);
        var solver = new LifetimeSolver(context, plant.Chains, build, isRaised);
        Lifetime? lifetime = solver.Solve();
        whyNot = solver.WhyNot + (solver.WhyNot == Policy.TooMuchWork ? Policy.AllowsMore(Measure.Mttf, isRaised) : "");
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
        {
            (string Name, Bounded Time)[] all =
                Array.ConvertAll(up, state => (names[state], places[state] < 0 ? default : times[places[state]]));
            return plant.Groups.Count == 0 ? all
                : [.. all.GroupBy(
                    state => state.Name, (name, own) => (name, own.Aggregate(default(Bounded), (sum, s) => sum + s.Time)))];
        }
        string reason = lifetime is VaryingLifetime
            ? "the system may never fail, and it has events or rates that vary with time"
            : "the times are too long for a double, or did not settle within their budget of work";
        measures.PassOver(reason, Measure.TimeBeforeFailure);
        return null;
    }

    private Bounded[]? Eventually(Lifetime? lifetime, IReadOnlyList<FailureMode> modes)
    {
        if (lifetime?.Outcomes() is Bounded[] outcomes)
        {
            Bounded Chance(FailureMode mode) =>
                lifetime.Absorption.EndsOf(mode.States).Aggregate(default(Bounded), (sum, end) => sum + outcomes[end]);
            return [.. modes.Select(Chance)];
        }
        if (modes.Count > 1 || measures.WasRequested(Measure.FailureModes))
            measures.LeaveOut(whyNot, MeasurePart.Eventually);
        else
            measures.PassOver(whyNot, MeasurePart.Eventually);
        return null;
    }

    private Bounded[]? Rewards(Lifetime? lifetime, Chain whole)
    {
        Model model = plant.Model;
        RewardStructure RewardOf(Reward own, int index) =>
            RewardStructure.Of(model.IsPlant ? JointChain.Reward(plant, index) : own, model);
        RewardStructure[] structures = [.. model.Components[0].Rewards.Select(RewardOf)];
        LifetimeReward[] rewards = lifetime is null ? [new(default, whyNot)] : LifetimeReward.Of(lifetime, whole, structures);
        if (Array.Find(rewards, reward => reward.WhyNot is not null)?.WhyNot is not string reason)
            return Array.ConvertAll(
                rewards, reward => reward.Total + new Bounded(plant.Groups.Sum(g => g.CostsAtStart.Sum()), 0));
        measures.LeaveOut(reason, MeasurePart.UntilFailure);
        return null;
    }
}
