using MssPinn.Reliability;
using MssPinn.Reliability.StateSpaces;
using static MssPinn.Tests.Reliability.Simulation.SimulatedPlants;

namespace MssPinn.Tests.Reliability.Simulation;

public class UnexploredTests
{
    private const int Units = 40;
    private const double Failure = 0.01, Repair = 1, Horizon = 3;

    // In series, and each repaired on its own.
    private static readonly Lazy<Model> Line = new(() => Model.FromText(
        "ctmc "
            + Join(i => $"module u{i} f{i} : bool; [] !f{i} -> 0.01 : (f{i}' = true); "
                + $"[r{i}] f{i} -> 1 : (f{i}' = false); endmodule ")
            + $"label \"down\" = false{Join(i => $" | f{i}")}; "
            + $"rewards \"cost\" f0 : 100; {Join(i => $"[r{i}] true : 1; ")} endrewards",
        ModelFormat.Prism,
        new() { Down = "down" }));

    [Fact]
    public void A_model_that_is_too_large_to_explore_is_simulated()
    {
        const double Limit = Failure / (Failure + Repair);
        double down = Limit * (1 - Math.Exp(-(Failure + Repair) * Horizon));
        double downTime = (Limit * Horizon) - (down / (Failure + Repair));

        ResultSet results = Line.Value.Solve(Auto() with { Horizon = Horizon, Samples = 8000, RelativeError = 0.03 }).Results();

        Assert.False(Line.Value.IsExplored);
        AssertNear(Math.Exp(-Units * Failure * Horizon), results["reliability"]);
        AssertNear(Math.Pow(1 - down, Units), results["availability"]);
        AssertNear(Math.Pow(1 - down, Units) * Units * Failure, results["failureFrequency"]);
        AssertNear(1 / (Units * Failure), results["mttf"]);
        AssertNear(1 - Math.Pow(1 - Limit, Units), results["steadyState.unavailability"]);
        AssertNear((100 + (Units * Repair)) * downTime, results["rewards.cost.cumulative"], 0.2);
    }

    [Fact]
    public void What_needs_its_states_is_refused() => Assert.Contains(
        "more than 3,000,000 states", Assert.Throws<ModelException>(() => Line.Value.Solve(new() { Horizon = 1 })).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(1 << 12, true)]
    [InlineData(1 << 16, false)]
    public void The_size_test_claims_no_more_states_than_there_are(int states, bool exceeds) =>
        Assert.Equal(exceeds, new SizeTest(new Switches(), TestContext.Current.CancellationToken).Exceeds(states));

    private static string Join(Func<int, string> part) => string.Concat(Enumerable.Range(0, Units).Select(part));

    /// <summary>Sixteen switches, with ranges that would allow far more than their 65,536 states.</summary>
    private sealed class Switches() : StateSpace([.. Enumerable.Repeat(new VariableRange(0, 9), 16)], 16)
    {
        public override double Performance => 0;

        public override void Start(IChance chance) => Array.ForEach([.. Enumerable.Range(0, PartCount)], part => Set(part, 0));

        public override void ListMoves(int part, List<Move> moves) => moves.Add(new(0, 1));

        public override void Take(int part, int move, IChance chance) => Set(part, chance.Pick([0.5, 0.5]));
    }
}
