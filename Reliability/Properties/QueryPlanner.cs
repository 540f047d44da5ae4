using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;
using MssPinn.Reliability.Measures.Averages;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using static System.FormattableString;

namespace MssPinn.Reliability.Properties;

/// <summary>Turns each P, S or R operator into questions for the solves that it can share with the others.</summary>
internal sealed class QueryPlanner(SolveContext context, Plant plant, PropertyScope scope, SharedSolves solves)
{
    private readonly Chain chain = plant.Chains[0];
    private readonly bool[] nowhere = new bool[plant.Chains[0].StateCount];
    private readonly Dictionary<int, RewardStructure> rewards = [];
    private Bounded[]? longRun;

    /// <summary>What gives the value, once every property has been planned.</summary>
    /// <exception cref="ModelException">The operator is refused. The function may throw this too.</exception>
    public Func<Answer> Plan(Query query, SourceLocation location) => query switch
    {
        RefusedQuery refused => throw new ModelException(refused.Reason),
        UntilQuery until => Until(until),
        SteadyQuery steady => Steady(scope.Where(steady.Condition)),
        _ => Reward((RewardQuery)query, location),
    };

    private Func<Answer> Until(UntilQuery query)
    {
        double from = query.From is null ? 0 : scope.Time(query.From);
        double to = query.To is null ? double.PositiveInfinity : scope.Time(query.To);
        if (to < from)
            throw query.To!.Location.Error(Invariant($"the interval [{from}, {to}] ends before it starts."));
        bool[] left = query.Left is null ? StateSets.Not(nowhere) : scope.Where(query.Left);
        return new UntilPlanner(chain, solves).Plan(left, scope.Where(query.Right), from, to, query.IsNegated);
    }

    private Func<Answer> Steady(bool[] states)
    {
        if (!chain.IsHomogeneous)
            throw new ModelException("S is not supported on a model with events or rates that vary with time.");
        return () =>
        {
            context.Report("steady state");
            SteadyState steady = LongRun.Of(context, chain, context.Policy.EffortFor(Measure.SteadyState));
            bool isCertain = steady.Passage.AlwaysEndsIn(states);
            if (isCertain || steady.Passage.AlwaysEndsIn(StateSets.Not(states)))
                return Answer.Exactly(isCertain ? 1 : 0);
            return steady.Averages(RewardRates.In(states), RewardRates.In(StateSets.Not(states))) is [var inside, var outside]
                ? Answer.Probability(inside, outside, isStrict: true)
                : throw new ModelException("the steady state did not settle within its budget of work.");
        };
    }

    private Func<Answer> Reward(RewardQuery query, SourceLocation location)
    {
        int index = StructureOf(query.Structure, location);
        if (query.Kind == RewardKind.LongRun)
            return () => LongRunReward(index);
        if (!rewards.TryGetValue(index, out RewardStructure? reward))
            rewards[index] = reward = WithCharges(RewardStructure.Of(context.Model.Components[0].Rewards[index], context.Model));
        if (query.Kind is RewardKind.Reaching or RewardKind.Total)
            return solves.Endless(query.Argument is null ? nowhere : scope.Where(query.Argument))
                .Reward(reward, query.Argument is not null);

        double time = scope.Time(query.Argument!);
        bool isCumulative = query.Kind == RewardKind.Cumulative;
        return time > 0
            ? solves.Timed(nowhere).Reward(reward, isCumulative, time)
            : () => Answer.Exactly(isCumulative ? 0 : RewardRates.Over(chain.Initial, reward.PerState));
    }

    private Answer LongRunReward(int index)
    {
        longRun ??= LongRunRewards.Of(context, plant)
            ?? throw new ModelException($"there is no long-run reward: {context.Measures.WhyNot(MeasurePart.LongRun)}.");
        return Answer.Of(longRun[index]);
    }

    // In one chain, what downtime and shortfall cost depends on the state alone.
    private RewardStructure WithCharges(RewardStructure reward)
    {
        Model model = context.Model;
        if (!model.HasCharges)
            return reward;
        if (model.VaryingDemand is not null)
            throw new ModelException("the cost of downtime or shortfall under a demand that varies is not supported.");
        Demand demand = Demand.Of(model);
        double Charge(double level) =>
            demand.IsMetBy(level) ? 0 : model.DowntimeCost + (demand.Shortfall(level) * model.DeficiencyCost);
        double[] charges = Array.ConvertAll(model.Components[0].Performance!, Charge);
        double[] Charged(double[] amounts) => [.. amounts.Zip(charges, (amount, charge) => amount + charge)];
        return reward with { PerState = Charged(reward.PerState), Earning = Charged(reward.Earning) };
    }

    private int StructureOf(Syntax? written, SourceLocation location)
    {
        List<string> names = [.. context.Model.Components[0].Rewards.Select(reward => reward.Name)];
        if (names.Count == 0)
            throw location.Error("the model has no costs or reward structures.");
        if (written is { Token: { Kind: TokenKind.Quoted, Text: string name } })
            return names.Contains(name)
                ? names.IndexOf(name)
                : throw written.Location.Error(Names.Unknown("reward structure", name, names));

        // A structure without a name goes by its number, which in explicit files need not be its place.
        double number = written is null ? 1 : scope.Number(written, "the number of a reward structure");
        int unnamed = written is null ? -1 : names.IndexOf(Invariant($"{number}"));
        return unnamed >= 0 ? unnamed
            : double.IsInteger(number) && number >= 1 && number <= names.Count ? (int)number - 1
            : throw written!.Location.Error(Invariant($"there is no reward structure {number}; the model has {names.Count}."));
    }
}
