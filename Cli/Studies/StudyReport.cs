using MssPinn.Cli.Reports;
using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Reports.Models;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Studies;

/// <summary>The page for a study: the spreads, their bands over time, the tornado and the indices, and the evidence.</summary>
internal static class StudyReport
{
    private const int MostBars = 16, MostRows = 60;

    public static void Save(string path, StudyResult result, Invocation invocation)
    {
        Study study = result.Study;
        ReportPage page = Provenance.NewPage(study.Model, $"Uncertainty study: {result.Outline}", invocation);
        if (study.Status == SolveStatus.NotConverged)
            page.Alert($"Do not rely on this study. {result.Notes[0]}");
        AddHeadlines(page, result);
        Grid summary = result.Summary();
        foreach ((string[] row, StudiedResult studied) in summary.Rows.Zip(study.Results))
            row[0] += result.When(studied);
        Add(page, summary with { Title = "Spread of each measure" });
        page.Bullets(result.Notes);
        AddBands(page, result, invocation);
        AddSensitivity(page, result);
        ModelSection.Add(page, study.Model, study.Horizon);

        page.Section("Method and accuracy");
        page.Facts([.. result.Accuracy, ("Seed", Digits.Exact(study.Options.Seed))]);
        string independence = study.Model.Correlations.Count == 0 ? "" : ", but for the correlations of the model";
        page.Paragraph($"The parameters are taken as independent{independence}. " + (
            study.PolynomialValidation is not null ? "Polynomials were fitted to solves, and compared afterwards with fresh ones."
            : study.Validation is null ? "The model was solved once for each sample."
            : "The networks were trained on the equations alone, and compared afterwards with classical solves at fresh points "
                + "and at corners of the parameters' ranges."));
        page.Save(path);
    }

    private static void Add(ReportPage page, Grid grid)
    {
        page.Subsection(grid.Rows.Count <= MostRows ? grid.Title : $"{grid.Title} (the first {MostRows} rows)");
        page.Table(grid.Headers, grid.Rows.Take(MostRows));
    }

    private static void AddHeadlines(ReportPage page, StudyResult result)
    {
        StudiedResult explained = result.Study.SensitivityResult;
        Measure measure = explained.Measure;
        Spread spread = result.Study.OfResult(explained.Key);
        string Percentile(double percent) => result.Text(measure, spread, spread.Percentile(percent));
        page.Headlines(
        [
            ($"{StudyResult.Label(explained)}{result.When(explained)}: mean of the samples",
                result.Text(measure, spread, spread.Mean)),
            ("5% to 95% of the samples", $"{Percentile(5)} to {Percentile(95)}"),
            .. result.Targets.Select(target =>
                ($"Probability that {result.Miss(target)}{result.When(result.Of(target))}",
                    result.Chance(target, result.Latest))),
            ("Status", result.Study.Status.Name()),
        ]);
    }

    private static void AddBands(ReportPage page, StudyResult result, Invocation invocation)
    {
        Study study = result.Study;
        double[] times = PlotTimes.Of(study.Model, study.Horizon);
        var spreads = study.Curves(times, invocation.Progress, invocation.Cancellation);
        StudiedResult[] drawn = [.. spreads.Keys.Select(measure => study.Results.First(one => IsDrawn(one, measure)))];
        Measure[] series = [.. spreads.Keys];
        if (series.Length == 0)
            return;
        string axis = Labels.TimeHeading(study.Model);

        page.Section("Uncertainty over time");
        var repeats = new Repeats();
        Dictionary<Measure, double[]> means = series.ToDictionary(measure => measure, measure => Curve(measure, s => s.Mean));
        foreach (StudiedResult one in drawn)
        {
            Measure measure = one.Measure;
            string label = StudyResult.Label(one);
            string quantity = measure == Measure.Rewards ? "" : Labels.Quantity(measure, study.Model);
            if (Complements.Preferred(measure, means, isSafetyFunction: false) is Measure better)
            {
                repeats.Drop(label, Labels.Of(better));
                continue;
            }
            if (!repeats.IsNew(label, means[measure]))
                continue;

            // Far below its largest value a curve is mostly the method's error, which a logarithmic scale would magnify.
            double[] high = Curve(measure, spread => spread.Percentile(95));
            double floor = 1e-5 * high.Where(double.IsFinite).DefaultIfEmpty().Max();
            page.Add(new LineChart(label, axis, quantity) { Floor = floor }
                .Band("5% to 95%", times, Curve(measure, spread => spread.Percentile(5)), high)
                .Line("median", times, Curve(measure, spread => spread.Percentile(50)))
                .Line("mean", times, Curve(measure, spread => spread.Mean), dashed: true));
        }
        foreach (StudyTarget target in result.Targets.Where(target => drawn.Contains(result.Of(target))))
        {
            page.Add(new LineChart($"Probability that {result.Miss(target)}", axis, "probability") { LogY = false }
                .Line("", times, Curve(target.Measure, target.MissProbability)));
        }
        repeats.Explain(page);
        Add(page, result.OverTime(drawn.Contains(study.SensitivityResult) ? study.SensitivityResult : drawn[0]));

        static bool IsDrawn(StudiedResult one, Measure measure) =>
            one.Measure == measure && one.Path is [_] or [_, _, "cumulative"];

        double[] Curve(Measure measure, Func<Spread, double> of) => [.. spreads[measure].Select(of)];
    }

    private static void AddSensitivity(ReportPage page, StudyResult result)
    {
        Study study = result.Study;
        if (study.Sensitivities.Count == 0)
            return;
        Spread spread = study.OfResult(study.SensitivityResult.Key);
        string name = StudyResult.InSentence(study.SensitivityResult);
        Sensitivity[] widest = [.. study.Sensitivities.OrderByDescending(s => Math.Abs(s.High - s.Low)).Take(MostBars)];
        Sensitivity[] ranked = [.. study.Sensitivities.OrderByDescending(s => s.Total).Take(MostBars)];

        page.Section("Sensitivity");
        page.Add(new BarChart($"Tornado: {result.Explained}", name, [.. widest.Select(s => s.Name)])
        {
            Baseline = spread.Nominal,
            Caption = "One parameter at a time is moved, with the others at their stated values.",
        }
            .Bars("at its 5th percentile", [.. widest.Select(s => s.Low)])
            .Bars("at its 95th percentile", [.. widest.Select(s => s.High)]));
        page.Add(new BarChart($"Sobol indices: {result.Explained}", "share of the variance", [.. ranked.Select(s => s.Name)])
        {
            Caption = "Whiskers reach two standard errors each way.",
        }
            .Bars("first order", [.. ranked.Select(s => s.First)], [.. ranked.Select(s => 2 * s.FirstError)])
            .Bars("total", [.. ranked.Select(s => s.Total)], [.. ranked.Select(s => 2 * s.TotalError)]));
        page.Add(new Histogram($"Samples of {result.Explained}", name)
        {
            LogX = spread.Percentile(0) > 0 && spread.Percentile(95) > 20 * spread.Percentile(5),
        }.Values("", spread.Samples));
        Add(page, result.Parameters());
        page.Paragraph(StudyTable.Legend(study));
    }
}
