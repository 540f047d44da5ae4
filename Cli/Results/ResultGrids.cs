using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>Chooses what people see of a result below its summary: a little by default, and all that --measures names.</summary>
internal static class ResultGrids
{
    private const int MostColumns = 12;
    private const int MostRanked = 10;

    public static List<Grid> OverTime(SolveResult result)
    {
        var grids = new List<Grid>();
        List<SeriesGroup> plain = result.Groups.FindAll(
            group => group.IsPlain && (group.Series[0].IsProbability || result.WasNamed(group.Measure)));
        if (plain.Count > 0 && !(result.Solution.Model.IsTimeless && result.Times.Count == 1))
            grids.Add(Series(result, "", plain));

        Measure? distribution = result.HasChoice ? null : SmallDistribution(result);
        foreach (SeriesGroup group in result.Groups)
        {
            if (!group.IsPlain
                && group.Measure != Measure.Importance && (result.WasNamed(group.Measure) || group.Measure == distribution))
                grids.Add(Series(result, Title(group), [group]));
        }
        return grids;
    }

    /// <summary>The components, most critical first; null if the result has no importance.</summary>
    public static Grid? Importance(SolveResult result)
    {
        string whole = result.IsSafetyFunction ? "PFDavg" : "downtime";
        (string, string)[] shares = [("share", $"Share of {whole}"), ("deficiencyShare", "Share of deficiency")];
        bool showsWorths = result.Solution.Model.TopEvent is not null || result.WasNamed(Measure.Importance);
        string[] headers = ["Component", "Birnbaum", "Criticality", "RAW", "RRW"];
        return ByOwner(
            result, Measure.Importance, "Importance", showsWorths ? headers : headers[..3],
            result.IsTwoState ? shares[..1] : shares);
    }

    /// <summary>The use of the crews, and the waits for spares, where the result has them.</summary>
    public static IEnumerable<Grid> Resources(SolveResult result)
    {
        string wait = $"Mean wait{Labels.Unit(result.Solution.Model, " (", ")")}";
        Grid[] grids =
        [
            new("Crews, as means over the mission", ["Crew", "Members at work", "Jobs waiting", wait], Rows(Measure.Crews)),
            new("Spares, as means over the mission", ["Spare", "Units waiting for one", wait], Rows(Measure.Spares)),
        ];
        return grids.Where(grid => grid.Rows.Count > 0);

        List<string[]> Rows(Measure measure) =>
        [
            .. result.Of(measure).GroupBy(each => each.Path[1])
                .Select(own => (string[])[own.Key, .. own.Select(each => ValueText.At(each, result.Solution.Horizon))]),
        ];
    }

    /// <summary>A row for each component or reward: its first series at the horizon, then any numbers.</summary>
    public static Grid? ByOwner(
        SolveResult result, Measure measure, string title, string[] headers, params (string Name, string Header)[] numbers)
    {
        List<SeriesGroup> groups = result.Groups.FindAll(group => group.Measure == measure);
        if (groups.Count == 0)
            return null;
        if (measure == Measure.Importance)
            groups = [.. groups.OrderByDescending(group => group.Series[1].Value())];
        bool isCut = measure == Measure.Importance && groups.Count > MostRanked && !result.WasNamed(measure);
        groups = isCut ? groups[..MostRanked] : groups;
        MeasureResult? Number(SeriesGroup group, string name) => result.Find($"{group.Series[0].Path[0]}.{group.Owner}.{name}");
        numbers = Array.FindAll(numbers, number => groups.Exists(group => Number(group, number.Name) is not null));

        double horizon = result.Solution.Horizon;
        var rows = new List<string[]>();
        foreach (SeriesGroup group in groups)
        {
            List<MeasureResult?> cells =
                [.. group.Series[..(headers.Length - 1)], .. Array.ConvertAll(numbers, number => Number(group, number.Name))];
            rows.Add([group.Owner!, .. cells.ConvertAll(cell => cell is null ? "" : ValueText.At(cell, horizon))]);
        }
        string beyond = numbers.Length == 0 ? "" : measure == Measure.Importance ? ", and over the mission" : ", and beyond";
        title += result.Solution.Model.IsTimeless ? "" : $" at the horizon{beyond}";
        title += isCut ? $": the {MostRanked} most critical" : "";
        return new Grid(title, [.. headers, .. Array.ConvertAll(numbers, n => n.Header)], rows);
    }

    // A plant's levels say more than the combinations of its components' states.
    private static Measure? SmallDistribution(SolveResult result)
    {
        bool Fits(Measure measure) =>
            result.Groups.Exists(group => group.Measure == measure && group.Series.Count <= MostColumns);

        return !result.Solution.Model.IsPlant && Fits(Measure.States) ? Measure.States
            : Fits(Measure.Levels) && result.Solution.Levels.Count > 2 ? Measure.Levels
            : result.Groups is [{ Measure: Measure.States }] ? Measure.States
            : null;
    }

    public static string Title(SeriesGroup group) => group.Measure switch
    {
        Measure.States => "Probability of each state",
        Measure.Levels => "Probability of each performance level",
        Measure.FailureModes => "Probability of a first failure of each mode",
        Measure.Components => $"Probability of each state of {group.Owner}",
        _ => group.Owner == "cost" ? "Cost" : $"Reward {group.Owner}",
    };

    private static Grid Series(SolveResult result, string title, List<SeriesGroup> groups)
    {
        double[] times = [.. result.Times];
        string[] timeColumn = new string[times.Length + 1];
        timeColumn[0] = Labels.TimeHeading(result.Solution.Model);
        for (int t = 0; t < times.Length; t++)
            timeColumn[t + 1] = Labels.Time(times[t]) + (result.Solution.IsExtrapolation(times[t]) ? "*" : "");

        List<string[]> columns = [timeColumn];
        List<MeasureResult> series = SeriesGroup.SeriesOf(groups);
        string[][] cells = TimeGrid.Cells(series, times, ValueText.At, result.Cancellation);
        for (int i = 0; i < cells.Length; i++)
            columns.Add([SeriesGroup.NameOf(series[i]), .. cells[i]]);

        // Many series read better as rows.
        if (columns.Count - 1 > Math.Max(MostColumns, times.Length))
            return new Grid(title, timeColumn, columns[1..]);
        var rows = new List<string[]>();
        for (int t = 0; t <= times.Length; t++)
            rows.Add([.. columns.ConvertAll(column => column[t])]);
        return new Grid(title, rows[0], rows[1..]);
    }
}
