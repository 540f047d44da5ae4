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
    private const int MostCharts = 24;

    public static void Save(string path, FitResult result, Invocation invocation)
    {
        ModelFit fit = result.Fit;
        ReportPage page = Provenance.NewPage(result.Model, result.Outline, invocation, result.Records);
        foreach (string warning in result.Notes.Take(fit.Warnings.Count))
            page.Alert(warning);
        page.Headlines(result.Facts);
        page.Section("Estimates");
        Add(page, result.Estimates());
        page.Bullets(result.Notes.Skip(fit.Warnings.Count));
        if (result.Correlations() is Grid correlations)
            Add(page, correlations);

        page.Section("The records beside the model");
        page.Paragraph(fit.Kind == RecordKind.Inspections
            ? "Each chart shows the share of inspections near a time that found a state. The model's expectation for an "
            + "inspection starts from that unit's previous row. Where it leaves the band for long, the model's form is in doubt."
            : "The fitted curve averages the model's hazard over the units at risk, so it allows for covariates and late entry "
            + "as the Kaplan–Meier estimate does. Where it leaves the band for long, the model's form is in doubt.");
        foreach (FitCurve curve in fit.Curves().Take(MostCharts))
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
            _ => ("Survival", time, "survival", "Kaplan–Meier", "fitted"),
        };
        return new LineChart(title, x, y) { LogY = false, Wide = curve.Kind == FitCurveKind.Survival }
            .Band("95% band", curve.Times, curve.Low, curve.High)
            .Line(observed, curve.Times, curve.Observed)
            .Line(expected, curve.Times, curve.Expected, dashed: true);
    }
}
