using System.Text.Json;

namespace MssPinn.Tests.Cli;

public sealed class GalileoCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    // Its mean life is 1 + 1/x.
    private string Tree => folder.Write("tree.dft", """
        param x;
        toplevel "<T>";
        "<T>" csp "A" "B";
        "A" lambda=1;
        "B" lambda=x dorm=0;
        """);

    [Fact]
    public void A_saved_tree_gives_the_same_results()
    {
        string saved = folder.PathOf("tree.msspinn");
        string[] output = ["--at", "0.7", "--format", "json"];

        JsonElement solved =
            CliRun.Of(["solve", Tree, "--set", "x=2", "--horizon", "1", "--save", saved, .. output]).Succeeded().Json;
        JsonElement loaded = CliRun.Of(["evaluate", saved, .. output]).Succeeded().Json;

        Assert.Equal(Math.Pow(1 - Math.Exp(-0.7), 2), loaded.GetProperty("unreliability")[0].GetDouble(), 1e-8);
        Assert.Equal(solved.GetProperty("importance").GetRawText(), loaded.GetProperty("importance").GetRawText());
    }

    [Fact]
    public void The_report_lists_the_gates_and_events_as_text()
    {
        CliRun.Of("solve", Tree, "--set", "x=2", "--horizon", "1", "--report", folder.PathOf("tree.html")).Succeeded();

        string page = File.ReadAllText(folder.PathOf("tree.html"));

        Assert.Matches("&lt;T&gt;</t[dh]><td[^>]*>csp</td><td[^>]*>A, B<", page);
        Assert.Contains("Dormancy", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_parameter_with_no_value_is_asked_for() =>
        CliRun.Of("solve", Tree, "--horizon", "1").WasRefused("no value is given for 'x'; give each parameter one with --set");

    public void Dispose() => folder.Dispose();
}
