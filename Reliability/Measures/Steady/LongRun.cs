using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Steady;

/// <summary>Gives the steady state to a solve, or says why not. It does not depend on the solve's method.</summary>
internal static class LongRun
{
    public static double Infinite(SolveContext context)
    {
        context.Log.Note("MTTF is infinite: the system can reach states from which it never fails.");
        return double.PositiveInfinity;
    }

    /// <summary>The long-run probability of the unmarked and of the marked states.</summary>
    public static UpDown Limit(SolveContext context, Chain chain, bool[] marked)
    {
        if (!context.Measures.Wants(Measure.SteadyState))
            return default;
        context.Report("steady state");
        double[] inMarked = RewardRates.In(marked), inOthers = Array.ConvertAll(inMarked, isMarked => 1 - isMarked);
        SteadyState steady = Of(context, chain, context.Policy.EffortFor(Measure.SteadyState));
        if (steady.Averages(inOthers, inMarked) is [var others, var those])
            return new UpDown(others.Value, those.Value);
        GiveUp(context, Measure.SteadyState);
        return default;
    }

    /// <summary>The long run of a chain whose rates are constant. The measures of one solve share its work.</summary>
    public static SteadyState Of(SolveContext context, Chain chain, LongRunEffort effort)
    {
        if (!context.SteadyStates.TryGetValue(chain, out SteadyState? steady))
        {
            Chain markov = chain.IsSemiMarkov ? new EmbeddedChain(chain).Equivalent : chain;
            context.SteadyStates[chain] = steady = new SteadyState(markov.ConstantRates(), markov.Initial, effort);
        }
        return steady;
    }

    public static void GiveUp(SolveContext context, Measure measure) =>
        context.Measures.LeaveOut(context.Policy.WhyUnsettled(measure), measure);
}
