using MssPinn.Cli.Reports;
using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Reports.Models;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>The page for a sweep: each measure against the parameter with most values, and the points.</summary>
internal static class SweepReport
{
    private const int MostCurves = 8, MostCharts = 16, MostRows = 200, MostFailures = 20;

    public static void Save(string path, SweepResult result, Invocation invocation)
    {
        Sweep sweep = result.Sweep;
        ReportPage page = Provenance.NewPage(sweep.Model, $"Parameter sweep: {result.Outline}", invocation);
        if (sweep.Status == SolveStatus.NotConverged)
            page.Alert("Some solves did not converge. The table marks them, and the notes say what to try.");
        foreach (string refusal in result.Refusals)
            page.Alert(refusal);
        page.Headlines([.. sweep.Axes.Select(axis => (axis.Name, Extent(axis))), ("Status", result.Status)]);
        page.Bullets(sweep.Notes);

        AddCurves(page, result);
        page.Section(sweep.Rows.Count <= MostRows ? "Points" : $"The first {MostRows} points");
        if (result.Columns.Exists(Caveats.IsBand))
            page.Caveat(Caveats.Sil);
        page.Grid(result.Grid(sweep.Rows.Take(MostRows)), keyColumns: sweep.Axes.Count);
        page.Bullets(sweep.Rows.Where(row => row.Failure is not null).Take(MostFailures).Select(SweepResult.Failure));

        DesignPoint first = sweep.Rows.First(row => row.Failure is null);
        Model atFirst = sweep.Model.With(first.Parameters.Take(sweep.Axes.Count).ToDictionary());
        string values = string.Join(", ", sweep.Axes.Select(a => $"{a.Name} = {Digits.Exact(first.Parameters[a.Name])}"));
        ModelSection.Add(page, atFirst, first.Horizon, $"The model is shown at the first point that was solved: {values}.");
        page.Section("Method and accuracy");
        page.Facts(result.Accuracy);
        page.Paragraph($"The model was solved once for each point. {Caveats.Digits}");
        page.Save(path);
    }

    private static string Extent(SweepAxis axis) => axis.Values.Count == 1
        ? Digits.General(axis.Values[0], 6)
        : $"{Digits.General(axis.Values.Min(), 6)} to {Digits.General(axis.Values.Max(), 6)}";

    private static void AddCurves(ReportPage page, SweepResult result)
    {
        Sweep sweep = result.Sweep;
        SweepAxis along = sweep.Axes.MaxBy(axis => axis.Values.Count)!;
        string alongKey = DesignLabels.KeyOf(along.Name);
        string[] others = [.. sweep.Axes.Where(axis => axis != along && axis.Values.Count > 1).Select(axis => axis.Name)];
        string Setting(DesignPoint row) =>
            string.Join(", ", others.Select(name => $"{name} = {Digits.General(row.Value(DesignLabels.KeyOf(name))!.Value, 9)}"));

        IGrouping<string, DesignPoint>[] all = [.. sweep.Rows.OrderBy(row => row.Value(alongKey)).GroupBy(Setting)];
        int count = Math.Min(all.Length, MostCurves);
        IGrouping<string, DesignPoint>[] curves =
            [.. Enumerable.Range(0, count).Select(i => all[(int)((long)i * (all.Length - 1) / Math.Max(1, count - 1))])];
        double[] x = [.. curves[0].Select(row => row.Value(alongKey)!.Value)];

        page.Section("Curves");
        if (count < all.Length)
            page.Paragraph($"Of the {Labels.Count(all.Length, "curve")}, {count} are drawn, at even steps.");
        var repeats = new Repeats();
        foreach (MeasureResult column in result.Columns.Where(column => !Caveats.IsBand(column)).Take(MostCharts))
        {
            double[][] values = [.. curves.Select(curve => curve.Select(row => row.Value(column.Key) ?? double.NaN).ToArray())];
            if (!repeats.IsNew(result.Label(column), [.. values.SelectMany(curve => curve)]))
                continue;
            LineChart chart = DesignChart.Of(result.Label(column), along.Name, x, values, column, sweep.Model, result.Asked);
            foreach ((IGrouping<string, DesignPoint> curve, double[] y) in curves.Zip(values))
                chart.Line(curve.Key, [.. curve.Select(row => row.Value(alongKey)!.Value)], y);
            page.Add(chart);
        }
        repeats.Explain(page);
    }
}
