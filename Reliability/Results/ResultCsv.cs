using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>The results for a spreadsheet: a row for each time. What does not vary with time repeats in every row.</summary>
internal static class ResultCsv
{
    public static void Write(CsvWriter csv, ResultSet results, CancellationToken cancellation)
    {
        Solution solution = results.Solution;
        IReadOnlyList<double> times = results.Times;
        var columns = new List<(string Header, Func<int, object?> Cell)> { ("time", t => times[t]) };
        void Add(string header, double[] row) => columns.Add((header, t => row[row.Length == 1 ? 0 : t]));

        // A key starts with the measure, so a spreadsheet never takes a state named 1-2 or 007 for a date or a number.
        double[][] values = TimeGrid.Values(results.All, times, cancellation);
        void AddResults(int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                Add(results[i].Key, values[i]);
                if (!HasLateInterval(results[i]))
                    AddInterval(results[i]);
            }
        }

        // Scripts may count the columns, so those that were added to results of long standing come last.
        static bool HasLateInterval(MeasureResult result) => !result.IsLate && !result.IsWholeMeasure;

        void AddInterval(MeasureResult result)
        {
            if (TimeGrid.Intervals(result, times) is not var (low, high))
                return;
            Add($"{result.Key}.low", low);
            Add($"{result.Key}.high", high);
        }

        double[]?[] errors = ResultErrors.Rows(results, cancellation);
        void AddErrors(int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                if (errors[i] is double[] row)
                    Add($"{ResultErrors.Key}.{results[i].Key}", row);
            }
        }

        int released = results.Count(result => !result.IsLate);
        AddResults(0, results.LeadingCount);
        if (solution.ErrorBound is double bound)
            columns.Add(("errorBound", t => solution.IsExtrapolation(times[t]) ? null : bound));
        if (results.Check is { Errors.Count: > 0 } check)
            Add("measuredError", [check.MeasuredError]);
        if (results.Extrapolates)
            columns.Add(("extrapolated", t => solution.IsExtrapolation(times[t])));
        if (solution.Status == SolveStatus.NotConverged)
            columns.Add(("status", _ => solution.Status.Name()));
        AddResults(results.LeadingCount, released);
        foreach ((string name, double value) in solution.Model.Values)
            Add($"parameters.{name}", [value]);
        AddErrors(0, released);
        foreach ((int index, PropertyResult property) in results.Properties?.Index() ?? [])
        {
            string key = FormattableString.Invariant($"{PropertyWriting.Key}.{index}");
            columns.Add(($"{key}.value", _ => PropertyWriting.Value(property)));
            columns.Add(($"{key}.error", _ => property.Error));
        }
        AddResults(released, results.Count);
        AddErrors(released, results.Count);
        foreach ((string header, object cell) in RiskResults.CutSetColumns(results))
            columns.Add((header, _ => cell));
        foreach (MeasureResult result in results.Where(HasLateInterval))
            AddInterval(result);

        csv.Row(columns.Select(column => column.Header));
        for (int t = 0; t < times.Count; t++)
            csv.Row(columns.Select(column => column.Cell(t)));
    }
}
