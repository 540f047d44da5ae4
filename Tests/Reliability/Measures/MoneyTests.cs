using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Measures;

/// <summary>Present values and costs by source, against closed forms.</summary>
public class MoneyTests
{
    private const double Horizon = 10, Rate = 0.07, Failing = 0.3, Repair = 1.1;

    private const string Unit = """
        "initial": "up", "states": [{"name": "up", "performance": 3, "cost": 2}, {"name": "down", "performance": 0, "cost": 5}],
        "transitions": [{"from": "up", "to": "down", "rate": 0.3, "cost": 7}, {"from": "down", "to": "up", "rate": 1.1}],
        "events": [{"every": 4, "cost": 11}]
        """;

    private const string Priced = """ "horizon": 10, "discountRate": 0.07, "downtimeCost": 13, "deficiencyCost": 17 """;

    public static TheoryData<SolveMethod> Methods =>
        [SolveMethod.GaussNewton, SolveMethod.Ode, SolveMethod.Uniformization, SolveMethod.MonteCarlo];

    [Theory]
    [MemberData(nameof(Methods))]
    [InlineData(SolveMethod.Adam)]
    public void A_chain_pays_for_its_states_transitions_events_and_outages(SolveMethod method)
    {
        ResultSet results = Solve($$"""{ {{Priced}}, "demand": 2, {{Unit}} }""", method);

        AssertCost(results, "parts.states", (2 * UpTime(0)) + (5 * DownTime(0)));
        AssertCost(results, "parts.transitions", 7 * Failing * UpTime(0));
        AssertCost(results, "parts.events", 22);
        AssertCost(results, "parts.downtime", 13 * DownTime(0));
        AssertCost(results, "parts.deficiency", 17 * 2 * DownTime(0));
        AssertCost(results, "presentValue", OfUnit(Rate) + ((13 + (17 * 2)) * DownTime(Rate)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Components_with_one_chain_each_pay_their_own_costs(SolveMethod method)
    {
        string dear = Unit.Replace("\"cost\": 7", "\"cost\": 107", StringComparison.Ordinal);
        ResultSet results = Solve(
            $$"""
            { {{Priced}}, "demand": 2, "structure": "downtime + 0*fans",
              "components": [{"name": "downtime", {{Unit}} }, {"name": "fans", "count": 3, {{dear}} }] }
            """,
            method);
        double OfFans(double rate) => 3 * (OfUnit(rate) + (100 * Failing * UpTime(rate)));

        Assert.Equal(["downtime", "fans", "downtime (system)", "deficiency"], results.Solution.CostParts.Keys);
        AssertCost(results, "parts.downtime", OfUnit(0));
        AssertCost(results, "parts.fans", OfFans(0));
        AssertCost(results, "parts.downtime (system)", 13 * DownTime(0));
        AssertCost(results, "presentValue", OfUnit(Rate) + OfFans(Rate) + ((13 + (17 * 2)) * DownTime(Rate)));
    }

    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.MonteCarlo)]
    public void Delays_pay_when_they_end(SolveMethod method)
    {
        // One is replaced at the times 3, 6 and 9, and the other wears out once.
        ResultSet results = Solve(
            """
            {"horizon": 10, "discountRate": 0.07, "structure": "a + b", "components": [
              {"name": "a", "initial": "ok", "states": [{"name": "ok", "up": true}],
               "transitions": [{"from": "ok", "to": "ok", "after": 3, "cost": 4}]},
              {"name": "b", "initial": "ok", "states": [{"name": "ok", "up": true}, {"name": "worn", "up": false}],
               "transitions": [{"from": "ok", "to": "worn", "after": "uniform(2, 8)", "cost": 9}]}]}
            """,
            method);

        AssertCost(results, "parts.a", 12);
        AssertCost(results, "parts.b", 9);
        AssertCost(results, "presentValue", (4 * (Worth(3) + Worth(6) + Worth(9))) + (9 * (Worth(2) - Worth(8)) / (6 * Rate)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_profile_and_a_rate_that_varies_are_discounted_as_they_go(SolveMethod method)
    {
        // The demand is missed, by 1, in every second step. The self-loop's rate is t.
        ResultSet results = Solve(
            $$"""
            { {{Priced}}, "demand": {"levels": [1, 3], "step": 0.25},
              "initial": "on", "states": [{"name": "on", "performance": 2}],
              "transitions": [{"from": "on", "to": "on", "rate": "t", "cost": 1}] }
            """,
            method);
        double missed = Enumerable.Range(0, 20).Sum(k => (Worth((k * 0.5) + 0.25) - Worth((k * 0.5) + 0.5)) / Rate);

        AssertCost(results, "parts.transitions", 50);
        AssertCost(results, "parts.deficiency", 17 * 5);
        AssertCost(results, "presentValue", (30 * missed) + ((1 - (Worth(Horizon) * (1 + (Rate * Horizon)))) / (Rate * Rate)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_plant_with_dependence_pays_for_its_crews_its_spares_and_moves_that_take_no_time(SolveMethod method)
    {
        // The pump is the usual unit, since it never waits. The lamp is fitted at time zero, and lights when the pump fails.
        string pump = Unit.Replace("1.1}", """1.1, "crew": "pump", "spare": "seal"}""", StringComparison.Ordinal);
        ResultSet results = Solve(
            $$"""
            { {{Priced}}, "demand": 2, "structure": "pump + 0*lamp",
              "crews": [{"name": "pump", "count": 2, "cost": 3}],
              "spares": [{"name": "seal", "stock": 4, "leadTime": 0, "cost": 0.5}],
              "components": [
                {"name": "pump", {{pump}} },
                {"name": "lamp", "initial": "new",
                 "states": [{"name": "new", "up": true}, {"name": "off", "up": true}, {"name": "on", "up": true, "cost": 1}],
                 "transitions": [
                   {"from": "new", "to": "off", "after": 0, "when": "pump > 0", "cost": 19},
                   {"from": "off", "to": "on", "after": 0, "when": "pump = 0", "cost": 6},
                   {"from": "on", "to": "off", "after": 0, "when": "pump > 0"}]}] }
            """,
            method);
        static double OfLamp(double rate) => 19 + (6 * Failing * UpTime(rate)) + DownTime(rate);

        AssertCost(results, "parts.pump", OfUnit(0));
        AssertCost(results, "parts.lamp", OfLamp(0));
        AssertCost(results, "parts.pump (crew)", 60);
        AssertCost(results, "parts.seal", 20);
        AssertCost(results, "parts.deficiency", 17 * 2 * DownTime(0));
        AssertCost(results, "presentValue", OfUnit(Rate) + OfLamp(Rate) + (8 * Annuity(Rate)) + (47 * DownTime(Rate)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_only_source_with_a_price_has_all_but_the_charges(SolveMethod method)
    {
        ResultSet results = Solve(
            """
            {"horizon": 10, "downtimeCost": 13, "initial": "up",
             "states": [{"name": "up", "up": true}, {"name": "down", "up": false}],
             "transitions": [{"from": "up", "to": "down", "rate": 0.3, "cost": 7}, {"from": "down", "to": "up", "rate": 1.1}]}
            """,
            method);

        AssertCost(results, "parts.transitions", 7 * Failing * UpTime(0));
        AssertCost(results, "parts.states", 0);
    }

    [Fact]
    public void A_discount_far_faster_than_the_chain_is_not_missed()
    {
        Solution solution = new ModelBuilder().Horizon(1e9).DiscountRate(50).State("on", up: true).Cost(100).Build().Solve();

        Assert.Equal(2, solution.PresentValue!.Value, 1e-9);
    }

    [Fact]
    public void A_model_with_no_rate_says_why_it_has_no_present_value()
    {
        ResultSet results = Solve($$"""{"horizon": 10, {{Unit}} }""", SolveMethod.GaussNewton);

        Assert.Null(results.Solution.PresentValue);
        Assert.Contains("discountRate", results.WhyNot("rewards.cost.presentValue"), StringComparison.Ordinal);
        Assert.Equal(results.Solution.CumulativeReward("cost", Horizon), results.Solution.CostParts.Values.Sum(), 1e-9);
    }

    [Fact]
    public void A_yearly_rate_in_a_model_of_hours_is_doubted_and_a_negative_one_refused()
    {
        static Model With(double rate) =>
            new ModelBuilder().TimeUnit("hour").Horizon(1).DiscountRate(rate).State("on", up: true).Cost(1).Build();

        Assert.Contains(With(0.05).Solve().Notes, note => note.Contains("log(1.05)/8760", StringComparison.Ordinal));
        Assert.DoesNotContain(With(0.05 / 8760).Solve().Notes, note => note.Contains("discountRate", StringComparison.Ordinal));
        Assert.Contains("zero or more", Assert.Throws<ModelException>(() => With(-0.01)).Message, StringComparison.Ordinal);
    }

    private static double Worth(double time) => Math.Exp(-Rate * time);

    private static double Annuity(double rate) => rate == 0 ? Horizon : (1 - Math.Exp(-rate * Horizon)) / rate;

    private static double DownTime(double rate) =>
        Failing / (Failing + Repair) * (Annuity(rate) - Annuity(rate + Failing + Repair));

    private static double UpTime(double rate) => Annuity(rate) - DownTime(rate);

    private static double OfUnit(double rate) =>
        ((2 + (7 * Failing)) * UpTime(rate)) + (5 * DownTime(rate)) + (11 * (Math.Exp(-4 * rate) + Math.Exp(-8 * rate)));

    private static ResultSet Solve(string json, SolveMethod method) => Model.Parse(json).Solve(new()
    {
        Method = method,
        Measures = [Measure.Rewards],
        Iterations = method == SolveMethod.Adam ? 300 : null,
        Samples = method == SolveMethod.MonteCarlo ? 20_000 : null,
        Threads = 1,
    }).Results();

    /// <summary>The value is within its stated error, or twice that of an estimate, and that error is worth having.</summary>
    private static void AssertCost(ResultSet results, string key, double expected)
    {
        MeasureResult cost = results[$"rewards.cost.{key}"];
        MethodTraits method = MethodTraits.Of(results.Solution.Method);
        double error = cost.Error()!.Value, whole = results["rewards.cost.cumulative"].Value();

        Assert.Equal(whole, results.Solution.CostParts.Values.Sum(), 1e-8 * whole);
        Assert.InRange(Math.Abs(cost.Value() - expected), 0, ((method.Simulates ? 2 : 1) * error) + (1e-12 * expected));
        Assert.InRange(error, 0, (method.Simulates || method.Trains ? 0.05 : 1e-6) * expected);
    }
}
