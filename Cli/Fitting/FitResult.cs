using System.Text.Json;
using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Fitting;

/// <summary>A fit in the words and grids that the table and the report share.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Model">The model as it was given.</param>
/// <param name="Records">What it was fitted to.</param>
internal sealed record FitResult(ModelFit Fit, Model Model, Records Records)
{
    private const int LongestName = 60;

    public IReadOnlyList<string> Notes { get; } = [.. Fit.MarkedNotes.Select(Flags.Resolve)];

    public static string[] RoleNames { get; } = [.. Enum.GetValues<ColumnRole>().Select(NameOf)];

    /// <summary>The first of the notes: those on the estimates, and those on the reading of the records.</summary>
    public IEnumerable<string> Warnings => Notes.Take(Fit.Warnings.Count + Fit.RecordWarnings.Count);

    public string ColumnsInALine =>
        $"Columns: {string.Join("; ", Columns().Rows.Select(row => $"'{row[0]}', read as {row[1]}"))}.";

    public string Outline => Fit.Kind switch
    {
        RecordKind.Lifetimes when HasSeveralRowsForAUnit =>
            $"Lives of {Labels.Count(Fit.UnitCount, "unit")}, in {Labels.Count(Fit.RowCount, "row")}",
        RecordKind.Lifetimes => Labels.Count(Fit.UnitCount, "lifetime"),
        RecordKind.Histories =>
            $"Complete histories of {Labels.Count(Fit.UnitCount, "unit")}, in {Labels.Count(Fit.RowCount, "row")}",
        _ => $"Inspections of {Labels.Count(Fit.UnitCount, "unit")}, in {Labels.Count(Fit.RowCount, "row")}",
    }
        + (Fit.Covariates.Count > 0 ? $"; covariates: {string.Join(", ", Fit.Covariates)}" : "")
        + Labels.Unit(Model, "; time unit: ");

    public (string Label, string Value)[] Facts =>
    [
        ("Log-likelihood", Invariant($"{Fit.LogLikelihood + 0.0:0.0000}")),
        ("AIC", Invariant($"{Fit.Aic:0.00}")),
        ("Status", $"{Fit.Status.Name()} ({Digits.General(Fit.Seconds, 2)} s)"),
    ];

    private bool HasSeveralRowsForAUnit => Fit.Transitions.Sum(pair => pair.Count) > Fit.UnitCount;

    /// <summary>Those that were read. The notes name the rest.</summary>
    public Grid Columns() => new("", ["Column", "Read as"],
    [
        .. Fit.Columns.Where(column => column is not { Role: null, Parameters: [] })
            .Select(column => (string[])[Short(column.Heading), Use(column)]),
    ]);

    /// <summary>Null if none of them could be made.</summary>
    public static Grid? Predictions(FitPredictions? predictions, bool withTimes = true)
    {
        if (predictions is null)
            return null;
        IEnumerable<(string Label, Prediction Of)> series = predictions.Times.Zip(
            predictions.Reliability, (time, reliability) => ($"Reliability at {Digits.General(time, 8)}", reliability));
        (string Label, Prediction Of)[] all =
            [.. withTimes ? series : [], ("B10 life", predictions.B10Life), ("MTTF", predictions.Mttf)];
        List<string[]> rows = [.. all.Where(row => !double.IsNaN(row.Of.Value))
            .Select(row => (string[])[row.Label, Predicted(row.Of.Value), Predicted(row.Of.Low), Predicted(row.Of.High)])];
        return rows.Count == 0 ? null : new("", ["A new unit", "Estimate", "95% low", "95% high"], rows);

        // A reliability near 1 needs the digits of its complement.
        static string Predicted(double value) => double.IsNaN(value) ? "none"
            : Text(value, value is > 0.99 and < 1 ? (int)Math.Min(15, 2 - Math.Floor(Math.Log10(1 - value))) : 4);
    }

    public Grid Estimates() => new("", ["Parameter", "Estimate", "Standard error", "95% low", "95% high"],
    [
        .. Fit.Estimates.Select(estimate => (string[])
        [
            Short(estimate.Name),
            estimate.Status == EstimateStatus.NotIdentified ? "not identified" : Text(estimate.Value, Figures(estimate)),
            estimate.StandardError is double error ? Digits.General(error, 3) : "none",
            Text(estimate.Low, Figures(estimate)),
            Text(estimate.High, Figures(estimate)),
        ]),
    ]);

    /// <summary>The lower triangle. Null unless two estimates have standard errors.</summary>
    public Grid? Correlations()
    {
        string[] names =
            [.. Fit.Estimates.Where(estimate => estimate.StandardError is not null).Select(estimate => estimate.Name)];
        return names.Length < 2 ? null : new("Correlations", ["", .. names[..^1].Select(Short)],
        [
            .. names.Skip(1).Select((row, i) => (string[])
            [
                Short(row), .. names[..^1].Select(
                    (column, j) => j > i ? "" : Invariant($"{Math.Round(Fit.Correlation(row, column)!.Value, 3) + 0.0:0.000}")),
            ]),
        ]);
    }

    public Grid Transitions()
    {
        if (Fit is { Kind: RecordKind.Lifetimes, Transitions: [var working, var failed] })
        {
            return new("Observed", ["", HasSeveralRowsForAUnit ? "Rows" : "Units"],
                [["Failed", Count(failed.Count)], ["Still working", Count(working.Count)]]);
        }

        // The model's own order, and then the sets of states.
        var counts = Fit.Transitions.ToDictionary(pair => (pair.From, pair.To), pair => pair.Count);
        string[] seen = [.. Fit.Transitions.Select(pair => pair.To).Distinct()];
        string[] columns = [.. Model.Chains[0].States.Select(state => state.Name).Intersect(seen).Union(seen)];
        return new("Observed transitions, from each row of a unit to its next", ["From \\ to", .. columns.Select(Short)],
        [
            .. Fit.Transitions.Select(pair => pair.From).Distinct()
                .Select(from => (string[])[Short(from), .. columns.Select(to => Count(counts.GetValueOrDefault((from, to))))]),
        ]);
    }

    private static string NameOf(ColumnRole role) => JsonNamingPolicy.CamelCase.ConvertName(role.ToString());

    private static string Use(RecordColumn column) =>
        column.Role is ColumnRole role ? NameOf(role) : Short($"covariate {string.Join(", ", column.Parameters)}");

    private static string Short(string name) => TextCells.Shorten(name, LongestName);

    private static string Count(int count) => Invariant($"{count:N0}");

    private static string Text(double value, int figures) =>
        double.IsFinite(value) ? Digits.General(value, figures) : value > 0 ? "infinity" : "-infinity";

    // Four, or as many as reach the second digit of the standard error.
    private static int Figures(ParameterEstimate estimate) =>
        (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(estimate.Value) / estimate.StandardError ?? 1)) + 2, 4, 12);
}
