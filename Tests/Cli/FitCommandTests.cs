using System.Text.Json;
using MssPinn.Reliability;

namespace MssPinn.Tests.Cli;

public sealed class FitCommandTests : IDisposable
{
    private const string CavRates = "q12,q14,q21,q23,q24,q32,q34";

    private static readonly string Bearing = Repository.Example("fitting/fan-bearing.json");
    private static readonly string Lives = Repository.Example("fitting/fan-bearing-simulated.csv");
    private static readonly string[] FitBearing = ["fit", Bearing, Lives, "--estimate", "shape,life,dustEffect"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_example_goes_from_records_to_a_model_to_an_age_of_replacement()
    {
        string fitted = folder.PathOf("fitted.json");
        CliRun fit = CliRun.Of([.. FitBearing, "--save-model", fitted, "--format", "json"]).Succeeded();
        foreach ((string name, double truth) in new[] { ("shape", 2.5), ("life", 20_000), ("dustEffect", -0.5) })
            Assert.InRange(truth, Number(fit, "estimates", name, "low"), Number(fit, "estimates", name, "high"));
        Assert.Contains(
            new("life", "dustEffect", Number(fit, "correlations", "life", "dustEffect")), Model.Load(fitted).Correlations);

        Parameter[] saved = [.. Model.Load(fitted).Parameters];
        Assert.Equal(Number(fit, "estimates", "life", "value"), saved[1].Value);
        Assert.Equal(
            ["lognormal", "lognormal", "normal", null, null], saved.Select(p => p.Distribution?.ToString().Split(' ')[0]));
        Assert.EndsWith(File.ReadAllText(Bearing).Split("\"states\":")[1], File.ReadAllText(fitted));

        // With the true parameters and no time for repair, the classical condition for age replacement gives 8,100 hours.
        CliRun best = CliRun.Of(
            "optimize", fitted, "--vary", "interval=2000:30000", "--minimize", "rewards.cost.longRun", "--format", "json")
                .Succeeded();
        Assert.InRange(Number(best, "best", "interval"), 7000, 9500);
    }

    [Fact]
    public void The_table_the_csv_and_the_report_show_the_fit()
    {
        string page = folder.PathOf("fit.html");
        string table = CliRun.Of([.. FitBearing, "--report", page, "--at", "5000"]).Succeeded().Output;
        Assert.All(["150 lifetimes; covariates: dusty", "Log-likelihood", "AIC", "Correlations", "Still working",
            "covariate dusty", "Reliability at 5000"],
            text => Assert.Contains(text, table));
        Assert.All(
            ["Kaplan–Meier", "<svg", "Records checksum", "lognormal with error factor", "Read as", "Reliability of a new unit"],
            text => Assert.Contains(text, File.ReadAllText(page)));

        CliRun csv = CliRun.Of([.. FitBearing, "--format", "csv"]).Succeeded();
        Assert.StartsWith("parameter,value,standardError,low,high,status,logLikelihood,aic,correlations.shape,", csv.Output);
        Assert.Contains("note: These columns name no parameter", csv.Error);
    }

    [Fact]
    public void The_columns_and_the_date_can_be_named()
    {
        string records =
            folder.Write("log.csv", "fitted,removed,age,event,weight\n2021-01-01,2021-01-11,3,1,2\n2021-01-01,,4,0,3\n");
        string[] fit = ["fit", Bearing, records, "--estimate", "life", "--format", "json", "--column", "start=fitted"];
        CliRun.Of(fit).WasRefused("Name one, as in --column time=removed");
        CliRun.Of([.. fit, "--column", "time=removed"]).WasRefused("--as-of");
        CliRun.Of([.. fit, "--column", "tim=removed"]).WasRefused("Did you mean 'time'?");
        CliRun.Of([.. fit, "--as-of", "01/02/2021"]).WasRefused("--as-of takes a date such as");

        CliRun run = CliRun.Of([.. fit, "--column", "time=removed", "--as-of", "2021-01-31", "--at", "100"]).Succeeded();
        Assert.Equal(960, Number(run, "predictions", "mttf", "value"), 1e-3);
        Assert.Equal("removed", run.Json.GetProperty("records").GetProperty("columns").GetProperty("time").GetString());
        Assert.Contains("warning: The column 'weight' was ignored", run.Error);
    }

    [Fact]
    public void A_parameter_that_the_records_do_not_determine_exits_3_with_its_limit()
    {
        string records = folder.Write("none.csv", "time,event\n1000,0\n");
        CliRun run = CliRun.Of("fit", Bearing, records, "--estimate", "life", "--format", "json");
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("warning: 'life' goes to infinity", run.Error);
        Assert.Equal(333.8, Number(run, "estimates", "life", "low"), 0.2);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("estimates").GetProperty("life").GetProperty("high").ValueKind);
    }

    [Fact]
    public void Bad_usage_is_refused_in_the_commands_own_words()
    {
        CliRun.Of("fit", Bearing, Lives).WasRefused("name the parameters to estimate with --estimate, from 'shape'");
        CliRun.Of("fit", Bearing, Lives, "--estimate", "shap").WasRefused("did you mean 'shape'?");
        CliRun.Of("fit", Bearing, Lives, "--estimate", "dusty").WasRefused("is a column of the records");
        CliRun.Of("fit", "power-station", Lives, "--estimate", "a").WasRefused("a plant cannot be fitted");
        CliRun.Of([.. FitBearing, "--save-model", Bearing]).WasRefused("would overwrite the input");
    }

    // The figures are those of R's msm 1.7, and of the Python package relife.
    [Fact]
    public void Published_fits_are_reproduced()
    {
        CliRun cav = Published("cav.json", "cav.csv", CavRates, "--exact", "4").Succeeded();
        Assert.Equal(-1984.3989406, Number(cav, "logLikelihood"), 1e-6);
        Assert.Equal(0.12787426, Number(cav, "estimates", "q12", "value"), 1e-6);
        Assert.Equal(0.0393896, Number(cav, "estimates", "q34", "standardError"), 1e-5);
        Assert.Equal(1367, Number(cav, "transitions", "1", "1"));

        CliRun transformers = Published("transformers.json", "power_transformer.csv", "shape,scale").Succeeded();
        Assert.Equal(-1698.24275447, Number(transformers, "logLikelihood"), 1e-6);
        Assert.Equal(3.465972, Number(transformers, "estimates", "shape", "value"), 1e-4);
    }

    private static CliRun Published(string model, string records, params string[] rest) => CliRun.Of(
        ["fit", Repository.Shared($"cases/fitting/{model}"), Repository.Shared($"data/records/{records}"), "--format", "json",
            "--estimate", .. rest]);

    private static double Number(CliRun run, params string[] path) =>
        path.Aggregate(run.Json, (json, key) => json.GetProperty(key)).GetDouble();
}
