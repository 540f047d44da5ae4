using System.Globalization;
using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Formats.ModelAssert;

namespace MssPinn.Tests.Reliability.Formats;

public class JsonModelTests
{
    private const string Pump = """
        { // A pump.
          "horizon": 100, "parameters": {"x": 2},
          "states": [{"name": "up", "up": true}, {"name": "down", "up": false}],
          "initial": "up",
          "transitions": [{"from": "up", "to": "down", "rate": 0.5},],
          "events": [{"every": 10, "moves": [{"from": "down", "to": "up"}]}]
        }
        """;

    private const string Plant = """
        {
          "components": [
            {"name": "t", "states": [{"name": "on", "up": true}], "initial": "on", "transitions": []},
            {"name": "pi", "count": 2, "states": [{"name": "on", "up": true}], "initial": "on", "transitions": []}],
          "structure": "min(t, 2*pi + t)"
        }
        """;

    private static Model Edited(string text, string old, string replacement, LoadOptions? options = null)
    {
        Assert.Contains(old, text, StringComparison.Ordinal);
        return Model.Parse(text.Replace(old, replacement, StringComparison.Ordinal), options);
    }

    [Theory]
    [InlineData("1 + 2*3 - 4 - 1", 2)]
    [InlineData("8/4/2*3", 3)]
    [InlineData("5 + -x^2", 1)]
    [InlineData("x^3^2", 512)]
    [InlineData("x^-1 + .5e1", 5.5)]
    [InlineData("exp(log(x)) + sqrt(9) + abs(-t) + sin(pi/2) - cos(pi)", 8)]
    [InlineData("min(3, x, 4) * max(t, 0.5)", 2)]
    [InlineData("weibull(3, x)", 0.375)]
    public void Expressions_read_as_in_mathematics(string rate, double value) =>
        HasRates(Edited(Pump, "0.5", $"\"{rate}\""), ("up>down", value));

    [Fact]
    public void Key_case_and_the_locale_change_nothing()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
        try
        {
            HasRates(Edited(Pump, "\"rate\": 0.5", "\"RATE\": \"1.5*x\""), ("up>down", 3));
            Refuses(() => Edited(Pump, "0.5", "-0.5"), "(-0.5)");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Options_replace_values_ranges_the_start_and_the_up_states()
    {
        var ranges = new Dictionary<string, Distribution> { ["x"] = Distribution.Uniform(4, 6) };

        Model model = Edited(Pump, "0.5", "\"x\"", Set(("x", 7)) with { Down = "up", Initial = "down" });

        HasRates(model, ("up>down", 7));
        Assert.Equal(("down", "down"), (model.InitialState(), Assert.Single(model.UpStates())));
        Assert.Equal(5, Model.Parse(Pump, new() { Ranges = ranges }).Parameters[0].Value);
        Refuses(() => Model.Parse(Pump, Set(("y", 1))), "unknown parameter 'y'");
        Refuses(() => Model.Parse(Pump, new() { Up = "up", Down = "down" }), "not both");
        Refuses(() => Model.Parse(Pump, new() { MaxStates = 1 }), "LoadOptions.MaxStates");
        Refuses(() => Model.Parse(Plant, new() { Up = "on" }), "This model has components");
    }

    [Fact]
    public void A_plant_of_up_components_has_a_demand_of_one_and_its_names_hide_the_built_in_ones()
    {
        Model plant = Model.Parse(Plant);

        Assert.Equal(1, plant.Demand);
        Assert.Equal(2, plant.Structure!.Inputs.Count);
        Assert.Null(Edited(Plant, "\"up\": true", "\"performance\": 3").Demand);
    }

    [Theory]
    [InlineData("\"horizon\"", "\"horizn\"", "unknown key 'horizn'; did you mean 'horizon'?", 2)]
    [InlineData("100,", "100, \"Horizon\": 5,", "the key 'horizon' twice", 2)]
    [InlineData("100", "0", "must be above zero", 2)]
    [InlineData("100", "true", "must be a number or an expression in quotes, not true", 2)]
    [InlineData("100", "1e999", "too large", 2)]
    [InlineData("\"x\": 2", "\"x\": 2, \"x\": 3", "'x' appears twice", 2)]
    [InlineData("\"x\": 2", "\"exp\": 2", "built into expressions", 2)]
    [InlineData("\"x\": 2", "\"a b\": 2", "needs a name of letters", 2)]
    [InlineData(": 2}", """: {"value": 2, "distribution": "unifrom"}}""", "did you mean 'uniform'?", 2)]
    [InlineData(": 2}", """: {"value": 2, "distribution": "uniform", "min": 3, "max": 4}}""", "lies outside", 2)]
    [InlineData(": 2}", """: {"value": 2, "distribution": "loguniform", "min": 0, "max": 4}}""", "0 < min < max", 2)]
    [InlineData(": 2}", """: {"value": 2, "min": 1}}""", "without a 'distribution'", 2)]
    [InlineData("\"name\": \"down\"", "\"name\": \"up\"", "listed twice", 3)]
    [InlineData("\"up\": false", "\"up\": false, \"performance\": 0", "both 'up' and 'performance'", 3)]
    [InlineData("\"up\": false", "\"performance\": 0", "all states need 'up'", 3)]
    [InlineData("\"initial\": \"up\",", "\"initial\": \"up\", \"demand\": 2,", "1 or left out", 4)]
    [InlineData("\"initial\": \"up\",", "\"initial\": {\"up\": 0.5, \"down\": 0.4},", "sum to 0.9, not 1", 4)]
    [InlineData("\"initial\": \"up\",", "\"initial\": {\"up\": 1.5, \"down\": -0.5},", "between 0 and 1", 4)]
    [InlineData("\"initial\": \"up\",", "", "needs the key 'initial'", 1)]
    [InlineData("\"initial\": \"up\",", "\"initial\": \"up\"", "broken JSON", 5)]
    [InlineData("\"initial\": \"up\",", "\"initial\": \"\\ud800\",", "broken JSON", 4)]
    [InlineData("\"initial\": \"up\",", "\"initial\": \"\\u001b[2J\",", "'\\u001b[2J'", 4)]
    [InlineData("\"to\": \"down\"", "\"to\": \"Down\"", "unknown state 'Down'; did you mean 'down'?", 5)]
    [InlineData("0.5", "-1", "the rate from 'up' to 'down' is negative (-1)", 5)]
    [InlineData("0.5", "NaN", "a number must be finite", 5)]
    [InlineData("0.5", "\"1/(x - 2)\"", "is infinite", 5)]
    [InlineData("0.5", "\"2*X\"", "unknown parameter 'X'; did you mean 'x'?", 5)]
    [InlineData("0.5", "\"weibul(2, 3)\"", "did you mean 'weibull'?", 5)]
    [InlineData("0.5", "\"0,5\"", "Decimals take a point", 5)]
    [InlineData("0.5", "\"2 x\"", "expected an operator at character 3", 5)]
    [InlineData("0.5", "\"(1\"", "ends where ')' should follow", 5)]
    [InlineData("0.5", """[{"until": 2, "rate": 1}, {"until": 1, "rate": 2}, {"rate": 3}]""", "out of order", 5)]
    [InlineData("0.5", """[{"until": 2, "rate": 1}]""", "when it is the last", 5)]
    [InlineData("0.5", """[{"rate": 1}, {"rate": 2}]""", "needs the key 'until'", 5)]
    [InlineData("\"every\": 10,", "\"every\": 10, \"at\": [1],", "either 'every' or 'at'", 6)]
    [InlineData("\"every\": 10,", "\"at\": [1, 1],", "each once", 6)]
    [InlineData("\"up\"}]", """ "up"}, {"from": "down", "to": "up", "probability": 0.1}]""", "sum to 1.1", 6)]
    [InlineData("]\n}", "]", "ends before every bracket", 6)]
    public void Faults_in_a_chain_are_located(string old, string replacement, string cause, int line) =>
        Refuses(() => Edited(Pump, old, replacement), cause, line);

    [Theory]
    [InlineData("\"name\": \"pi\"", "\"name\": \"t\"", "two components are named 't'", 4)]
    [InlineData("\"name\": \"pi\"", "\"name\": \"pump \"", "has no space at either end", 4)]
    [InlineData("\"count\": 2", "\"count\": 2.5", "a whole number", 4)]
    [InlineData(", \"up\": true", "", "need 'performance' or 'up'", 3)]
    [InlineData("2*pi", "2*pie", "unknown component 'pie'; did you mean 'pi'?", 5)]
    [InlineData("pi + t", "pi - t", "Components take +, *, min, max, atleast", 5)]
    [InlineData("min(", "any(", "unknown function 'any'", 5)]
    [InlineData("\"structure\"", "\"states\": [], \"structure\"", "cannot have 'states' beside 'components'", 5)]
    public void Faults_in_a_plant_are_located(string old, string replacement, string cause, int line) =>
        Refuses(() => Edited(Plant, old, replacement), cause, line);

    [Fact]
    public void A_rate_that_turns_negative_is_located_when_the_mission_is_known()
    {
        Model model = Edited(Pump, "0.5", "\"3*(50 - t)\"");

        var error = Assert.Throws<ModelException>(() => model.Components[0].ToChain(model.ParameterValues()).Phases(100));

        Assert.Equal(5, error.Line);
        Assert.StartsWith("the rate from 'up' to 'down' is negative", error.Cause, StringComparison.Ordinal);
    }
}
