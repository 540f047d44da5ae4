using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Scope;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies;

/// <summary>Whether a study that may go either way trains networks, or takes one solve for each sample.</summary>
/// <param name="plan">The networks that could serve, if any.</param>
/// <param name="reason">Why it takes solves; null if it trains.</param>
/// <remarks>Work is counted and never timed, so that the choice is the same on every machine.</remarks>
internal readonly struct StudyChoice(NetworkPlan? plan, string? reason)
{
    // What a solve costs for each state and cell of a phase, in the operations that training does in the same time. It is
    // empirical, from the benchmark "study". Rates that vary take an iteration in place of one elimination.
    private const double WorkPerStateAndCell = 2e5, VaryingFactor = 10;

    private const string LacksMeasures = "networks do not give the measures that were asked for";

    public readonly NetworkPlan? Plan = plan;
    public readonly string? Reason = reason;

    /// <exception cref="ModelException">An option is out of range, or the model is not valid within the ranges.</exception>
    public static StudyChoice For(Model model, StudyOptions options, CancellationToken cancellation)
    {
        bool weighs = options.Method == SolveMethod.Auto;
        var scope = new StudyScope(model, options with { Method = null });
        Measure[] asked = Array.FindAll(scope.Measures, scope.Selection.WasRequested);
        bool hasCosts = scope.Selection.Wants(Measure.Rewards);
        NetworkPlan? plan;
        try
        {
            plan = NetworkPlan.TryMake(scope, cancellation, out string? obstacle);
            if (plan is null)
                return new(null, $"networks cannot serve this model: {obstacle}");
        }
        catch (ModelException) when (!scope.Selection.WantsAny(MeasureNames.All))
        {
            return new(null, LacksMeasures);
        }

        bool lacksFocus = scope.Options.Sensitivity is Measure focus && !plan.Measures.Contains(focus);
        if (lacksFocus || (weighs && asked.Except(plan.Measures).Any()))
            return new(plan, LacksMeasures);
        if (weighs && hasCosts)
            return new(plan, "networks do not give its costs or rewards");

        // The indices take the samples again for each parameter, and once more.
        double solves = (double)options.SampleCount * (scope.Box.Length + 2);
        return weighs && solves * WorkOfSolve(plan) < NetworkTraining.UsualWork(plan)
            ? new(plan, Invariant($"training networks would be more work than about {solves:N0} solves"))
            : new(plan, null);
    }

    private static double WorkOfSolve(NetworkPlan plan)
    {
        double work = 0;
        foreach (UncertainChain chain in plan.Chains)
        {
            foreach (Phase phase in chain.Phases)
                work += chain.StateCount * phase.CellEnds.Length * (phase.Generator.IsConstant ? 1 : VaryingFactor);
        }
        return WorkPerStateAndCell * work;
    }

    public void Deconstruct(out NetworkPlan? plan, out string? reason) =>
        (plan, reason) = (Plan, Reason);
}
