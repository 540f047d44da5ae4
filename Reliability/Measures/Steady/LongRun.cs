using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Steady;

/// <summary>Gives the steady state to a solve, or says why not. It does not depend on the solve's method.</summary>
internal static class LongRun
{
    public static void RequireConstantRates(MeasureSelection measures, IEnumerable<Chain> chains, double horizon)
    {
        if (chains.All(chain => chain.IsHomogeneous))
            return;
        bool changesLater = chains.All(chain => chain.Terms.All(term => IsConstantUntil(term.Rate, horizon))
            && chain.Events.All(e => !TimeMesh.Precedes(e.First ?? e.Every ?? e.At[0], horizon)));
        string reason = changesLater
            ? "an event or a change in a rate lies past the horizon, and would decide it; take that out of the model to have it"
            : "the model has events or rates that vary with time";
        if (measures.Wants(Measure.SteadyState))
            measures.PassOver(reason, Measure.SteadyStateProbabilities);
        measures.LeaveOut(reason, Measure.SteadyState, Measure.SteadyStateProbabilities);
    }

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
        if (Of(context, chain, Measure.SteadyState).Averages(inOthers, inMarked) is [var others, var those])
            return new UpDown(others.Value, those.Value);
        GiveUp(context, Measure.SteadyState);
        return default;
    }

    /// <summary>The long run of a chain whose rates are constant. The measures of one solve share its work.</summary>
    public static SteadyState Of(SolveContext context, Chain chain, Measure measure)
    {
        if (!context.SteadyStates.TryGetValue(chain, out SteadyState? steady))
        {
            Chain markov = chain.IsSemiMarkov ? new EmbeddedChain(chain).Equivalent : chain;
            context.SteadyStates[chain] = steady = new SteadyState(markov.ConstantRates(), markov.Initial, EffortFor(context, measure));
        }
        return steady;
    }

    public static LongRunEffort EffortFor(SolveContext context, Measure measure) =>
        new(context.Measures.WasRequested(measure) ? LongRunEffort.OnRequest : 1, context.Cancellation);

    public static void GiveUp(SolveContext context, Measure measure)
    {
        string advice =
            context.Measures.WasRequested(measure) ? "" : $"; SolveOptions.Measures = [Measure.{measure}] allows it more";
        context.Measures.LeaveOut($"on this chain it did not settle within its budget of work{advice}", measure);
    }

    private static bool IsConstantUntil(Rate rate, double time) =>
        rate.Pieces[0] is { Formula.DependsOnTime: false } first && first.Until >= time;
}
