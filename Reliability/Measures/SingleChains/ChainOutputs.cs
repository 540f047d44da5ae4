using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.SingleChains;

/// <summary>The readout that the wanted measures of a single chain need, and no more.</summary>
internal sealed class ChainOutputs
{
    public ChainOutputs(SolveContext context, Component component, Chain chain, bool[] down)
    {
        MeasureSelection measures = context.Measures;
        (Chain, IsDown) = (chain, down);
        Readout = measures.Wants(Measure.States) || chain.IsSemiMarkov ? Readout.OfStates(chain.StateCount) : new Readout();
        if (context.Model.Demand is not null)
        {
            Down = Add(Array.ConvertAll(down, isDown => isDown ? 1.0 : 0));
            Up = Add(Array.ConvertAll(down, isDown => isDown ? 0.0 : 1), isCritical: false);
        }
        if (measures.Wants(Measure.ExpectedPerformance))
            Performance = Add([.. component.Performance!]);
        bool pricesDeficiency = measures.Wants(Measure.Rewards) && context.Model.DeficiencyCost != 0;
        if (pricesDeficiency || measures.WantsAny(MeasureNames.OfDeficiency))
            Deficiency = Add(Array.ConvertAll(component.Performance!, Demand.Of(context.Model).Shortfall));
        if (measures.Wants(Measure.Levels))
            AddLevels(component.Performance!, context);
        if (measures.WantsAny(MeasureNames.OfFailures))
            AddFlows(chain, down);
        if (measures.Wants(Measure.ExpectedFailures))
        {
            foreach (EventEpoch epoch in EventEpoch.Of([chain], context.Horizon))
                EventFailures.Add((epoch, Add(FailureFlow.Weights(epoch.Moves[0]!, down))));
        }
        foreach (Reward reward in measures.Wants(Measure.Rewards) ? component.Rewards : [])
            Rewards.Add(new(RewardStructure.Of(reward, context.Model), chain, context.Horizon, weights => Add(weights)));

        // A method needs something to solve for, even where every wanted sum is zero.
        if (Readout.Count == 0)
            Readout.Add([0], [1]);
    }

    public readonly Chain Chain;

    public readonly bool[] IsDown;

    public readonly Readout Readout;

    public readonly Output Up;

    public readonly Output Down;

    public readonly Output Performance;

    public readonly Output Deficiency;

    public double[] Levels { get; private set; } = [];

    public int FirstLevel { get; private set; }

    public readonly List<(Rate Rate, Output Mass)> Flows = [];

    public readonly List<(EventEpoch EventEpoch, Output Mass)> EventFailures = [];

    public readonly List<RewardOutputs> Rewards = [];

    private Output Add(double[] weights, bool isCritical = true) => Output.Add(Readout, weights, isCritical);

    private void AddLevels(double[] performance, SolveContext context)
    {
        Levels = PerformanceLevels.Merge(performance, out int[] levelOf);
        context.Policy.LimitLevels(Levels.Length);
        if (!context.Measures.Wants(Measure.Levels))
            return;
        FirstLevel = Readout.Count;
        List<int>[] states = Array.ConvertAll(Levels, _ => new List<int>());
        for (int state = 0; state < levelOf.Length; state++)
            states[levelOf[state]].Add(state);
        foreach (List<int> level in states)
        {
            var ones = new double[level.Count];
            Array.Fill(ones, 1);
            Readout.Add([.. level], ones);
        }
    }

    private void AddFlows(Chain chain, bool[] down)
    {
        var constant = new double[down.Length];
        foreach (RateTerm term in chain.Terms)
        {
            double[] weights = FailureFlow.Weights(term.Weights, down);
            if (!term.Rate.IsConstant)
            {
                Flows.Add((term.Rate, Add(weights)));
                continue;
            }
            double rate = term.Rate.At(0);
            for (int state = 0; state < weights.Length; state++)
                constant[state] += rate * weights[state];
        }
        Flows.Add((Rate.One, Add(constant)));
    }
}
