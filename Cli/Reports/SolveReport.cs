using MssPinn.Cli.Output;
using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Reports.Models;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports;

/// <summary>The page for one solved model: the answers, their curves, the model, and the evidence for their accuracy.</summary>
internal static class SolveReport
{
    private const int MostRows = 60;
    private const int MostBars = 16;
    private const int MostLossCharts = 8;

    public static void Save(string path, SolveResult result, Invocation invocation)
    {
        ReportPage page =
            Provenance.NewPage(result.Solution.Model, $"Reliability report: {Labels.Outline(result.Solution)}", invocation);
        AddTo(page, result, invocation);
        page.Save(path);
    }

    public static void AddTo(ReportPage page, SolveResult result, Invocation invocation)
    {
        Solution solution = result.Solution;
        List<string> refusals = result.Refusals(invocation.Get(Shared.Measures) ?? []);
        refusals.ForEach(page.Alert);
        List<Scalar> summary = result.Summary(out int atHorizon);
        Grid?[] ofFailure = [FailureGrids.Modes(result), FailureGrids.States(result)];
        List<Grid> grids = [.. ResultGrids.OverTime(result), .. ofFailure.OfType<Grid>(), .. ResultGrids.Resources(result)];
        grids = grids.ConvertAll(grid => grid.Rows.Count <= MostRows ? grid
            : grid with { Title = $"{grid.Title} (the first {MostRows} rows)", Rows = grid.Rows[..MostRows] });

        AddSummary(page, result, summary, atHorizon);
        page.Bullets([.. result.Notes.Except(refusals), .. ResultTable.Footnotes(result, summary, grids)]);
        if (result.Properties is not null)
            PropertyReport.AddTo(page, result.Properties);
        if (!solution.Model.IsTimeless)
            new CurveSection(result).AddTo(page);
        grids.ForEach(grid => AddGrid(page, grid));
        AddRewards(page, result);
        AddImportance(page, result);
        AddCutSets(page, result);
        GuideSection.AddWays(page, solution);
        ModelSection.Add(page, solution.Model, solution.Horizon);
        AddAccuracy(page, result);
    }

    private static void AddRewards(ReportPage page, SolveResult result)
    {
        if (RewardGrids.Of(result) is not [_, ..] grids)
            return;
        if (RewardGrids.Parts(result).Where(part => part.Value() != 0).Take(MostBars).ToList() is [_, _, ..] parts)
        {
            page.Add(new BarChart("Cost over the mission, by source", "cost", [.. parts.Select(part => part.Path[^1])])
                .Bars("", [.. parts.Select(part => part.Value())]));
        }
        grids.ForEach(grid => AddGrid(page, grid));
    }

    private static void AddSummary(ReportPage page, SolveResult result, List<Scalar> summary, int atHorizon)
    {
        Solution solution = result.Solution;
        if (solution.Status == SolveStatus.NotConverged)
        {
            page.Alert(solution.HasEstimates
                ? "The solve did not converge. The notes say how far these estimates can be trusted, and what to try."
                : "The solve did not converge. Trust these results no further than the error bound; the notes say what to try.");
        }
        if (result.Check is { Failed: true } check)
            page.Alert(Labels.Failure(check));

        page.Headlines(Headlines(result, summary, atHorizon));
        if (summary.Exists(scalar => Caveats.IsBand(result.Find(scalar.Key)!)))
            page.Caveat(Caveats.Sil);
        if (summary.Count == 0)
            return;

        string horizon = Labels.Time(solution.Horizon) + Labels.Unit(solution.Model);
        string When(Scalar scalar, int place) =>
            place < atHorizon ? $"at the horizon, {horizon}" : Labels.Span(result.Find(scalar.Key)!);
        int columns = summary.Exists(s => s.Interval is not null) ? 4 : 3;
        page.Table(
            ((string[])["Measure", "When", "Value", "95% interval"])[..columns],
            summary.Select((s, i) => ((string[])[s.Label, When(s, i), s.Text, s.IntervalText])[..columns]),
            0, 1, 2, 3);
    }

    private static IEnumerable<(string, string)> Headlines(SolveResult result, List<Scalar> summary, int atHorizon)
    {
        string[] leading = result.IsSafetyFunction ? ["meanUnavailability", "sil", "meanFailureFrequency", "silHighDemand"]
            : result.Solution.Model.TopEvent is not null ? ["unavailability", "unreliability", "meanUnavailability"]
            : result.IsTwoState || result.Find("totalDeficiency") is null ? ["availability", "reliability", "meanUnavailability"]
            : ["availability", "meanUnavailability", "expectedDowntime", "totalDeficiency"];
        foreach (int place in leading.Select(key => summary.FindIndex(scalar => scalar.Key == key)).Where(place => place >= 0))
            yield return (summary[place].Label + (place < atHorizon ? " at the horizon" : ""), summary[place].Text);
        string status = result.Solution.Status.Name();
        yield return result.Solution.ErrorBound is double bound
            ? ($"Error bound ({status})", ErrorDigits.Bound(bound))
            : ("Status", status);
    }

    private static void AddGrid(ReportPage page, Grid? grid)
    {
        if (grid is null)
            return;
        page.Subsection(grid.Title.Length > 0 ? grid.Title : "Values");
        page.Grid(grid);
    }

    private static void AddImportance(ReportPage page, SolveResult result)
    {
        if (ResultGrids.Importance(result) is not Grid grid)
            return;
        Solution solution = result.Solution;
        ComponentImportance[] ranked =
            [.. solution.Importance(solution.Horizon).OrderByDescending(c => c.Criticality).Take(MostBars)];
        string[] names = [.. ranked.Select(c => c.Name)];

        page.Section("Importance of the components");
        AddShares(page, result, "share", result.IsSafetyFunction ? "PFDavg" : "downtime");
        if (!result.IsTwoState)
            AddShares(page, result, "deficiencyShare", "deficiency");
        page.Add(new BarChart("Criticality at the horizon", "share of unavailability", names)
        {
            Caption = "The share of unavailability that would go if one copy stayed at its highest performance.",
        }.Bars("", [.. ranked.Select(c => c.Criticality)]));
        page.Add(new BarChart("Birnbaum importance at the horizon", "change in unavailability", names)
        {
            Caption = "Unavailability with one copy at its lowest performance, less that with it at its highest.",
        }.Bars("", [.. ranked.Select(c => c.Birnbaum)]));
        AddGrid(page, grid);
    }

    private static void AddCutSets(ReportPage page, SolveResult result)
    {
        if (RiskGrids.CutSets(result).ToList() is not [Grid orders, .. var lists])
            return;
        page.Section(orders.Title);
        page.Paragraph("Each is a least set of components whose failure brings the system down. Its order is their number.");
        page.Grid(orders);
        lists.ForEach(grid => AddGrid(page, grid));
    }

    private static void AddShares(ReportPage page, SolveResult result, string key, string whole)
    {
        MeasureResult[] shares =
            [.. result.Of(Measure.Importance).Where(each => each.Path[^1] == key)
                .OrderByDescending(s => s.Value()).Take(MostBars)];
        if (shares.Length == 0)
            return;
        page.Add(new BarChart($"Share of {whole}, over the mission", $"share of {whole}", [.. shares.Select(s => s.Path[1])])
        {
            Caption = "The share that would go if the component, with all its copies, were perfect. Shares may overlap.",
        }.Bars("", [.. shares.Select(share => share.Value())]));
    }

    private static void AddAccuracy(ReportPage page, SolveResult result)
    {
        Solution solution = result.Solution;
        List<(string, string)> facts = [("Method", Labels.Run(solution)), ("Status", solution.Status.Name())];
        if (MethodTraits.Of(solution.Method).Trains || solution.HasEstimates)
            facts.Add(("Seed", Digits.Exact(solution.Seed)));
        if (solution.Tolerance is double tolerance)
            facts.Add(("Tolerance", Digits.Exact(tolerance)));
        if (solution.ErrorBound is double bound)
            facts.Add(
                ("Error bound",
                    $"{ErrorDigits.Bound(bound)}: no probability is further than this from the truth, up to the horizon"));
        if (solution.ErrorBoundBeforeTraining is double before)
            facts.Add(("Before training", ErrorDigits.Bound(before)));
        if (result.Check is SolutionCheck check)
            facts.Add(("Measured error", Labels.MeasuredError(check)));
        if (result.Check is not null && Labels.HasVerdict(result.Check, solution))
            facts.Add(("Check", Labels.Verdict(result.Check)));

        page.Section("Method and accuracy");
        page.Facts(facts);
        page.Paragraph(Caveats.Digits);
        if (result.Check is { Errors.Count: > 0 })
            page.Add(ErrorChart(solution, result.Check));
        foreach (IGrouping<string, LossCurve> chain in solution.LossCurves.GroupBy(curve => curve.Chain).Take(MostLossCharts))
        {
            bool isOfGuide = chain.Key == "guide" && solution.EstimateCurves.Count > 0;
            page.Add(isOfGuide ? GuideSection.Residuals(chain) : LossChart(chain.Key, chain));
        }
        GuideSection.AddEstimates(page, solution);
    }

    private static LineChart ErrorChart(Solution solution, SolutionCheck check)
    {
        var chart = new LineChart("Measured error", Labels.TimeHeading(solution.Model), "largest error of a probability")
        {
            LogY = true,
            Floor = 1e-16,
        }.Line($"against {check.Reference.MethodName}", [.. check.Times], [.. check.Errors]);
        return solution.ErrorBound is double bound
            ? chart.Line("error bound", [0, solution.Horizon], [bound, bound], dashed: true)
            : chart;
    }

    public static LineChart LossChart(string name, IEnumerable<LossCurve> curves)
    {
        var chart = new LineChart($"Loss of each task: {TextCells.Shorten(name, 60)}", "iteration", "loss") { LogY = true };
        foreach (LossCurve curve in curves.Take(16))
            chart.Line(curve.Task, [.. curve.Points.Select(p => (double)p.Iteration)], [.. curve.Points.Select(p => p.Loss)]);
        return chart;
    }
}
