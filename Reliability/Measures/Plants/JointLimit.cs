using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The most up states of a joint chain: what can be solved in seconds and in 300 MB, or more on request.</summary>
internal static class JointLimit
{
    private const int Swept = 200_000, Sparse = 60_000, Factorised = 2_000, OnRequest = 5;

    // Transitions times windows: some ten seconds. A small chain takes little longer than its components, so it is exempt.
    private const double DefaultWork = 1.2e7;
    private const int SmallStates = 300;

    /// <returns>Zero if MTTF is not wanted, or if it needs a chain with the events past the horizon.</returns>
    public static int ForMttf(SolveContext context, Plant plant) =>
        plant.Chains.TrueForAll(chain => chain.IsHomogeneous) ? Scaled(context, Swept, Measure.Mttf) : 0;

    /// <returns>Zero if reliability is not wanted.</returns>
    public static int ForSurvival(SolveContext context, Plant plant)
    {
        if (!context.Measures.WantsAny(MeasureNames.OfSurvival))
            return 0;
        int limit = context.Method.JointStates
            ?? (plant.Chains.TrueForAll(chain => chain.IsHomogeneous) ? Sparse : ForPhases(plant, context.Horizon));
        return Scaled(context, limit, MeasureNames.OfSurvival);
    }

    /// <summary>Whether reliability is worth its time on a joint chain. It always is when asked for by name.</summary>
    public static bool IsAffordable(SolveContext context, Plant plant, Chain joint)
    {
        if (joint.StateCount <= SmallStates || Array.Exists(MeasureNames.OfSurvival, context.Measures.WasRequested))
            return true;

        // The more copies there are, the sharper is the leading tail of probability that the windows must follow.
        double copies = 0, entries = joint.StateCount;
        foreach (int unit in plant.UsedUnits)
            copies += plant.Units[unit].Count;
        double windows = 15 + (8 * Math.Sqrt(copies));
        foreach (Phase phase in joint.Phases(context.Horizon))
            windows += phase.Generator.IsConstant ? 1 : 3 * phase.CellEnds.Length;
        foreach (RateTerm term in joint.Terms)
            entries += term.Weights.EntryCount;
        return entries * windows <= DefaultWork;
    }

    // Every phase is a solve of its own.
    private static int ForPhases(Plant plant, double horizon)
    {
        var phases = plant.Chains.SelectMany(chain => chain.Phases(horizon)).ToList();
        return phases.TrueForAll(phase => phase.Generator.IsConstant)
            ? Math.Max(Factorised, Sparse / phases.DistinctBy(phase => phase.End).Count())
            : Factorised;
    }

    private static int Scaled(SolveContext context, int limit, params Measure[] users) => !context.Measures.WantsAny(users) ? 0
        : Array.Exists(users, context.Measures.WasRequested) ? OnRequest * limit : limit;
}
