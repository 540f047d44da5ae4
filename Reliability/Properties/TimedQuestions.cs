using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Properties;

/// <summary>Solves a chain by the user's method, up to a time.</summary>
internal delegate Trajectory TimedSolve(Chain chain, Readout readout, double horizon);

/// <summary>
/// The questions about given times that share a chain and the states in which it stops. All are asked before the first is
/// answered, and then one solve, up to the last of the times, answers them all.
/// </summary>
internal sealed class TimedQuestions
{
    private readonly Func<double, Chain> chainUpTo;
    private readonly bool[] stop;

    // Questions about one set share its outputs, so that more times make the solve no larger.
    private readonly OrderedDictionary<bool[], int> sets = new(new StateSets());
    private readonly OrderedDictionary<bool[], int> spreadSets = new(new StateSets());
    private readonly List<(int Set, double Time)> chances = [], spreads = [];
    private readonly List<(RewardStructure Reward, bool IsCumulative, double Time)> rewards = [];
    private readonly Lazy<Found> found;

    /// <param name="chainUpTo">Gives the chain, with at least its events up to a time.</param>
    /// <param name="stop">Where it stops.</param>
    /// <param name="solve">The user's method.</param>
    public TimedQuestions(Func<double, Chain> chainUpTo, bool[] stop, TimedSolve solve)
    {
        (this.chainUpTo, this.stop) = (chainUpTo, stop);
        found = new(() => Solve(solve));
    }

    /// <summary>The probability of being among some states at a positive time.</summary>
    public Func<Answer> Probability(bool[] states, double time)
    {
        int index = chances.Count;
        chances.Add((IndexIn(sets, states), time));
        return () => found.Value.Chances[index];
    }

    /// <summary>The probability of each of some states that the chain does not stop in, and their error in the 1-norm.</summary>
    public Func<(double[] Chances, double Error)> Distribution(bool[] states, double time)
    {
        int index = spreads.Count;
        spreads.Add((IndexIn(spreadSets, states), time));
        return () => (found.Value.Spreads[index], found.Value.Bound);
    }

    /// <summary>For a chain that stops nowhere.</summary>
    public Func<Answer> Reward(RewardStructure reward, bool isCumulative, double time)
    {
        int index = rewards.Count;
        rewards.Add((reward, isCumulative, time));
        return () => found.Value.Rewards[index];
    }

    private static int IndexIn(OrderedDictionary<bool[], int> known, bool[] states) =>
        known.TryAdd(states, known.Count) ? known.Count - 1 : known[states];

    private Found Solve(TimedSolve solve)
    {
        double horizon =
            chances.Select(q => q.Time).Concat(spreads.Select(q => q.Time)).Concat(rewards.Select(q => q.Time)).Max();
        Chain chain = chainUpTo(horizon);
        (Chain solved, int[] places) = Reduced(chain, horizon);
        var readout = new Readout();
        List<(Output Output, bool? Certain)> sums = [.. sets.Keys.Select(states => Sum(states, solved, places, readout))];
        List<int[]> singles = [.. spreadSets.Keys.Select(states => Array.ConvertAll(
            StateSets.Members(states), state => places[state] < 0 ? -1 : readout.Add([places[state]], [1])))];
        List<RewardStructure> structures = [.. rewards.Select(question => question.Reward).Distinct()];
        List<RewardOutputs> metered =
            structures.ConvertAll(reward => new RewardOutputs(reward, solved, horizon, w => Output.Add(readout, w)));
        if (readout.Count == 0 && rewards.Count == 0)
        {
            List<Answer> certain = chances.ConvertAll(question => Answer.Exactly(sums[question.Set].Certain == true ? 1 : 0));
            return new(certain, spreads.ConvertAll(question => new double[singles[question.Set].Length]), [], 0);
        }

        // A method needs something to solve for, even where every reward is zero.
        if (readout.Count == 0)
            readout.Add([0], [1]);
        Trajectory trajectory = solve(solved, readout, horizon);
        double bound = trajectory.Summary.ErrorBound ?? double.PositiveInfinity;
        ChainRewards? earned = structures.Count > 0 ? new(metered, trajectory, readout.Count, null) : null;

        // With constant rates, every state that can be reached has some probability at every positive time.
        bool isStrict = chain is { IsHomogeneous: true, IsSemiMarkov: false };
        var answers = new Answer[chances.Count];
        foreach (IGrouping<double, int> together in Enumerable.Range(0, chances.Count).GroupBy(index => chances[index].Time))
        {
            double[] values = At(together.Key);
            foreach (int index in together)
            {
                (Output output, bool? certain) = sums[chances[index].Set];
                answers[index] = certain is bool holds
                    ? Answer.Exactly(holds ? 1 : 0)
                    : Answer.Probability(new(output.In(values), bound), isStrict);
            }
        }
        return new(
            [.. answers],
            spreads.ConvertAll(question => Pick(At(question.Time), singles[question.Set])),
            rewards.ConvertAll(q => Answer.Of(Earned(earned!, structures.IndexOf(q.Reward), q.IsCumulative, q.Time, bound))),
            bound);

        double[] At(double time)
        {
            var values = new double[readout.Count];
            trajectory.Evaluate(time, values);
            return values;
        }
    }

    private (Chain Chain, int[] Places) Reduced(Chain chain, double horizon)
    {
        if (stop.Contains(true))
        {
            Absorption absorption =
                FirstFailure.Split(chain, stop, horizon, [.. sets.Keys.Select(StateSets.Members)]);
            return (absorption.Chain, absorption.Places);
        }
        bool[] reached = Reachable.From(chain.Initial, FirstFailure.Matrices(chain));
        return (chain, [.. reached.Select((isReached, state) => isReached ? state : -1)]);
    }

    private static (Output, bool? Certain) Sum(bool[] states, Chain solved, int[] places, Readout readout)
    {
        var weights = new double[solved.StateCount];
        bool canHold = false, canFail = false;
        for (int state = 0; state < states.Length; state++)
        {
            if (places[state] < 0)
                continue;
            weights[places[state]] = states[state] ? 1 : 0;
            (canHold, canFail) = (canHold || states[state], canFail || !states[state]);
        }
        return canHold && canFail ? (Output.Add(readout, weights), null) : (default, canHold);
    }

    private static double[] Pick(double[] values, int[] outputs) =>
        Array.ConvertAll(outputs, output => output < 0 ? 0 : Math.Max(0, values[output]));

    private static Bounded Earned(ChainRewards earned, int reward, bool isCumulative, double time, double bound)
    {
        if (!isCumulative)
            return new(earned.Instant(reward, time), bound * earned.InstantGain(reward));
        double value = earned.Cumulative(reward, time);
        return new(value, (bound * earned.CumulativeGain(reward, time)) + (TimeIntegral.Accuracy * Math.Abs(value)));
    }

    private sealed class Found(List<Answer> chances, List<double[]> spreads, List<Answer> rewards, double bound)
    {
        public readonly List<Answer> Chances = chances;
        public readonly List<double[]> Spreads = spreads;
        public readonly List<Answer> Rewards = rewards;
        public readonly double Bound = bound;
    }
}
