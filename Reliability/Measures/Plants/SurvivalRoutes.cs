using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Chooses the route to a plant's reliability and MTTF: one chain of its up states, or its modules in series.</summary>
/// <param name="plan">Takes the steps.</param>
/// <param name="context">The solve.</param>
/// <param name="plant">The plant.</param>
/// <param name="needsSurvival">False where availability serves as reliability.</param>
internal sealed class SurvivalRoutes(Plan plan, SolveContext context, Plant plant, bool needsSurvival)
{
    private readonly MeasureSelection measures = context.Measures;
    private readonly Policy policy = context.Policy;
    private readonly bool isHomogeneous = plant.Chains.TrueForAll(chain => chain.IsHomogeneous);
    private bool hasMttfStep;

    private bool WantsSurvival => needsSurvival && measures.WantsAny(MeasureNames.OfSurvival);

    public void AddSteps()
    {
        bool wantedUnreliability = measures.WantsAny(Measure.Reliability, Measure.Unreliability);
        if (!WantsSurvival && !measures.Wants(Measure.Mttf))
            return;
        context.Report("building the joint chain");
        int forSurvival = !WantsSurvival ? 0
            : plant.Profile is null ? policy.JointStatesForSurvival(plant, context.Horizon)
            : policy.ProfileStates;
        int limit = Math.Max(forSurvival, policy.JointStatesForMttf(plant));
        List<Module>? modules = IsSmall() ? null : TryModules(Math.Max(limit, Policy.SmallJointStates), forSurvival);
        double upStates = modules?.Aggregate(1.0, (product, module) => product * module.UpStates) ?? 0;

        // Networks that are trained or saved keep to the joint chain, wherever there is one.
        bool keepsJoint = context.ReplaysJointChain || context.Method.Trains;
        bool isQuicker = modules?.Count > 1 && upStates > Policy.SmallJointStates;
        if (modules is not null && (context.ReplaysModules || (isQuicker && !keepsJoint)))
            AddModules(modules, WantsSurvival, measures.Wants(Measure.Mttf));
        else if (plant.Profile is not null)
            AddProfile(modules);
        else
            AddJointChain(forSurvival, limit, modules);
        if (wantedUnreliability)
            plan.Add(NoteBound);
    }

    private bool IsSmall() => plant.Structure.IsConstant
        || (!plant.HasAges && Combinations.CountStates(plant.Model, plant.Groups) <= Policy.SmallJointStates);

    // A single module is the plant itself, and of use only if it needs no joint chain.
    private List<Module>? TryModules(int mostStates, int forSurvival)
    {
        List<Plant> parts = plant.SeriesModules();
        if (parts is [var whole] && !Module.IsFinal(whole) && whole.Units is not [{ Count: 1, Group: null }])
            return null;
        var modules = new List<Module>();
        foreach (Plant part in parts)
        {
            if (Module.TryMake(context, part, mostStates) is not Module module)
                return null;
            modules.Add(module);
        }
        bool isAffordable = forSurvival == 0 || modules.TrueForAll(module => module.Requests(context.Horizon) is not [var only]
            || (only.Chain.StateCount <= forSurvival + 1 && policy.SolvesJointChain(module.Plant, only.Chain, context.Horizon)));
        return isAffordable ? modules : null;
    }

    private void AddModules(List<Module> modules, bool forSurvival, bool forMttf)
    {
        var series = new SeriesLife(context, modules);
        if (forSurvival)
            plan.Add(findings => findings with { Survival = series.Survival() });
        if (!forMttf || hasMttfStep)
            return;
        hasMttfStep = true;
        if (!policy.Integrates(Measure.Mttf, modules.Sum(module => module.Work)))
            plan.LacksExactRoute(Policy.SlowIntegrals, Measure.Mttf);
        plan.Add([Measure.Mttf], findings =>
        {
            // With events or rates that vary, the joint chain has a budget of its own, and may yet serve.
            Bounded? mttf = series.Mttf();
            if (mttf is null && (isHomogeneous || plant.HasAges))
                measures.LackExactRoute($"{policy.WhyNoSeriesLife}; {Policy.Estimates}", Measure.Mttf);
            return findings with { Mttf = mttf is { Value: double.PositiveInfinity } ? new(LongRun.Infinite(context), 0) : mttf };
        });
    }

    private void AddProfile(List<Module>? modules)
    {
        if (ProfileSurvival.TryBuild(context, plant, out string? obstacle) is Chain chain)
            AddSurvival(chain);
        else
            TurnTo(modules, obstacle!, forSurvival: true, forMttf: false);
    }

    /// <summary>One lumped chain of the up states serves reliability and MTTF, each within its own limit.</summary>
    private void AddJointChain(int forSurvival, int limit, List<Module>? modules)
    {
        bool forMttf = measures.Wants(Measure.Mttf);

        // With events or rates that vary, MTTF builds a joint chain of its own, but only a small one.
        if (!isHomogeneous && forMttf && modules is [{ UpStates: double.PositiveInfinity }, ..])
            AddModules(modules, forSurvival: false, forMttf);
        if (limit == 0)
            return;
        if (plant.HasAges)
        {
            TurnTo(modules, $"{Policy.OwnAges}; {Policy.Estimates}", forSurvival > 0, forMttf);
            return;
        }
        if (LumpedChain.TryBuild(plant, context.Horizon, limit, context.Cancellation) is not Chain joint)
        {
            TurnTo(modules, policy.JointChainTooLarge(null), forSurvival > 0, forMttf);
            return;
        }
        plan.Add([Measure.Mttf], findings => findings with { Absorption = new(joint) });
        if (forSurvival > 0 && joint.StateCount <= forSurvival + 1 && policy.SolvesJointChain(plant, joint, context.Horizon))
            AddSurvival(joint);
        else
            TurnTo(modules, policy.JointChainTooLarge(joint), forSurvival > 0, forMttf: false);
    }

    private void TurnTo(List<Module>? modules, string reason, bool forSurvival, bool forMttf)
    {
        if (modules is null)
            plan.LacksExactRoute(
                reason, [.. forSurvival ? MeasureNames.OfSurvival : [], .. forMttf ? [Measure.Mttf] : (Measure[])[]]);
        else
            AddModules(modules, forSurvival, forMttf);
    }

    private void AddSurvival(Chain firstFailure) => plan.Add(findings =>
        findings with { Survival = ModeAnalysis.Solve(context, ChainRole.FirstFailure, new(firstFailure), []).Survival });

    // A history that is ever down starts so, or fails at least once.
    private Findings NoteBound(Findings findings)
    {
        if (measures.WantsAny(Measure.Reliability, Measure.Unreliability) || !measures.Wants(Measure.ExpectedFailures))
            return findings;
        const double RoundedUp = 1.005;
        double bound = RoundedUp * (findings.Totals.Failures + findings.History!.Availability(0).Down);
        if (bound < 1)
            context.Log.Note(
                Invariant($"Unreliability at the horizon is at most {bound:0.00e+0}: the expected failures are an upper bound."));
        return findings;
    }
}
