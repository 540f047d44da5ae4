using System.Runtime.InteropServices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>The rows of a sheet with the columns id, time and state, by unit and then by time.</summary>
internal sealed class Visits
{
    private readonly RecordSheet sheet;
    private readonly bool[] exact;
    private readonly bool[]? ongoing;
    private readonly List<double> starts = [];
    private readonly List<int?> counts = [];
    private int? firstUndated, firstDisordered;

    /// <param name="sheet">The records.</param>
    /// <param name="exact">The states whose rows give the time of entry.</param>
    /// <param name="ongoing">For complete histories, the states that a unit can leave. Null for inspections.</param>
    /// <exception cref="ModelException">A row cannot be read, or contradicts another.</exception>
    public Visits(RecordSheet sheet, bool[] exact, bool[]? ongoing)
    {
        this.sheet = sheet;
        this.exact = exact;
        this.ongoing = ongoing;
        Span<Visit> read = CollectionsMarshal.AsSpan(Read());
        read.Sort();
        var kept = new List<Visit>(read.Length);
        for (int first = 0, end = 0; first < read.Length; first = end)
        {
            while (end < read.Length && read[end].Unit == read[first].Unit)
                end++;
            AddUnit(read[first..end], kept);
        }
        Rows = [.. kept];
        if (!Rows.Where((visit, row) => !IsFirst(row) && visit.Time > Rows[row - 1].Time).Any())
        {
            throw sheet.File.Error("no unit has rows at two times, so the records show nothing of how states change. If each row "
                + $"is a lifetime, say so with {sheet.Header[ColumnRole.State]!.As(ColumnRole.Event)}.");
        }
        TellOfDoubts();
    }

    public ObservedStates Sets => sheet.Header.States;

    /// <summary>Each unit has two or more, and its first is of a known state.</summary>
    public readonly Visit[] Rows;

    public int UnitCount { get; private set; }

    public bool IsFirst(int row) => row == 0 || Rows[row - 1].Unit != Rows[row].Unit;

    public bool IsLast(int row) => row + 1 == Rows.Length || IsFirst(row + 1);

    /// <summary>How many units a row stands for.</summary>
    public int CountOf(int row) => counts[Rows[row].Unit] ?? 1;

    private List<Visit> Read()
    {
        var units = new Dictionary<string, int>();
        var visits = new List<Visit>();
        foreach (Row row in sheet.Rows())
        {
            string id = sheet.Cell(row, ColumnRole.Id), state = sheet.Cell(row, ColumnRole.State);
            if ((sheet.Time(row, ColumnRole.Time) ?? sheet.Times.AsOf) is not double time)
            {
                sheet.Notes.Count("Rows left out because they have no time", row.Line);
                firstUndated ??= sheet.Header.HasDates && id != "" && state != "" ? row.Line : null;
                continue;
            }
            if (id == "")
                throw row.Location.Error($"{sheet.Header[ColumnRole.Id]!.Quoted} is empty; every row must name its unit.");
            if (units.TryAdd(id, units.Count))
            {
                starts.Add(double.NaN);
                counts.Add(null);
            }
            int unit = units[id];
            if (sheet.Time(row, ColumnRole.Start) is double start)
                starts[unit] = double.IsNaN(starts[unit]) || starts[unit] == start ? start : throw Differs("start");
            if (sheet.Count(row) is int count)
                counts[unit] = (counts[unit] ?? count) == count ? count : throw Differs("count");
            visits.Add(new(time, unit, Sets.Read(state, row.Location), sheet.Covariates.Read(row, sheet), row.Line));

            ModelException Differs(string what) =>
                row.Location.Error($"the unit {Names.Quote(id)} has another {what} on an earlier line.");
        }
        return visits;
    }

    private void AddUnit(Span<Visit> rows, List<Visit> kept)
    {
        int count = counts[rows[0].Unit] ?? 1;
        if (count == 0)
        {
            sheet.Notes.Count("Units left out because their count is 0", rows[0].Line);
            return;
        }
        if (sheet.Header.HasDates)
            rows = ToTimes(Closed(rows));
        int before = kept.Count;
        for (int i = 0; i < rows.Length; i++)
        {
            ref Visit row = ref rows[i];
            if (sheet.Covariates.Missing(row.Pattern) is not null)
                FillCovariates(rows, i);
            if (i > 0 && row.Time == rows[i - 1].Time && !FollowsAtOnce(rows, i))
                PassRepeat(row, rows[i - 1]);
            else if (kept.Count == before && Sets[row.Set].Only < 0)
                sheet.Notes.Count("Rows left out because they come before their unit's first known state", row.Line);
            else
                kept.Add(row);
        }

        if (kept.Count == before + 1)
        {
            sheet.Notes.Count("Rows that tell nothing because they are the only one of their unit", kept[^1].Line);
            kept.RemoveAt(before);
        }
        UnitCount += kept.Count > before ? count : 0;
    }

    /// <summary>A complete history that ends in a change goes on until watching ended.</summary>
    private Span<Visit> Closed(Span<Visit> rows)
    {
        Visit last = rows[^1];
        bool hasEnd = rows.Length > 1 && rows[^2].Set == last.Set && rows[^2].Pattern == last.Pattern;
        if (ongoing is null || sheet.Times.AsOf is not double end || hasEnd || last.Time >= end
            || !Sets[last.Set].Members.Zip(ongoing).Any(pair => pair.First && pair.Second))
            return rows;
        sheet.Notes.Count($"Last rows whose state was taken to last until the date of {Mention.AsOf}", last.Line);
        return (Visit[])[.. rows, last with { Time = end }];
    }

    private Span<Visit> ToTimes(Span<Visit> rows)
    {
        double start = sheet.Header[ColumnRole.Start] is null ? rows[0].Time : starts[rows[0].Unit];
        if (double.IsNaN(start))
            throw sheet.Error(rows[0].Line, "no row of this unit gives its start.");
        foreach (ref Visit row in rows)
            row.Time = sheet.Times.Between(start, row.Time, row.Line);
        return rows;
    }

    /// <summary>Whether a row at the time of the one before is the next change, as a repair on the day of a failure is.</summary>
    private bool FollowsAtOnce(Span<Visit> rows, int i)
    {
        (int from, int to) = (Sets[rows[i - 1].Set].Only, Sets[rows[i].Set].Only);
        if (from < 0 || to < 0 || from == to || !(exact[from] || exact[to]))
            return false;
        sheet.Notes.Count("Changes at the time of the row before, which were taken in the order of the file", rows[i].Line);
        if (rows[0].Line > rows[^1].Line)
            firstDisordered ??= rows[i].Line;
        return true;
    }

    private void TellOfDoubts()
    {
        if (firstUndated is int undated)
        {
            sheet.Notes.Warn($"Rows with a state and no date, as on line {undated}, were left out. If they say how a unit was "
                + $"when watching ended, give that date with {Mention.AsOf}.");
        }
        if (firstDisordered is int disordered)
        {
            sheet.Notes.Warn($"Rows of one time, as on line {disordered}, were taken in the order of the file, although their "
                + "unit's latest row stands above its earliest. Make sure that the earlier change comes first.");
        }
        if (ongoing is null && sheet.Times.AsOf is not null)
            sheet.Notes.Add($"For inspections, {Mention.AsOf} only dates the rows that have no date.");
    }

    private void FillCovariates(Span<Visit> rows, int i)
    {
        // Those of a unit's last row never apply.
        if (i > 0)
            rows[i].Pattern = sheet.Covariates.Filled(rows[i].Pattern, rows[i - 1].Pattern);
        if (i == rows.Length - 1)
            return;
        if (sheet.Covariates.Missing(rows[i].Pattern) is string name)
            throw sheet.Error(rows[i].Line, $"the covariate '{name}' is empty on its unit's earliest row.");
        sheet.Notes.Count("Rows with an empty covariate, which kept its unit's earlier value", rows[i].Line);
    }

    private void PassRepeat(Visit row, Visit earlier)
    {
        if (row.Set != earlier.Set)
        {
            throw sheet.Error(row.Line, $"this unit is in two states at one time: {Names.Quote(Sets[row.Set].Name)} here, "
                + $"and {Names.Quote(Sets[earlier.Set].Name)} on line {earlier.Line}. If it went from the one to the other "
                + $"just then, name the states whose entries are on record with {Mention.Exact}.");
        }
        if (row.Pattern != earlier.Pattern)
            throw sheet.Error(row.Line, $"this unit has other covariates for the same time on line {earlier.Line}.");
        sheet.Notes.Count("Rows left out because they repeat another", row.Line);
    }
}
