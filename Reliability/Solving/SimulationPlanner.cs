using MssPinn.Reliability.Formats.Prism.Exploring;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo;
using MssPinn.Reliability.Measures.MonteCarlo.Rare;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Solving;

/// <summary>Plans a solve in which every measure is simulated, those past the horizon too.</summary>
internal static class SimulationPlanner
{
    private const string ListsNone = "a simulation lists no states of the whole system";

    public static bool Applies(SolveContext context) => context.Method.Simulates
        && (context.Sampling.IsLastResort || context.Method.IsGuided || context.Model.HasDependence || !context.Model.IsExplored);

    /// <summary>Whether a plain simulation would see too few failures for the relative error that it is to reach.</summary>
    public static bool NeedsGuide(SolveContext context) =>
        context is { Model: { HasDemand: true, IsTimeless: false }, Sampling.RelativeError: double error }
        && context.Sampling.Targets.Any(measure => context.Measures.Wants(measure) && RareAnalysis.Gives(measure))
        && Rarity.Of(context, SubjectOf(context)).IsTooRareFor(error);

    /// <exception cref="ModelException">The model is too large to explore, and has nothing to simulate.</exception>
    public static Plan Make(SolveContext context)
    {
        Model model = context.Model;
        MeasureSelection measures = context.Measures;
        Subject subject = SubjectOf(context);
        if (model.Components[0].Unexplored is { Reason: var size } && !model.HasDemand && subject.RewardCount == 0)
            throw model.Location.Error($"{size}, so it can only be simulated; say which states are down with {Mention.Down}.");

        // A profile with too many steps is refused before any work.
        _ = subject.Profile?.StepBefore(context.Horizon);
        Applicability.SelectByModel(context);
        measures.PassOver(
            ListsNone, Measure.States, Measure.SteadyStateProbabilities, Measure.FailureModes, Measure.TimeBeforeFailure);
        measures.PassOver(ListsNone, MeasurePart.UntilFailure);
        if (!subject.IsHomogeneous)
            measures.LeaveOut("the model has events or rates that vary with time", Measure.SteadyState);
        if (!subject.HasConstantRates)
            measures.LeaveOut("a rate varies with time; divide the cumulative reward by a long horizon", MeasurePart.LongRun);

        var plan = new Plan(measures, new Findings { StateCount = CountStates(model) });
        if (context.Method.IsGuided)
            new RareAnalysis(context, subject).AddSteps(plan);
        else
            SampledAnalysis.AddSteps(plan, context, subject);
        return plan;
    }

    // A guide learns from a program's variables. It also names the components that fail, so it does not have like ones merged.
    private static Subject SubjectOf(SolveContext context)
    {
        Model model = context.Model;
        bool isGuided = context.Method.IsGuided;
        return !model.IsExplored || (isGuided && ProgramStates.Of(model) is not null) ? new PrismSubject(model, context.Horizon)
            : model.Modules is not null ? new TreeSubject(model, context.Horizon)
            : model.HasDependence ? new DependentSubject(model, context.Horizon)
            : new IndependentSubject(new Plant(model, mergesComponents: !isGuided), context.Horizon);
    }

    // Of a model that has not been explored, the combinations of its variables.
    public static double CountStates(Model model) => model.Components[0].Unexplored?.NewSpace().Variables is { } ranges
        ? Math.Min(double.MaxValue, ranges.Aggregate(1.0, (count, range) => count * ((double)range.High - range.Low + 1)))
        : JointChain.CountStates(model);
}
