using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>Makes the chain of one group, with what its members pay on the way.</summary>
internal sealed class GroupExplorer(PlantSpace space, StateTable table, EventSchedule schedule, CancellationToken cancellation)
    : Explorer(space, table, cancellation)
{
    private readonly PlantSpace space = space;
    private readonly StateTable table = table;
    private readonly PlantLayout layout = space.Layout;

    // What each component pays from each state: at the rate of a term, and at an epoch's events.
    private readonly Dictionary<(int Component, int Term), Dictionary<int, double>> flows = [];
    private readonly Dictionary<(int Component, int Epoch), Dictionary<int, double>> payments = [];
    private readonly Dictionary<int, double> paidAtStart = [];

    public override bool Add(Move move)
    {
        foreach ((int component, double amount) in space.Payments)
            Accrue(flows, (component, move.Term), move.Weight * amount);
        return base.Add(move);
    }

    /// <summary>Once it has run to the end.</summary>
    public ComponentGroup ToGroup(string name)
    {
        table.Close();
        double[][] counts = Vectors(layout.SlotCount), lacking = Vectors(layout.Shelves.Count);
        double[][] busy = Vectors(layout.Crews.Count), waiting = Vectors(layout.Crews.Count);
        for (int state = 0; state < StateCount; state++)
        {
            table.Load(state, space);
            for (int slot = 0; slot < counts.Length; slot++)
                counts[slot][state] = space.Counts[slot];
            for (int crew = 0; crew < busy.Length; crew++)
            {
                busy[crew][state] = space.Busy(crew);
                waiting[crew][state] = space.Waiting(crew);
            }
            for (int shelf = 0; shelf < lacking.Length; shelf++)
                lacking[shelf][state] = space.WaitingForSpare(shelf);
        }

        bool hasCosts = layout.Members[0].Rules.Component.Rewards.Count > 0;
        return new(name, [.. layout.Members.Select(member => member.Rules.Index)], ToChain(), ReaderOf(layout, counts))
        {
            Costs = hasCosts ? [.. layout.Members.Select(member => CostsOf(member, counts))] : [],
            CostsAtStart = [.. layout.Members.Select(member => paidAtStart.GetValueOrDefault(member.Rules.Index))],
            Crews = [.. layout.Crews.Select(crew =>
                (crew.Index, busy[crew.Place], QueueOf(waiting[crew.Place], PlantLayout.SourceOf(crew))))],
            Spares = [.. layout.Shelves.Select(shelf => (shelf.Index, QueueOf(lacking[shelf.Place], layout.SourceOf(shelf))))],
        };
    }

    protected override void AddOutcome(int? epoch, double probability)
    {
        foreach ((int component, double amount) in space.Payments)
        {
            if (epoch is null)
                paidAtStart[component] = paidAtStart.GetValueOrDefault(component) + (probability * amount);
            else
                Accrue(payments, (component, epoch.Value), probability * amount);
        }
        base.AddOutcome(epoch, probability);
    }

    // Static, so that the group does not keep the explorer's memory alive.
    private static Func<int, int, double[]> ReaderOf(PlantLayout layout, double[][] counts) => (component, state) =>
    {
        Member member = layout.MemberOf(component);
        return state == Node.Performance
            ? Weighted(member, member.Rules.Component.Performance!, counts)
            : counts[member.FirstSlot + state];
    };

    private static double[] Weighted(Member member, double[] perCopy, double[][] counts)
    {
        var sums = new double[counts[0].Length];
        for (int own = 0; own < member.Rules.Timed.Length; own++)
        {
            double[] copies = counts[member.FirstSlot + own];
            for (int state = 0; state < sums.Length; state++)
                sums[state] += copies[state] * perCopy[own];
        }
        return sums;
    }

    private double[][] Vectors(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[StateCount])];

    private void Accrue(Dictionary<(int, int), Dictionary<int, double>> books, (int, int) key, double amount)
    {
        if (!books.TryGetValue(key, out Dictionary<int, double>? byState))
            books[key] = byState = [];
        byState[Current] = byState.GetValueOrDefault(Current) + amount;
    }

    private double[] Dense(Dictionary<int, double>? byState)
    {
        var amounts = new double[StateCount];
        foreach ((int state, double amount) in byState ?? [])
            amounts[state] = amount;
        return amounts;
    }

    private Chain ToChain()
    {
        RateTerm[] terms = [.. Enumerable.Range(0, space.Rates.Count).Where(t => t == 0 || HasTransitions(t)).Select(Term)];
        RateMatrix[] moves = [.. Enumerable.Range(0, EpochCount).Select(EventMoves)];
        ChainEvent[] events = [.. schedule.Timings.Select(timing => timing.Times with { Moves = moves[timing.Epoch] })];
        return new(Initial(), terms, events);
    }

    private GroupQueue QueueOf(double[] waiting, int source) =>
        new(waiting, PaidBy(source, new double[StateCount]), paidAtStart.GetValueOrDefault(source));

    private Reward CostsOf(Member member, double[][] counts) =>
        PaidBy(member.Rules.Index, Weighted(member, member.StateCosts, counts));

    private Reward PaidBy(int component, double[] perState)
    {
        EventReward[] byEpoch =
            [.. Enumerable.Range(0, EpochCount)
                .Select(e => new EventReward(0, Dense(payments.GetValueOrDefault((component, e)))))];
        RewardFlow[] own =
            [.. flows.Where(f => f.Key.Component == component)
                .Select(f => new RewardFlow(space.Rates[f.Key.Term], Dense(f.Value)))];
        return new(Reward.Cost, perState, own)
        {
            FromEvents = [.. schedule.Timings.Select(timing => byEpoch[timing.Epoch])],
        };
    }
}
