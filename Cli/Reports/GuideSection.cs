using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports;

/// <summary>What importance sampling adds to a report: how the system fails, and how the work settled.</summary>
internal static class GuideSection
{
    private const int MostBars = 12;

    public static void AddWays(ReportPage page, Solution solution)
    {
        if (RiskGrids.WaysOfFailing(solution) is not Grid grid)
            return;
        page.Section(grid.Title);
        string[] names = [.. grid.Rows.Take(MostBars).Select(row => row[0])];
        page.Add(new BarChart("Share of the unreliability", "share", names)
        {
            Caption = "Each is a least set of the faults that were present when the system first went down.",
        }.Bars("", [.. solution.WaysOfFailing.Take(MostBars).Select(way => way.Share)]));
        page.Grid(grid);
    }

    public static void AddEstimates(ReportPage page, Solution solution)
    {
        foreach (EstimateCurve curve in solution.EstimateCurves.Where(curve => curve.Points.Count > 1))
        {
            double[] histories = [.. curve.Points.Select(point => (double)point.Histories)];
            double[] low = [.. curve.Points.Select(point => point.Interval.Low)];
            double[] high = [.. curve.Points.Select(point => point.Interval.High)];
            page.Add(new LineChart($"The estimate of {curve.Key}", "histories", curve.Key)
            {
                LogX = true,
                LogY = false,
                Caption = "It should settle within a band that narrows. Sudden steps up are the sign of a poor guide.",
            }.Band("95% interval", histories, low, high)
                .Line("estimate", histories, [.. curve.Points.Select(point => point.Value)]));
        }
    }

    public static LineChart Residuals(IEnumerable<LossCurve> curves)
    {
        var chart = new LineChart("The guide's residual", "iteration", "mean squared residual")
        {
            LogY = true,
            Caption = "That of the backward Kolmogorov equation, in states that the network had not yet learned from. "
                + "The smaller it is, the fewer histories are needed.",
        };
        foreach (LossCurve curve in curves)
            chart.Line(curve.Task, [.. curve.Points.Select(p => (double)p.Iteration)], [.. curve.Points.Select(p => p.Loss)]);
        return chart;
    }
}
