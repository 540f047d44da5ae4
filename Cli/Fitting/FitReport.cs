using MssPinn.Cli.Output;
using MssPinn.Cli.Reports;
using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Reports.Models;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Fitting;

/// <summary>The page for a fit: the estimates, the records beside what the model expects, and the fitted model.</summary>
internal static class FitReport
{
    private const int MostCharts = 24, BandSteps = 100;

    public static void Save(string path, FitResult result, Invocation invocation)
    {
        ModelFit fit = result.Fit;
        ReportPage page = Provenance.NewPage(result.Model, result.Outline, invocation, result.Records);
        foreach (string warning in result.Warnings)
            page.Alert(warning);
        page.Headlines(result.Facts);
        page.Section("Estimates");
        Add(page, result.Estimates());
        page.Bullets(result.Notes.Skip(result.Warnings.Count()));
        if (result.Correlations() is Grid correlations)
            Add(page, correlations);

        IReadOnlyList<FitCurve> curves = fit.Curves();
        if (fit.Predictions is not null || fit.Kind == RecordKind.Lifetimes)
            AddPredictions(page, result, curves, invocation.Cancellation);

        page.Section("The records beside the model");
        Grid columns = result.Columns();
        page.Table(columns.Headers, columns.Rows, 0, 1);
        page.Paragraph(fit.Kind == RecordKind.Inspections
            ? "Each chart shows the share of inspections near a time that found a state. The model's expectation for an "
            + "inspection starts from that unit's previous row. Where it leaves the band for long, the model's form is in doubt."
            : curves is [{ Kind: FitCurveKind.IntervalSurvival }]
            ? "Turnbull's estimate is what the records alone say at the ends of their intervals, joined by straight lines. The "
            + "fitted curve averages the model's hazard over the units at risk."
            : "The fitted curve averages the model's hazard over the units at risk, so it allows for covariates and late entry "
            + "as the Kaplan–Meier estimate does. Where it leaves the band for long, the model's form is in doubt.");
        foreach (FitCurve curve in curves.Take(MostCharts))
            page.Add(Chart(curve, result.Model));
        Add(page, result.Transitions());

        ModelSection.Add(page, fit.Status == SolveStatus.Converged ? fit.Model : result.Model, result.Model.Horizon);
        page.Section("Method");
        page.Paragraph(
            "Maximum likelihood, with exact gradients from dual numbers. Standard errors come from the observed information. "
            + "The intervals are Wald's: in the logarithm for a positive parameter, and in the logit for a probability. A "
            + "parameter without a standard error has one-sided limits from its profile likelihood. Units are taken as "
            + "independent, and the times of inspection and of censoring as telling nothing about the state.");
        page.Save(path);
    }

    private static void AddPredictions(
        ReportPage page, FitResult result, IReadOnlyList<FitCurve> curves, CancellationToken cancellation)
    {
        FitPredictions? asked = result.Fit.Predictions;
        double end = curves.SelectMany(curve => curve.Times).Concat(asked?.Times ?? []).DefaultIfEmpty().Max();
        FitPredictions band =
            result.Fit.Predict(Enumerable.Range(0, BandSteps + 1).Select(i => end * i / BandSteps), cancellation);
        if (FitResult.Predictions(asked ?? band, withTimes: asked is not null) is not Grid grid)
            return;
        page.Section("Predictions");
        Add(page, grid);
        page.Bullets(asked is null ? band.MarkedNotes.Select(Flags.Resolve) : []);
        int[] known = [.. Enumerable.Range(0, band.Times.Count).Where(i => !double.IsNaN(band.Reliability[i].Low))];
        if (known.Length < 2 || end == 0)
            return;
        double[] Series(Func<Prediction, double> part) => [.. known.Select(i => part(band.Reliability[i]))];
        double[] times = [.. known.Select(i => band.Times[i])];
        string timeHeading = Labels.TimeHeading(result.Model);
        page.Add(new LineChart("Reliability of a new unit", timeHeading, "reliability") { LogY = false, Wide = true }
            .Band("95% interval at each time", times, Series(p => p.Low), Series(p => p.High))
            .Line("fitted", times, Series(p => p.Value)));
        page.Aside("The limits come from the delta method, in log(−log R) or in the logarithm of a life. They allow for the "
            + "error of the estimates, but not for a wrong form of the model, which matters most beyond the records.");
    }

    private static void Add(ReportPage page, Grid grid)
    {
        if (grid.Title.Length > 0)
            page.Subsection(grid.Title);
        page.Grid(grid);
    }

    private static LineChart Chart(FitCurve curve, Model model)
    {
        string state = TextCells.Shorten(curve.State ?? "", 60), time = Labels.TimeHeading(model);
        (string title, string x, string y, string observed, string expected) = curve.Kind switch
        {
            FitCurveKind.Prevalence => ($"Prevalence of '{state}'", time, "share of inspections", "observed", "expected"),
            FitCurveKind.Entries => ($"Entries into '{state}'", time, "number so far", "observed", "expected"),
            FitCurveKind.Stay =>
                ($"Stays in '{state}'", "time since entry" + Labels.Unit(model, " (", ")"), "survival", "Kaplan–Meier", "fitted"),
            FitCurveKind.IntervalSurvival => ("Survival", time, "survival", "Turnbull", "fitted"),
            _ => ("Survival", time, "survival", "Kaplan–Meier", "fitted"),
        };
        var chart = new LineChart(title, x, y) { LogY = false, Wide = curve.State is null };
        if (curve.Kind != FitCurveKind.IntervalSurvival)
            chart.Band("95% band", curve.Times, curve.Low, curve.High);
        return chart.Line(observed, curve.Times, curve.Observed).Line(expected, curve.Times, curve.Expected, dashed: true);
    }
}
