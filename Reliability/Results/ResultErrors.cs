namespace MssPinn.Reliability.Results;

/// <summary>The errors of results as JSON and CSV give them.</summary>
internal static class ResultErrors
{
    public const string Key = "errors";

    /// <summary>
    /// A row for each result, shaped as its values are. It has NaN where nothing is known, and is null where that is everywhere.
    /// </summary>
    public static double[]?[] Rows(ResultSet results, CancellationToken cancellation)
    {
        double[]?[] rows = TimeGrid.Cells(results.All, results.Times, Known, cancellation);
        for (int i = 0; i < rows.Length; i++)
        {
            if (!Array.Exists(rows[i]!, double.IsFinite))
                rows[i] = null;
        }
        return rows;
    }

    // An infinite value is written as null or left out, and so has no error to give. Nor has a count.
    private static double Known(MeasureResult result, double time) =>
        double.IsFinite(result.Value(time)) && result.Measure != Measure.CutSets ? result.Error(time) ?? double.NaN : double.NaN;
}
