using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>A plant of independent components, or one chain whose states are listed.</summary>
internal sealed class IndependentSubject : Subject
{
    private const int StepsPerIntegral = 10;

    private readonly Plant plant;
    private readonly List<EventEpoch> epochs;
    private readonly Func<Walker> newWalker;
    private readonly Lazy<SlotRewards[]> rewards;

    public IndependentSubject(Plant plant, double horizon)
        : base(plant.Model, plant, horizon)
    {
        this.plant = plant;
        epochs = EventEpoch.Of(plant.Chains, horizon);
        newWalker = IndependentCopies.Walkers(plant, epochs, horizon);
        rewards = new(() => SlotRewards.Of(plant, epochs, horizon));
        Schedule = epochs.Count == 0 ? []
            : [.. epochs.SelectMany((epoch, index) => epoch.Times.Select(time => (time, index))).Order()];
        HasConstantRates = plant.Chains.TrueForAll(chain => chain.Terms.All(term => term.Rate.IsConstant));
        PartCount = plant.Units.Sum(unit => unit.Count);
    }

    public override int ProbeCount => plant.Units.Count;

    public override int WorkOfRewards => StepsPerIntegral * rewards.Value.Sum(reward => reward.Varying.Count);

    /// <summary>Whether a fixed delay can lower a performance.</summary>
    public bool MayFailOnTime => plant.Units.Any(unit => plant.Chains[unit.Chain].Delays.Any(delay =>
        delay.Law.IsFixed && delay.Branches.Any(branch => unit.Performance[branch.To] < unit.Performance[delay.From])));

    public override CostBasis CostBasis => field ??= CostBasis.OfIndependent(plant, epochs, Horizon);

    public override Subject Until(double horizon) => new IndependentSubject(plant, horizon);

    public override Walker NewWalker() => newWalker();

    public override Meter NewMeter(bool pays) => new CopiesMeter(newWalker(), pays ? rewards.Value : []);

    public override double LargestEarning(int reward) => rewards.Value[reward].Largest;

    public override double? ExitRateBound(double time) => plant.Units.Sum(unit =>
        plant.Chains[unit.Chain].Terms.Sum(term => FailureFlow.Of(term.Rate, time, unit.Count * term.Weights.MaxRowSum))
        + plant.Chains[unit.Chain].Delays.Sum(delay => delay.Law.IsFixed ? 0 : unit.Count / delay.Law.Scale));

    private sealed class CopiesMeter : Meter
    {
        private readonly IndependentCopies copies;
        private readonly RewardAccumulator[] accumulators;

        public CopiesMeter(Walker walker, SlotRewards[] rewards)
            : base(walker)
        {
            copies = (IndependentCopies)walker.Space;
            Accounts = accumulators = Array.ConvertAll(rewards, own => new RewardAccumulator(own, copies));
            foreach (RewardAccumulator accumulator in accumulators)
            {
                copies.Moved += accumulator.Move;
                copies.DelayEnded += accumulator.EndDelay;
            }
        }

        public override Action<int, int>? Moved
        {
            get => copies.Moved;
            set => copies.Moved = value;
        }

        public override void Keep(CostLedger ledger)
        {
            base.Keep(ledger);
            copies.DelayEnded += ledger.EndDelay;
        }

        public override void Apply(int epoch, double time)
        {
            Ledger?.Inspect(epoch);
            foreach (RewardAccumulator accumulator in accumulators)
                accumulator.Pay(epoch);
            Walker.Apply(epoch, time);
        }

        public override double FailureRate(int probe, double time) => copies.FailureRate(probe, Walker, time);

        public override double PerformanceIfAll(int component, bool isBest) => copies.PerformanceIf(component, null, isBest);

        public override double PerformanceIfOne(int component, int copy, bool isBest) =>
            copies.PerformanceIf(component, copy, isBest);
    }
}
