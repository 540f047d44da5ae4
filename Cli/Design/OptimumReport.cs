using MssPinn.Cli.Reports;
using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>The page for an optimum: the answer, the objective and the constraints around it, and then its own solve.</summary>
internal static class OptimumReport
{
    public static void Save(string path, OptimumResult result, Invocation invocation)
    {
        Optimum optimum = result.Optimum;
        ReportPage page = Provenance.NewPage(result.Model, result.Aim, invocation);
        if (!optimum.IsFeasible)
            page.Alert("No point was found that meets every constraint. This report is of the nearest.");

        page.Section(result.Heading);
        string[] keys = [optimum.ObjectiveKey, .. optimum.Constraints.Select(constraint => constraint.Key)];
        page.Headlines(
            optimum.Best.Keys.Select(DesignLabels.KeyOf).Union(keys).Select(key => (result.Label(key), result.Value(key))));
        if (Array.Exists(keys, key => optimum.Point.Find(key) is MeasureResult found && Caveats.IsBand(found)))
            page.Caveat(Caveats.Sil);
        page.Table(result.Variables.Headers, result.Variables.Rows, 0, 1, 2, 3);
        page.Table(result.Goals.Headers, result.Goals.Rows, 0, 1, 2);
        page.Facts(("Search", result.Search));
        page.Bullets(result.Notes);

        page.Section($"Around the {(optimum.IsFeasible ? "best" : "nearest")} design");
        if (optimum.Variables.Count > 1)
            page.Paragraph("Each chart varies one parameter over its range, and keeps the others at their chosen values.");
        foreach (DesignVariable variable in optimum.Variables.Where(variable => variable.Min < variable.Max))
        {
            Sweep profile = optimum.Profile(variable.Name, invocation.Progress, invocation.Cancellation);
            foreach (string key in keys.Distinct())
                AddProfile(page, result, profile, variable.Name, key);
        }

        page.Section($"Results of the {(optimum.IsFeasible ? "best" : "nearest")} design");
        SolveReport.AddTo(page, result.Solve, invocation);
        page.Save(path);
    }

    private static void AddProfile(ReportPage page, OptimumResult result, Sweep profile, string parameter, string key)
    {
        Optimum optimum = result.Optimum;
        double[] Values(string of, Func<DesignPoint, bool> shown) =>
            [.. profile.Rows.Select(row => shown(row) ? row.Value(of) ?? double.NaN : double.NaN)];

        double[] x = Values(DesignLabels.KeyOf(parameter), _ => true), y = Values(key, _ => true);
        MeasureResult? found = optimum.Point.Find(key);
        if (found is null && y.Where(double.IsFinite).Distinct().Count() <= 1)
            return;

        DesignConstraint[] limits = [.. optimum.Constraints.Where(constraint => constraint.Key == key)];
        string title = $"{(key == optimum.ObjectiveKey ? "Objective" : "Constraint")}: {result.Label(key)}"
            + (optimum.Variables.Count > 1 ? $", against {parameter}" : "");
        LineChart chart =
            DesignChart.Of(title, parameter, x, [y, [.. limits.Select(c => c.Limit)]], found, result.Model, result.Asked);
        double[] feasible = Values(key, row => optimum.Constraints.All(constraint => OptimumResult.IsMet(constraint, row)));
        if (!feasible.SequenceEqual(y))
            chart.Line("not feasible", x, y, Chart.Grey);
        if (feasible.Any(double.IsFinite))
            chart.Line(optimum.Constraints.Count > 0 ? "feasible" : "", x, feasible, colour: 0);
        foreach (DesignConstraint limit in limits)
            chart.Level($"at {(limit.IsUpper ? "most" : "least")} {Digits.Exact(limit.Limit)}", limit.Limit, colour: 1);
        string chosen = $"{(optimum.IsFeasible ? "best" : "nearest")}: {Digits.Exact(optimum.Best[parameter])}";
        page.Add(chart.Point(chosen, optimum.Best[parameter], optimum.Point.Value(key)!.Value, colour: 2));
    }
}
