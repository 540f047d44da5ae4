using MssPinn.Reliability.Formats.Prism.Exploring;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>A PRISM model that is too large to explore, or whose variables a guide is to learn from.</summary>
internal sealed class PrismSubject : Subject
{
    private const int MostKinds = 8;
    private const int ListingsPerStep = 8, PilotJumps = 256;

    private readonly PrismSpace first;
    private int? workOfJump;

    public PrismSubject(Model model, double horizon)
        : base(model, null, horizon)
    {
        first = (PrismSpace?)model.Components[0].Unexplored?.NewSpace() ?? ProgramStates.Of(model)!.NewSpace();
        PartCount = first.PartCount;
    }

    // One variable may be read by every command.
    public override int WorkOfJump => workOfJump ??= 1 + (ListingsOfJump() / ListingsPerStep);

    public override int WorkOfRewards => RewardCount;

    public override Subject Until(double horizon) => new PrismSubject(Model, horizon);

    public override Walker NewWalker() => new(first.Another(), _ => throw new NotSupportedException(), Demand.Of(Model));

    // A variable with a few values is taken to name kinds of state, and any other to count something.
    public override IEnumerable<VariableGroup> VariableGroups() => first.Declared.Select(variable => new VariableGroup(
        variable.Name, variable.Slot, 1, (long)variable.High - variable.Low >= MostKinds ? null
        : value => variable.IsBool
            ? (value == 0 ? "!" : "") + variable.Name
            : FormattableString.Invariant($"{variable.Name}={value}")));

    public override Meter NewMeter(bool pays) => new PrismMeter(NewWalker(), pays ? RewardCount : 0);

    // A move that no history has made is taken to come once in a mission.
    public override double LargestEarning(int reward) =>
        first.RewardSizes(reward) is var (rate, move) ? rate + (move / Horizon) : 0;

    private int ListingsOfJump()
    {
        Walker walker = NewWalker();
        walker.Start(0, 0);
        for (int jump = 0; jump < PilotJumps && double.IsFinite(walker.NextJump.Time); jump++)
            walker.Jump();
        return (int)((((PrismSpace)walker.Space).Listings - PartCount) / PilotJumps);
    }

    private sealed class PrismMeter : Meter
    {
        private readonly PrismSpace space;

        public PrismMeter(Walker walker, int rewardCount)
            : base(walker)
        {
            space = (PrismSpace)walker.Space;
            Accounts = [.. Enumerable.Range(0, rewardCount).Select(_ => new Account())];
        }

        public override void Start(int seed, long history)
        {
            base.Start(seed, history);
            ReadRates();
        }

        public override void Jump()
        {
            for (int reward = 0; reward < Accounts.Length; reward++)
                Accounts[reward].Earned += space.RewardOfMove(Walker.NextPart, reward);
            Walker.Jump();
            ReadRates();
        }

        private void ReadRates()
        {
            for (int reward = 0; reward < Accounts.Length; reward++)
                Accounts[reward].Instant = space.RewardRate(reward);
        }
    }
}
