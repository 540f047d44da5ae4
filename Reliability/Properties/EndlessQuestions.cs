using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Lifetimes;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Rewards;

namespace MssPinn.Reliability.Properties;

/// <summary>
/// The questions about all time that share a chain and the states in which it stops. All are asked before the first is answered,
/// and then one <see cref="Lifetime"/> answers them all.
/// </summary>
internal sealed class EndlessQuestions
{
    private readonly List<(int[] Goal, bool IsNegated)> chances = [];
    private readonly List<(RewardStructure Reward, bool NeedsEnd)> rewards = [];
    private readonly Lazy<Found> found;

    public EndlessQuestions(SolveContext context, Chain chain, bool[] stop) => found = new(() => Solve(context, chain, stop));

    /// <summary>The probability that the chain stops among some states, or else that it does not.</summary>
    public Func<Answer> Probability(bool[] goal, bool isNegated)
    {
        int index = chances.Count;
        chances.Add((StateSets.Members(goal), isNegated));
        return () => found.Value.Chances?[index] ?? throw Refusal(Policy.TooMuchWork);
    }

    /// <summary>What is earned until the chain stops.</summary>
    /// <param name="reward">What is earned.</param>
    /// <param name="needsEnd">Whether the value is infinite, as PRISM defines F, unless the chain is sure to stop.</param>
    public Func<Answer> Reward(RewardStructure reward, bool needsEnd)
    {
        int index = rewards.Count;
        rewards.Add((reward, needsEnd));
        return () => found.Value.Rewards[index] is { WhyNot: string reason }
            ? throw Refusal(reason)
            : Answer.Of(found.Value.Rewards[index].Total);
    }

    private static ModelException Refusal(string reason) => new($"it has no limit on time, and {reason}.");

    private Found Solve(SolveContext context, Chain chain, bool[] stop)
    {
        context.Report("properties without a limit on time");
        List<int[]> goals = chances.ConvertAll(question => question.Goal);
        var solver = new LifetimeSolver(
            context, [chain], (horizon, _) => FirstFailure.Split(chain, stop, horizon, goals), isRaised: true);
        Lifetime lifetime = solver.Solve() ?? throw Refusal(solver.WhyNot);

        bool IsInfinite((RewardStructure, bool NeedsEnd) question) => question.NeedsEnd && lifetime.MayNeverEnd;
        var totals = new Queue<LifetimeReward>(
            LifetimeReward.Of(lifetime, chain, [.. rewards.Where(q => !IsInfinite(q)).Select(q => q.Reward)]));
        return new(
            chances.Count > 0 && lifetime.Outcomes() is Bounded[] outcomes
                ? chances.ConvertAll(q => Chance(lifetime, outcomes, q))
                : null,
            rewards.ConvertAll(question => IsInfinite(question) ? new(new(double.PositiveInfinity, 0)) : totals.Dequeue()));
    }

    private static Answer Chance(Lifetime lifetime, Bounded[] outcomes, (int[] Goal, bool IsNegated) question)
    {
        HashSet<int> ends = [.. lifetime.Absorption.EndsOf(question.Goal)];
        Bounded asked = default, rest = default;
        for (int outcome = 0; outcome < outcomes.Length; outcome++)
            (ends.Contains(outcome) != question.IsNegated ? ref asked : ref rest) += outcomes[outcome];
        bool isStrict = lifetime is ConstantLifetime && asked.Error > 0 && rest.Error > 0;
        return Answer.Probability(asked, rest, isStrict);
    }

    private sealed class Found(List<Answer>? chances, List<LifetimeReward> rewards)
    {
        public readonly List<Answer>? Chances = chances;
        public readonly List<LifetimeReward> Rewards = rewards;
    }
}
