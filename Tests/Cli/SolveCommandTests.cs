using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using MssPinn.Cli.Output;
using MssPinn.Cli.Reports;
using MssPinn.Reliability;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;

namespace MssPinn.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_gives_the_closed_forms_at_times_in_the_order_asked()
    {
        JsonElement result = Solve("--at", "2,0,3,0.5", "--format", "json", "--sil", "--reliability-level", "0.5").Json;

        double[] times = Numbers(result.GetProperty("times"));
        Assert.Equal([2, 0, 3, 0.5], times);
        Assert.Equal(
            [false, false, true, false], result.GetProperty("extrapolated").EnumerateArray().Select(x => x.GetBoolean()));
        Assert.Equal(
            ("converged", "gauss-newton"), (result.GetProperty("status").GetString(), result.GetProperty("method").GetString()));
        AssertSeries(Availability, result.GetProperty("availability"));
        AssertSeries(t => 1 - Availability(t), result.GetProperty("states").GetProperty("down"));
        AssertSeries(Availability, result.GetProperty("levels")[1].GetProperty("probability"));
        AssertSeries(t => Math.Exp(-t), result.GetProperty("reliability"));
        Assert.Equal(-Math.Log(0.9), result.GetProperty("b10Life").GetDouble(), 1e-7);
        Assert.Equal(Math.Log(2), result.GetProperty("timeToReliability").GetDouble(), 1e-7);
        Assert.Equal(1, result.GetProperty("mttf").GetDouble(), 1e-9);
        Assert.Equal(0.75, result.GetProperty("steadyState").GetProperty("availability").GetDouble(), 1e-9);
        Assert.Equal(0, result.GetProperty("sil").GetInt32());

        void AssertSeries(Func<double, double> exact, JsonElement series) =>
            Assert.All(times.Zip(Numbers(series)), pair => Assert.Equal(exact(pair.First), pair.Second, 1e-8));
    }

    [Theory]
    [InlineData("--tolerance 1e-3")]
    [InlineData("--tolerance 1e-11")]
    [InlineData("--method ode --tolerance 1e-4")]
    [InlineData("--method pcgrad --iterations 3000 --threads 1 --precision double")]
    public void The_table_shows_no_digit_that_is_wrong(string options)
    {
        string table = Solve(options.Split(' ')).Output;
        Assert.Matches(@"\n  Availability +0\.\d", table);
        double upTime = 1.5 + (1 - Math.Exp(-8)) / 16;
        (string Label, double Exact)[] lines =
        [
            ("Availability", Availability(2)), ("Unreliability", 1 - Math.Exp(-2)),
            ("Expected performance", 500 * Availability(2)),
            ("Expected deficiency", 400 * (1 - Availability(2))), ("Failure frequency", Availability(2)),
            ("Mean availability", upTime / 2), ("Expected failures", upTime), ("B10 life", -Math.Log(0.9)),
        ];
        foreach ((string label, double exact) in lines)
        {
            (double low, double high) = DigitsTests.Meaning(Regex.Match(table, $@"\n  {label} +(\S+)").Groups[1].Value);
            Assert.InRange(exact, low, high);
        }
    }

    [Fact]
    public void Measures_limits_the_result_and_the_extension_picks_the_format()
    {
        string path = folder.PathOf("result.csv");
        Assert.Empty(Solve("--measures", "Unavailability,mttf", "--points", "3", "--output", path).Output);
        string[][] rows = [.. File.ReadAllLines(path).Select(line => line.Split(','))];
        Assert.Equal(["time", "unavailability", "mttf", "errorBound", "errors.unavailability", "errors.mttf"], rows[0]);
        Assert.Equal(["0", "1", "2"], rows[1..].Select(row => row[0]));
        Assert.Equal(1 - Availability(1), double.Parse(rows[2][1], CultureInfo.InvariantCulture), 1e-8);
    }

    [Fact]
    public void A_tolerance_that_is_missed_exits_3_with_the_result()
    {
        CliRun run =
            CliRun.Of("solve", Unit(), "--method", "adam", "--iterations", "5", "--tolerance", "1e-9", "--format", "json");
        Assert.Equal((3, "not-converged"), (run.ExitCode, run.Json.GetProperty("status").GetString()));
        Assert.True(run.Json.GetProperty("errorBound").GetDouble() > 1e-9);
    }

    [Fact]
    public void Check_measures_the_error()
    {
        JsonElement result = Solve("--method", "pcgrad", "--iterations", "50", "--check", "--format", "json").Json;
        double seen = Numbers(result.GetProperty("times")).Zip(Numbers(result.GetProperty("availability")))
            .Max(pair => Math.Abs(Availability(pair.First) - pair.Second));
        Assert.InRange(
            result.GetProperty("measuredError").GetDouble(), seen - 1e-9, result.GetProperty("errorBound").GetDouble());
    }

    [Fact]
    public void Monte_Carlo_gives_intervals_around_its_estimates_and_no_bound()
    {
        JsonElement result = Solve("--method", "monte-carlo", "--samples", "4000", "--at", "1", "--format", "json").Json;
        JsonElement interval = result.GetProperty("intervals").GetProperty("availability");
        double low = interval.GetProperty("low")[0].GetDouble(), high = interval.GetProperty("high")[0].GetDouble();
        Assert.InRange(result.GetProperty("availability")[0].GetDouble(), low, high);
        Assert.InRange(high - low, 0.02, 0.035);
        Assert.False(result.TryGetProperty("errorBound", out _));
    }

    [Fact]
    public void A_plant_has_its_components_and_their_importance()
    {
        JsonElement result = CliRun.Of("solve", "flow-transmission", "--format", "json", "--at", "0.2").Succeeded().Json;
        Assert.Equal(
            1, result.GetProperty("components").GetProperty("pipe3").EnumerateObject().Sum(s => s.Value[0].GetDouble()), 1e-8);
        Assert.InRange(result.GetProperty("importance").GetProperty("pipe3").GetProperty("birnbaum")[0].GetDouble(), 0.5, 1);
    }

    [Fact]
    public void Awkward_names_stay_text_and_within_80_columns()
    {
        string name = "=cmd|<img src=x>\u001b[2J\u202e\n" + new string('幅', 300), page = folder.PathOf("page.html");
        string model = Unit(name);
        string table = CliRun.Of("solve", model, "--report", page).Succeeded().Output;
        string csv = CliRun.Of("solve", model, "--format", "csv").Succeeded().Output, html = File.ReadAllText(page);

        Assert.All(table.Split('\n'), line => Assert.InRange(TextCells.Width(line), 0, 80));
        Assert.All([table, csv, html], text => Assert.DoesNotContain(text, c => c is '\u001b' or '\u202e'));
        Assert.DoesNotContain(",=", csv, StringComparison.Ordinal);
        Assert.DoesNotContain("<img", html, StringComparison.Ordinal);
        Assert.True(CliRun.Of("solve", model, "--format", "json").Json.GetProperty("states").TryGetProperty(name, out _));
    }

    [Theory]
    [InlineData(
        "proof-tested-1oo2", "--sil", "Unavailability|Reliability|class=\"diagram\"|2 * (1 - beta) * du|every 8760|SIL band")]
    [InlineData("flow-transmission", "--check", "performance level|Birnbaum|Loss of each task|Measured error|error bound")]
    [InlineData("bathtub", "--method=monte-carlo --samples=500", "95% interval|weibull(0.6, 40000)|r1(t)")]
    public void The_report_has_its_parts_and_needs_nothing_from_outside(string model, string options, string parts)
    {
        string page = folder.PathOf("page.html");
        CliRun.Of(["solve", model, "--report", page, .. options.Split(' ')]).Succeeded();
        string html = File.ReadAllText(page);
        Assert.All(parts.Split('|'), part => Assert.Contains(part, html, StringComparison.Ordinal));
        Assert.DoesNotMatch("<script|<link|src=|href=|@import|NaN", html);
    }

    [Fact]
    public void Curves_are_sampled_on_both_sides_of_every_event()
    {
        double[] times = PlotTimes.Of(Model.Load(Repository.Example("proof-tested-1oo2.json")), 87600);
        Assert.All(Enumerable.Range(1, 9), year =>
            Assert.InRange(times[Array.IndexOf(times, 8760.0 * year) + 1] - 8760.0 * year, 1e-9, 1e-3));
    }

    [Theory]
    [InlineData("a - (b - t) / (a * b)")]
    [InlineData("(a + b)^(-t) * (a^b)^t")]
    [InlineData("exp(-(a + t)) + max(a, weibull(2, b))")]
    public void A_formula_is_written_as_it_was_read(string formula) =>
        Assert.Equal(formula, FormulaText.Of(ExpressionParser.ParseRate(formula, ["a", "b"], "a rate", default)));

    private static double Availability(double time) => 0.75 + 0.25 * Math.Exp(-4 * time);

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(value => value.GetDouble())];

    private CliRun Solve(params string[] options) => CliRun.Of(["solve", Unit(), .. options]).Succeeded();

    // Fails at rate 1, and is repaired at rate 3.
    private string Unit(string name = "down")
    {
        string down = $"\"{JsonEncodedText.Encode(name)}\"";
        return folder.Write("unit.json", $$"""
            {
              "name": {{down}}, "timeUnit": {{down}}, "horizon": 2, "demand": 400, "initial": "up",
              "states": [{"name": "up", "performance": 500}, {"name": {{down}}, "performance": 0}],
              "transitions": [{"from": "up", "to": {{down}}, "rate": 1}, {"from": {{down}}, "to": "up", "rate": 3}]
            }
            """);
    }
}
