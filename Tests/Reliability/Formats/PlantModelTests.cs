using MssPinn.Reliability;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats;
using static MssPinn.Tests.Reliability.Formats.ModelAssert;

namespace MssPinn.Tests.Reliability.Formats;

/// <summary>What a plant's file and the builder may say, and what a model shows of it.</summary>
public class PlantModelTests
{
    private const string Plant = """
        {"horizon": 1000, "parameters": {"men": 1, "shelf": 1, "life": 400},
        "crews": [{"name": "fitters", "count": "men", "policy": "priority", "cost": 2}],
        "spares": [{"name": "seals", "stock": "shelf", "leadTime": "exponential(70)"}],
        "components": [{"name": "20-P-100", "count": 3, "duty": 2, "mttf": "life", "mttr": 8, "beta": 0.1,
        "crew": "fitters", "spare": "seals"},
        {"name": "fan", "states": [{"name": "on", "up": true}, {"name": "in repair", "up": false}], "initial": "on",
        "transitions": [{"from": "on", "to": "in repair", "rate": "0.01*if('20-P-100'.down > 0, 2, 1)"},
        {"from": "in repair", "to": "on", "rate": 0.5, "when": "flow", "crew": "fitters"}]}],
        "commonCauses": [{"name": "surge", "rate": 0.001, "moves": [{"component": "fan", "from": "on", "to": "in repair"}]}],
        "blocks": {"cooled": "flow & !fan.'in repair'", "flow": "'20-P-100' >= 2"},
        "structure": "cooled"}
        """;

    [Theory]
    [InlineData("1 + 1 < 3", 1)]
    [InlineData("!1 = 2", 1)]
    [InlineData("!0 & 0", 0)]
    [InlineData("1 | 0 & 0", 1)]
    [InlineData("0.1*3 = 0.3", 1)]
    [InlineData("0.1*3 > 0.3", 0)]
    [InlineData("2 != 2 | -3 <= -3", 1)]
    [InlineData("-0.5 & 7", 1)]
    [InlineData("if(2 >= 3, 1/0, 5)", 5)]
    [InlineData("if + atleast(if, 1, 1)", 3)]
    public void Conditions_bind_from_comparisons_to_or(string text, double value) =>
        Assert.Equal(value, ExpressionParser.ParseRate(text, ["if"], "a rate", default)
            .Bind(new Dictionary<string, double> { ["if"] = 2 }).At(0));

    [Theory]
    [InlineData("a < b & (a | !b)")]
    [InlineData("!(a = b) | (a < 1) * b")]
    [InlineData("if(a != -1, a, (a > b) = b)")]
    public void A_condition_is_written_as_it_was_read(string text) =>
        Assert.Equal(text, FormulaText.Of(ExpressionParser.ParseRate(text, ["a", "b"], "a rate", default)));

    [Fact]
    public void A_comparison_of_time_cuts_a_rate_into_pieces()
    {
        Model model = new ModelBuilder().Horizon(10).Parameter("change", 4).State("up", true).State("down", false)
            .Transition("up", "down", "if(2*t < 2*change, 0.1, 0.02*t)").When("t > 1").Build();

        Assert.Equal([1, 4], model.Breakpoints(10));
        Assert.Equal(Math.Exp(-0.3 - 0.84), model.Solve().Reliability(10), 1e-8);
        Assert.Equal(Math.Exp(-0.5 - 0.64), model.With("change", 6).Solve().Reliability(10), 1e-8);
    }

    [Fact]
    public void A_rate_means_the_parameter_and_a_condition_the_component()
    {
        Model model = new ModelBuilder().Parameter("pump", 0.25)
            .Component("pump", c => c.Mttf(10))
            .Component("t", c => c.State("a", true).State("b", false).Transition("a", "b", "pump*t").When("pump & 't'"))
            .Structure("t").Build();

        ModelTransition wear = model.Chains[1].Transitions[0];
        Assert.Equal(0.5, wear.RateAt(2));
        Assert.Equal(2, model.Readings.Count);
    }

    [Fact]
    public void A_component_in_one_line_is_written_out()
    {
        Model model = new ModelBuilder().Component(
            "pumps", c => c.Mttf(100).Repair(5).Capacity(50).Duty(2).StartFailure(0.25).Dormancy(0.5).Beta(0.2), count: 3)
            .Build();

        ModelChain pumps = model.Chains[0];
        Assert.Equal([50, 0, 0], pumps.States.Select(state => state.Performance));
        Assert.Equal(["up -> down: 0.008", "standby -> down: 0.004"], pumps.Transitions.Select(each => each.ToString()));
        Assert.Equal(["down -> standby: after 5", "standby -> up or down: after 0"], pumps.Delays.Select(d => d.ToString()));
        Assert.Equal("pumps.up < 2", pumps.Delays[1].When);
        Assert.Equal([0.75, 0.25], pumps.Delays[1].To.Select(branch => branch.Probability));
        Assert.Equal("0.002", model.CommonCauses[0].RateFormula);
        Assert.Equal(["up", "standby"], model.CommonCauses[0].Moves.Select(move => move.From));
        Assert.Equal("0.2", pumps.OneLine!["beta"]);
    }

    [Fact]
    public void Copies_that_are_all_on_duty_are_independent()
    {
        Model model = new ModelBuilder().Horizon(1000).Demand(2)
            .Component("pumps", c => c.Mttf(90).Mttr(10).Duty(2).Dormancy(0.5), count: 2).Build();

        Assert.False(model.HasDependence);
        Assert.Equal(0.81, model.Solve().Availability(1000), 1e-8);
    }

    [Theory]
    [InlineData("a.down = 1", 0.18)]
    [InlineData("3 - a.down >= 2 & b", 0.99 * 0.8)]
    [InlineData("if(b, a = 2, a - 1 < 0)", (0.8 * 0.81) + (0.2 * 0.01))]
    public void A_structure_counts_compares_and_chooses(string structure, double availability)
    {
        Model model = new ModelBuilder().Horizon(1).Component("a", c => c.FailureProbability(0.1), count: 2)
            .Component("b", c => c.FailureProbability(0.2)).Block("all", structure).Structure("all").Build();

        Assert.Equal(availability, model.Solve().Availability(1), 1e-9);
    }

    [Fact]
    public void The_builder_and_a_saved_source_say_what_the_file_says()
    {
        Model built = new ModelBuilder().Horizon(1000).Parameter("men", 1).Parameter("shelf", 1).Parameter("life", 400)
            .Crew("fitters", "men", CrewPolicy.Priority).Cost(2).Spare("seals", "shelf", "exponential(70)")
            .Component("20-P-100", c => c.Duty(2).Mttf("life").Mttr(8).Beta(0.1).Crew("fitters").Spare("seals"), count: 3)
            .Component("fan", c => c.State("on", true).State("in repair", false)
                .Transition("on", "in repair", "0.01*if('20-P-100'.down > 0, 2, 1)")
                .Transition("in repair", "on", 0.5).When("flow").Crew("fitters"))
            .CommonCause("surge", 0.001, ("fan", "on", "in repair", 1))
            .Block("cooled", "flow & !fan.'in repair'").Block("flow", "'20-P-100' >= 2").Structure("cooled").Build();

        Assert.All([Model.Parse(Plant), built, ModelSource.FromJson(built.Source!.ToJson(), null).Build()], model =>
        {
            Assert.Equal((1, CrewPolicy.Priority, 2), (model.Crews[0].Count, model.Crews[0].Policy, model.Crews[0].Cost));
            Assert.Equal((1, "exponential(70)"), (model.Spares[0].Stock, model.Spares[0].LeadTimeFormula));
            Assert.Equal(["surge", "beta of 20-P-100"], model.CommonCauses.Select(cause => cause.Name));
            Assert.Equal("flow & !fan.'in repair'", model.Blocks[0].Formula);
            Assert.Same(model.Spares[0], model.Chains[0].Transitions[1].Spare);
            IReadOnlyList<ModelTransition> fan = model.Chains[1].Transitions;
            Assert.Equal((true, "0.01 * if('20-P-100'.down > 0, 2, 1)"), (fan[0].ReadsPlant, fan[0].RateText));
            Assert.Equal(("flow", "fitters"), (fan[1].When, fan[1].Crew?.Name));
            Assert.Empty(ModelDoubts.Notes(model, 1000));
        });
    }

    [Fact]
    public void Sizes_are_whole_parameters_and_every_value_reaches_the_solve()
    {
        var values = new Dictionary<string, double> { ["men"] = 2, ["shelf"] = 0, ["life"] = 100 };
        Model changed = Model.Parse(Plant).With(values);
        Model written = Model.Parse(Plant.Replace(
            "\"men\": 1, \"shelf\": 1, \"life\": 400", "\"men\": 2, \"shelf\": 0, \"life\": 100", StringComparison.Ordinal));
        var options = new SolveOptions { Measures = [Measure.Availability] };

        Assert.Equal(["men", "shelf"], changed.CountParameters);
        Assert.Equal((2, 0), (changed.Crews[0].Count, changed.Spares[0].Stock));
        Assert.Equal(written.Solve(options).Availability(500), changed.Solve(options).Availability(500));
    }

    [Fact]
    public void Only_what_has_no_effect_is_noted()
    {
        Model model = new ModelBuilder().Crew("fitters", 1).Crew("idle", 1).Block("spare", "pump")
            .Component("pump", c => c.FailureRate("if(weather, 1, 2)").Mttr(1).Crew("fitters"))
            .Component("weather", c => c.Mttf(1)).Component("rival", c => c.Mttf(1).Mttr(1).Crew("fitters"))
            .Component("stray", c => c.Mttf(1).Duty(1), count: 2).Structure("pump").Build();

        Assert.Collection(
            ModelDoubts.Notes(model, 1),
            note => Assert.Contains("leaves out 'stray', with", note, StringComparison.Ordinal),
            note => Assert.Contains("No formula names 'spare'", note, StringComparison.Ordinal),
            note => Assert.Contains("the crew 'idle'", note, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("\"crew\": \"fitters\", ", "\"crew\": \"fiters\", ", "unknown crew 'fiters'; did you mean 'fitters'?", 5)]
    [InlineData("\"spare\": \"seals\"", "\"spare\": \"seal\"", "unknown spare 'seal'; did you mean 'seals'?", 5)]
    [InlineData("'20-P-100'.down", "'20-P-10'.down", "unknown component '20-P-10'; did you mean '20-P-100'?", 7)]
    [InlineData("'20-P-100'.down", "'20-P-100'.dwon", "unknown state 'dwon'; did you mean 'down'?", 7)]
    [InlineData("'20-P-100'.down", "flow.down", "'flow' is a block, which has no states", 7)]
    [InlineData("'20-P-100'.down > 0", "t > fan", "only ask whether t is below or above a number", 7)]
    [InlineData("'20-P-100' >=", "20-P-100 >=", "'20-P-100' must stand in single quotes", 10)]
    [InlineData("'20-P-100' >=", "'20-P-100 >=", "is not closed", 10)]
    [InlineData("' >= 2", "' == 2", "Write one =.", 10)]
    [InlineData("' >= 2", "' >= 2 >= 1", "one comparison follows another", 10)]
    [InlineData("' >= 2", "' + cooled", "the blocks 'cooled', 'flow' are made of one another in a cycle", 10)]
    [InlineData("\"flow\": ", "\"fan\": ", "a component and a block are both named 'fan'", 10)]
    [InlineData("\"when\": \"flow\"", "\"when\": \"flw\"", "did you mean 'flow'?", 8)]
    [InlineData("\"when\": \"flow\"", "\"when\": \"t > 5\"", "cannot depend on time beside", 8)]
    [InlineData("\"component\": \"fan\"", "\"component\": \"fans\"", "unknown component 'fans'; did you mean 'fan'?", 9)]
    [InlineData("\"duty\": 2", "\"duty\": 4", "must be at most its 'count', 3, not 4", 4)]
    [InlineData("\"duty\": 2", "\"dormancy\": 0.1", "without 'duty'", 4)]
    [InlineData("\"mttf\": \"life\"", "\"life\": \"weibull(2, life)\"", "it needs a constant rate", 4)]
    [InlineData("\"mttf\": \"life\"", "\"mttf\": 1, \"mtbf\": 1", "cannot have 'mtbf' beside 'mttf'", 4)]
    [InlineData("\"mttr\": 8, ", "", "never repaired", 5)]
    [InlineData("\"priority\"", "\"priorty\"", "did you mean 'priority'?", 2)]
    [InlineData("\"shelf\": 1", "\"shelf\": 0.5", "a whole number from 0", 3)]
    public void Faults_are_located(string old, string replacement, string cause, int line) =>
        Refuses(() => Model.Parse(Plant.Replace(old, replacement, StringComparison.Ordinal)), cause, line);

    [Theory]
    [InlineData("1 - 2*fans.off", "1", "is negative (-1)", "fans")]
    [InlineData("1", "0", "loop", "fans")]
    public void Faults_of_a_state_that_is_reached_name_it(string rate, string delay, string cause, string name)
    {
        Model model = new ModelBuilder().Horizon(1).Component("fans", c => c.State("on", true).State("off", false)
            .Transition("on", "off", rate).After("off", "on", delay).When(delay == "0" ? "fans.off" : "0")
            .After("on", "off", 0).When(delay == "0" ? "fans.on" : "0"), count: 2).Build();

        string message = Assert.Throws<ModelException>(() => model.Solve()).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(name, message, StringComparison.Ordinal);
    }
}
