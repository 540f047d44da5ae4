using System.Numerics.Tensors;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>What one copy of a chain earns under one reward structure, with the parameters' values in place.</summary>
/// <param name="PerState">For each unit of time in each state: the instant reward.</param>
/// <param name="Earning">The same, with the transitions whose rates are constant. It is all only if the rest is empty.</param>
/// <param name="Varying">The other transitions. One from a state to itself may vary though the chain does not.</param>
/// <param name="Events">One for each of the chain's events, or none at all.</param>
internal sealed record RewardStructure(
    double[] PerState, double[] Earning, IReadOnlyList<RewardFlow> Varying, IReadOnlyList<EventReward> Events)
{
    /// <inheritdoc cref="Reward.FromDelays"/>
    public double[] Delays { get; init; } = [];

    public static RewardStructure Of(Reward reward, Model model) => Mean([(reward, 1)], model.ParameterValues());

    /// <summary>The mean over components whose chains are the same, though their costs may not be.</summary>
    /// <exception cref="ModelException">With these values a constant rate is negative or not finite.</exception>
    public static RewardStructure Mean(
        IReadOnlyList<(Reward Reward, int Copies)> parts, IReadOnlyDictionary<string, double> parameters)
    {
        Reward first = parts[0].Reward;
        int stateCount = first.PerState.Length;
        double copies = parts.Sum(part => (double)part.Copies);
        double[] perState = new double[stateCount], earning = new double[stateCount];
        var delays = new double[first.FromDelays.Length];
        var varying = new List<RewardFlow>();
        EventReward[] events = [.. first.FromEvents.Select(_ => new EventReward(0, new double[stateCount]))];
        foreach ((Reward reward, int count) in parts)
        {
            double share = count / copies;
            Add(perState, share, reward.PerState);
            Add(earning, share, reward.PerState);
            Add(delays, share, reward.FromDelays);
            foreach (RewardFlow flow in reward.FromTransitions)
            {
                Rate rate = flow.Rate.Bind(parameters);
                if (rate.IsConstant)
                    Add(earning, share * rate.At(0), flow.PerState);
                else
                    varying.Add(new(rate, Add(new double[stateCount], share, flow.PerState)));
            }
            for (int e = 0; e < events.Length; e++)
            {
                (double amount, double[] byState) = reward.FromEvents[e];
                events[e] = new(events[e].Fixed + (share * amount), Add(events[e].PerState, share, byState));
            }
        }
        return new(perState, earning, varying, events) { Delays = delays };
    }

    /// <summary>What holds once the last piece of every rate has begun. Null if one of those varies with time.</summary>
    public RewardStructure? Eventually()
    {
        double[] earning = Varying.Count == 0 ? Earning : [.. Earning];
        foreach ((Rate rate, double[] weights) in Varying)
        {
            if (rate.Pieces[^1].Formula.DependsOnTime)
                return null;
            Add(earning, rate.Pieces[^1].Formula.At(0), weights);
        }
        return this with { Earning = earning, Varying = [] };
    }

    /// <summary>The same on the Markov chain that stands for a semi-Markov one, where each delay has a rate.</summary>
    public RewardStructure On(EmbeddedChain embedded)
    {
        double[] earning = [.. Earning];
        for (int delay = 0; delay < Delays.Length; delay++)
            earning[embedded.Original.Delays[delay].From] += Delays[delay] * embedded.DelayRates[delay];
        return this with { Earning = earning, Delays = [] };
    }

    /// <summary>What events earn, by the state just before their instant, for each set of them that falls together.</summary>
    public List<(List<double> Times, EventReward Reward)> Payments(Chain chain, double horizon)
    {
        var byEvents = new Dictionary<string, (List<double> Times, EventReward Reward)>();
        if (Events.All(reward => reward.Fixed == 0 && !reward.PerState.AsSpan().ContainsAnyExcept(0)))
            return [];
        var due = chain.Events.SelectMany((e, index) => e.TimesBefore(horizon).Select(time => (Time: time, Event: index)));
        foreach (IGrouping<double, int> instant in due.Order().GroupBy(entry => entry.Time, entry => entry.Event))
        {
            string key = string.Join(',', instant);
            if (!byEvents.TryGetValue(key, out var payment))
                byEvents[key] = payment = ([], InTurn(instant, chain));
            payment.Times.Add(instant.Key);
        }
        return [.. byEvents.Values];
    }

    /// <summary>The pieces on which the varying rates are smooth. The chain's own mesh knows nothing of a self-loop's.</summary>
    /// <exception cref="ModelException">A rate is negative or not finite at some time, or its integral is infinite.</exception>
    public static List<Instant> MeshOf(IEnumerable<RewardFlow> flows, double horizon)
    {
        var toOther = new RateMatrix([0, 1, 1], [1], [1]);
        List<Instant> mesh = [0];
        var chain = new Chain([1, 0], [.. flows.Select(flow => new RateTerm(flow.Rate, toOther))], []);
        foreach (Phase phase in chain.Phases(horizon))
            mesh.AddRange(phase.LocalCellEnds.Select(phase.After));
        return mesh;
    }

    private static double[] Add(double[] sum, double factor, double[] amounts)
    {
        TensorPrimitives.MultiplyAdd(amounts, factor, sum, sum);
        return sum;
    }

    // Each event finds the state that those before it left, so what is still to be earned is carried back through them.
    private EventReward InTurn(IEnumerable<int> events, Chain chain)
    {
        double amount = 0;
        double[] later = new double[chain.StateCount];
        foreach (int e in events.Reverse())
        {
            double[] before = [.. Events[e].PerState];
            for (int from = 0; from < before.Length; from++)
            {
                foreach ((int to, double chance) in EventEpoch.Outcomes(chain.Events[e].Moves, from))
                    before[from] += chance * later[to];
            }
            (amount, later) = (amount + Events[e].Fixed, before);
        }
        return new(amount, later);
    }
}
