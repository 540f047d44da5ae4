using MssPinn.Cli.Reports.Models;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports;

/// <summary>The answers to properties, as a page of their own or a section of another.</summary>
internal static class PropertyReport
{
    public static void Save(string path, PropertyResults results, Invocation invocation)
    {
        Model model = results.Model;
        ReportPage page = Provenance.NewPage(model, $"Properties: {Labels.Count(results.StateCount, "state")}", invocation);
        AddTo(page, results);
        page.Bullets(results.Notes);
        ModelSection.Add(page, model, model.Horizon ?? 0);
        page.Save(path);
    }

    public static void AddTo(ReportPage page, PropertyResults results)
    {
        page.Section("Properties");
        foreach (string refusal in PropertyGrid.Refusals(results))
            page.Alert($"The {refusal}");
        if (results.Status == SolveStatus.NotConverged)
            page.Alert("A solve did not converge. Trust these answers no further than their errors.");
        Grid grid = PropertyGrid.Of(results, spellsOut: true);
        page.Table(grid.Headers, grid.Rows);
        page.Facts(
        [
            .. results.Values.Except(results.Model.Values).Select(given => (given.Key, Digits.Exact(given.Value))),
            ("Method", PropertyGrid.Run(results)),
            ("Status", results.Status.Name()),
        ]);
    }
}
