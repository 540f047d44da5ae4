using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>A sweep in the words and columns that the table and the report share.</summary>
internal sealed class SweepResult
{
    private const int MostUnnamedRewards = 4;

    private readonly string[]? named;

    /// <param name="sweep">The points.</param>
    /// <param name="asked">What was asked of each.</param>
    /// <param name="named">The keys that --measures gave.</param>
    public SweepResult(Sweep sweep, ResultOptions asked, string[]? named)
    {
        (Sweep, Asked, this.named) = (sweep, asked, named);
        All = [.. sweep.Keys.Select(key => sweep.Rows.First(row => row.Value(key) is not null).Find(key)!)];
        Columns = named is null ? Leading() : All.FindAll(IsNamed);
    }

    public Sweep Sweep { get; }

    public ResultOptions Asked { get; }

    /// <summary>Each result, as the first point that has it gives it.</summary>
    public List<MeasureResult> All { get; }

    /// <summary>Those that the user named, or else the few that say most.</summary>
    public List<MeasureResult> Columns { get; }

    public string Outline
    {
        get
        {
            double[] horizons = [.. Sweep.Rows.Where(row => row.Failure is null).Select(row => row.Horizon)];
            string horizon =
                Labels.Time(horizons.Min()) + (horizons.Max() > horizons.Min() ? $" to {Labels.Time(horizons.Max())}" : "");
            return $"{Labels.Count(Sweep.Rows.Count, "point")} of {string.Join(", ", Sweep.Axes.Select(axis => axis.Name))}"
                + (Sweep.Model.IsTimeless ? "" : $"; horizon {horizon}{Labels.Unit(Sweep.Model)}");
        }
    }

    public List<(string Label, string Value)> Accuracy =>
    [
        .. Sweep.Rows.Max(row => row.ErrorBound) is double bound
            ? [("Error bound", $"{ErrorDigits.Bound(bound)}, the largest of any point")]
            : ((string, string)[])[],
        ("Status", $"{Status} ({MethodTraits.Of(Sweep.Method).Name}, {Digits.General(Sweep.Seconds, 2)} s)"),
    ];

    public string Status =>
        Sweep.Status.Name() + (Sweep.FailedCount > 0 ? $", but {Labels.Count(Sweep.FailedCount, "point")} failed" : "");

    /// <summary>A sentence for each key that the user named and no point has.</summary>
    public IEnumerable<string> Refusals => (named ?? [])
        .Where(key => !All.Exists(result => IsUnder(result, key)))
        .Select(key => $"No point has {key}." + (Sweep.Notes.Any(note => note.Contains(key, StringComparison.OrdinalIgnoreCase))
            ? " The notes say why."
            : Shell.Define.Suggestion(key, Sweep.Keys)));

    public string Label(MeasureResult result) => DesignLabels.Of(result, Asked);

    /// <summary>The varied values, then a cell for each column, and then how the point ended if any ended badly.</summary>
    public Grid Grid(IEnumerable<DesignPoint> rows)
    {
        static string Heading(string unit) => unit.Length == 0 ? "" : $",{unit}";

        string[] keys = [.. Sweep.Axes.Select(axis => DesignLabels.KeyOf(axis.Name))];
        string[] marks = Sweep.FailedCount > 0 || Sweep.Status == SolveStatus.NotConverged ? ["Status"] : [];
        return new(
            "",
            [
                .. keys.Select(DesignLabels.Short), .. Columns.Select(c => Label(c) + Heading(Labels.UnitOf(c, Sweep.Model))),
                .. marks,
            ],
            [
                .. rows.Select(row => (string[])
                [
                    .. keys.Select(key => Digits.General(row.Value(key)!.Value, 9)),
                    .. Columns.Select(column => row.Find(column.Key) is MeasureResult result ? ValueText.Bare(result) : "-"),
                    .. marks.Select(_ => row.Status?.Name() ?? "failed"),
                ]),
            ]);
    }

    /// <summary>The values at a point that failed, and why it did.</summary>
    public static string Failure(DesignPoint row) =>
        string.Join(", ", row.Parameters.Select(pair => $"{pair.Key} = {Digits.General(pair.Value, 9)}"))
        + $" failed: {row.Failure}";

    private static bool IsUnder(MeasureResult result, string key) =>
        $"{result.Key}.".StartsWith($"{key}.", StringComparison.OrdinalIgnoreCase);

    private bool IsNamed(MeasureResult result) => Array.Exists(named!, key => IsUnder(result, key)) || IsOnRequest(result);

    private static bool IsOnRequest(MeasureResult result) => result.Key is "sil" or "silHighDemand" or "timeToReliability";

    private List<MeasureResult> Leading()
    {
        // Where states are only up or down, the shortfall repeats the downtime.
        bool hasShortfall = Sweep.Rows.Any(row => row.Value("totalDeficiency") is double total
            && !(Math.Abs(total - (row.Value("expectedDowntime") ?? 0)) <= 1e-6 * total));
        string[] keys = Labels.IsSafetyFunction(Asked)
            ? ["meanUnavailability", "sil", "meanFailureFrequency", "silHighDemand", "timeToReliability"]
            : ["meanUnavailability", "unavailability", "reliability", "mttf", "timeToReliability"];
        List<MeasureResult> leading =
        [
            .. keys.SelectMany(key => All.Where(result => result.Key == key)),
            .. All.Where(result => result.Measure == Measure.TotalDeficiency && hasShortfall),
            .. All.Where(result => result.Path is ["rewards", _, "cumulative" or "longRun" or "presentValue"])
                .Take(MostUnnamedRewards),
        ];
        return leading.Count > 0 ? leading : All;
    }
}
