namespace MssPinn.Tests.Cli;

/// <summary>A plant's tags and shared parts, from the command line to the outputs.</summary>
public class PlantInputTests
{
    private const string List = "Tag,MTBF (h),MTTR (h),Crew\n\"P-1.0, <A>\",90,10,day shift\nO'Brien,40,10,day shift\n";

    [Fact]
    public void A_tag_is_a_key_of_the_results_and_may_be_quoted_in_the_options()
    {
        using var folder = new TempFolder();
        string[] solve =
        [
            "solve", folder.Write("list.csv", List), "--horizon", "1000", "--at", "1000", "--set", "day shift=2",
            "--measures", "importance.'P-1.0, <A>'.birnbaum,importance.O'Brien.birnbaum", "--format",
        ];

        var importance = CliRun.Of([.. solve, "json"]).Succeeded().Json.GetProperty("importance");
        Assert.Equal(0.8, importance.GetProperty("P-1.0, <A>").GetProperty("birnbaum")[0].GetDouble(), 1e-8);
        Assert.Equal(0.9, importance.GetProperty("O'Brien").GetProperty("birnbaum")[0].GetDouble(), 1e-8);
        Assert.Contains(
            "\"importance.P-1.0, <A>.birnbaum\"", CliRun.Of([.. solve, "csv"]).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_report_shows_a_list_and_what_its_rows_share()
    {
        using var folder = new TempFolder();
        folder.Write("list.csv", List);
        string page = folder.PathOf("page.html"), model = folder.Write("m.json", """
            {"horizon": 100, "components": "list.csv", "crews": [{"name": "day shift", "policy": "priority"}],
             "blocks": {"one": "'O''Brien'"}, "structure": "one & 'P-1.0, <A>'",
             "commonCauses": [{"name": "flood", "rate": 1e-3, "moves": [{"component": "O'Brien", "from": "up", "to": "down"}]}]}
            """);

        CliRun.Of("solve", model, "--report", page).Succeeded();

        string html = File.ReadAllText(page);
        Assert.All(
            ["list.csv", "P-1.0, &lt;A&gt;", ">MTBF<", "The first in the model", ">flood<", ">Block<"],
            part => Assert.Contains(part, html, StringComparison.Ordinal));
        Assert.DoesNotContain("repaired independently", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<A>", html, StringComparison.Ordinal);
    }
}
