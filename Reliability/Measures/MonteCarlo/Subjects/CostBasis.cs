using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>
/// The quantities of a history that have a price, and each source's price for them. The first are the times that copies spend in
/// each pool, which is one state of one chain. Copies of one chain are alike, so their components share its quantities.
/// </summary>
internal sealed class CostBasis
{
    // The sources of a single chain.
    private const int OfStates = 0, OfTransitions = 1, OfEvents = 2;

    private readonly double horizon;
    private readonly int[] firstPool, firstDelay;
    private readonly Dictionary<(int Epoch, int Pool), int> atEvents = [];

    private CostBasis(Plant plant, int epochCount, double horizon)
    {
        this.horizon = horizon;
        Discount = new(plant.Model.DiscountRate ?? 0);
        Largest = new double[plant.Model.CostSources().Length];
        firstPool = [.. plant.Chains.Select(chain => Reserve(chain.StateCount))];
        Hazards = [.. Enumerable.Range(0, QuantityCount).Select(_ => new List<(int, TimeIntegral)>())];
        firstDelay = [.. plant.Chains.Select(chain => Reserve(chain.Delays.Count))];
        Inspected = [.. Enumerable.Range(0, epochCount).Select(_ => new List<(int, int)>())];
        PoolOf = new int[plant.SlotCount];
        foreach (Unit unit in plant.Units)
        {
            for (int state = 0; state < unit.StateCount; state++)
                PoolOf[unit.FirstSlot + state] = firstPool[unit.Chain] + state;
        }
    }

    public readonly Discount Discount;

    public int QuantityCount { get; private set; }

    /// <summary>For each of the plant's slots.</summary>
    public readonly int[] PoolOf;

    /// <summary>For each pool, the priced rates that vary, each with its integral: plain, and then discounted.</summary>
    public readonly List<(int Quantity, TimeIntegral Integral)>[] Hazards;

    /// <summary>For each epoch, the pools whose copies it charges.</summary>
    public readonly List<(int Quantity, int Pool)>[] Inspected;

    public readonly List<(int Quantity, int Source, double Price)> Prices = [];

    /// <summary>For each source, about the most that it can cost in a mission, for what no history has shown.</summary>
    public readonly double[] Largest;

    /// <summary>The source of all that has a price, if there is just one and no discount. It then needs no ledger.</summary>
    public int? OnlySource { get; private set; }

    /// <summary>As for the cumulative cost, a transition or a move costs its mean, given the state that it would leave.</summary>
    public static CostBasis OfIndependent(Plant plant, List<EventEpoch> epochs, double horizon)
    {
        var basis = new CostBasis(plant, epochs.Count, horizon);
        foreach ((int chain, PlantRewards rewards) in PlantRewards.Of(plant).Index())
        {
            foreach ((int component, RewardStructure own) in rewards.Users.Zip(rewards.ByUser(plant.Model).ByReward))
            {
                int count = plant.Model.Components[component].Count;
                var payer = new Payer(plant.Model.IsPlant ? component : null, count, count / (double)rewards.Copies);
                basis.PriceStays(payer, chain, own);
                basis.PriceEvents(payer, chain, own.Payments(plant.Chains[chain], horizon), epochs);
            }
        }
        if (plant.Model.DiscountRate is null && basis.Prices.DistinctBy(price => price.Source).Count() <= 1)
            basis.OnlySource = basis.Prices.FirstOrDefault().Source;
        return basis;
    }

    /// <summary>Only states have prices here, since such a plant's state space tells what each of its moves pays.</summary>
    /// <param name="separate">With a unit for each component.</param>
    /// <param name="horizon">The mission time.</param>
    public static CostBasis OfDependent(Plant separate, double horizon)
    {
        var basis = new CostBasis(separate, 0, horizon);
        foreach ((int c, Component component) in separate.Model.Components.Index())
        {
            var payer = new Payer(c, component.Count, share: 1);
            foreach ((int state, double cost) in component.StateCosts.Index())
                basis.Price(payer, OfStates, basis.PoolOf[separate.Units[c].FirstSlot + state], cost, horizon);
            IEnumerable<double> moves = component.WrittenEvents.SelectMany(written => written.Moves, (_, move) => move.Cost);
            basis.Largest[c] += component.Count * component.Steps.Select(step => step.Cost).Concat(moves).Sum(Math.Abs);
        }
        return basis;
    }

    public int EndingsOf(int chain, int delay) => firstDelay[chain] + delay;

    private int Reserve(int count)
    {
        QuantityCount += count;
        return QuantityCount - count;
    }

    private void PriceStays(Payer payer, int chain, RewardStructure own)
    {
        for (int state = 0; state < own.PerState.Length; state++)
        {
            Price(payer, OfStates, firstPool[chain] + state, own.PerState[state], horizon);
            Price(payer, OfTransitions, firstPool[chain] + state, own.Earning[state] - own.PerState[state], horizon);
        }
        foreach ((int delay, double cost) in own.Delays.Index())
            Price(payer, OfTransitions, EndingsOf(chain, delay), cost, 1);
        foreach (RewardFlow flow in own.Varying)
        {
            var integral = new TimeIntegral(
                (time, rates) => rates[1] = Discount.At(time.Time) * (rates[0] = time.ValueOf(flow.Rate)),
                2, Discount.Refine(RewardStructure.MeshOf([flow], horizon)));
            foreach ((int state, double cost) in flow.PerState.Index().Where(each => each.Item != 0))
            {
                int quantity = Reserve(1);
                Hazards[firstPool[chain] + state].Add((quantity, integral));
                Price(payer, OfTransitions, quantity, cost, integral.Total[0]);
            }
        }
    }

    private void PriceEvents(
        Payer payer, int chain, List<(List<double> Times, EventReward Reward)> payments, List<EventEpoch> epochs)
    {
        foreach ((List<double> times, EventReward payment) in payments)
        {
            foreach ((int epoch, EventEpoch events) in epochs.Index().Where(each => times.BinarySearch(each.Item.Times[0]) >= 0))
            {
                foreach ((int state, double cost) in payment.PerState.Index())
                    Price(payer, OfEvents, FoundBy(epoch, firstPool[chain] + state), payment.Fixed + cost, events.Times.Count);
            }
        }
    }

    /// <summary>The quantity that counts the copies which an epoch finds in a pool.</summary>
    private int FoundBy(int epoch, int pool)
    {
        if (!atEvents.TryGetValue((epoch, pool), out int quantity))
        {
            atEvents[(epoch, pool)] = quantity = Reserve(1);
            Inspected[epoch].Add((quantity, pool));
        }
        return quantity;
    }

    /// <param name="payer">Whose price it is.</param>
    /// <param name="kind">The source, for a single chain.</param>
    /// <param name="quantity">What it is for.</param>
    /// <param name="price">For each unit of that.</param>
    /// <param name="most">About the most of the quantity that one copy can have.</param>
    private void Price(Payer payer, int kind, int quantity, double price, double most)
    {
        if (price == 0)
            return;
        Prices.Add((quantity, payer.Component ?? kind, payer.Share * price));
        Largest[payer.Component ?? kind] += payer.Copies * Math.Abs(price) * most;
    }

    /// <summary>A component, or null for a single chain, with its share of its chain's copies.</summary>
    private readonly struct Payer(int? component, int copies, double share)
    {
        public readonly int? Component = component;
        public readonly int Copies = copies;
        public readonly double Share = share;
    }
}
