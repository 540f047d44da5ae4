using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>
/// Decides what a repeated id means among lifetimes. If the times rise within every unit, as in a log of repairs or in daily
/// snapshots, they are readings of one clock, and each row is watched from the one before. Otherwise they are separate lives.
/// </summary>
internal sealed class RunningClock(RecordSheet sheet)
{
    // So many pairs of separate lives all go the same way in about one sheet of a hundred.
    private const int TellingFalls = 7;

    // A unit that starts again on a later date is a new one.
    private readonly Dictionary<(string Id, double Start), int> latest = [];
    private readonly HashSet<string> ids = [];
    private readonly List<(int Before, int Row)> steps = [];

    public void Add(string id, double start, int row)
    {
        if (CellNumbers.IsMissing(id))
            return;
        if (latest.TryGetValue((id, start), out int before))
            steps.Add((before, row));
        latest[(id, start)] = row;
        if (sheet.Header.HasDates)
            ids.Add(id);
    }

    /// <summary>Moves each row's entry up to the time of the row before, if they are on one clock.</summary>
    /// <returns>For each row, whether it continues an earlier one. Empty if none does.</returns>
    /// <exception cref="ModelException">The rows could be those of one unit, or of several.</exception>
    public bool[] Apply(List<LifetimeRecord> rows)
    {
        if (sheet.Header[ColumnRole.Id] is not Column id)
            return [];
        if (sheet.Header.HasDates && ids.Count < latest.Count)
            sheet.Notes.Add($"Rows with the same {id.Quoted} and different starts were taken as separate lives.");
        if (steps.Count == 0)
            return [];

        int falls = steps.Count(step => rows[step.Row].From < rows[step.Before].Time);
        int rises = steps.Count(step => rows[step.Row].Time > rows[step.Before].Time);
        if (falls > 0 || rises == 0)
        {
            TellOfSeparateLives(id, rows, falls, rises);
            return [];
        }

        string apart = Column.Naming(ColumnRole.Id, "");
        var continues = new bool[rows.Count];
        foreach ((int before, int row) in steps)
        {
            if (rows[row].Count != rows[before].Count)
            {
                throw sheet.Error(rows[row].Line, $"this row has the {id.Quoted} of line {rows[before].Line} and a later time, "
                    + $"but another count, so it cannot be the same units. If the rows are separate lives, say {apart}.");
            }
            rows[row] = rows[row] with { Entry = Math.Max(rows[row].Entry, rows[before].Time) };
            continues[row] = true;
        }
        sheet.Notes.Add($"The times rise within each {id.Quoted}, so they were taken to be on one running clock: each row is "
            + $"watched from the one before, and a repair leaves the unit as old as it was. For separate lives, say {apart}.");
        if (LooksLikeLastingFailures(rows))
        {
            sheet.Notes.Warn("No unit works again after it has failed, yet some fail on several rows, and each was counted. If "
                + "such rows only say that the unit is still down, remove them.");
        }
        return continues;
    }

    private bool LooksLikeLastingFailures(List<LifetimeRecord> rows)
    {
        bool Has(bool before, bool after) =>
            steps.Exists(step => rows[step.Before].Failed == before && rows[step.Row].Failed == after);
        return Has(false, true) && Has(true, true) && !Has(true, false);
    }

    private void TellOfSeparateLives(Column id, List<LifetimeRecord> rows, int falls, int rises)
    {
        int firstFall = steps.Find(step => rows[step.Row].From < rows[step.Before].Time).Row;
        string where = falls == 0 ? "" : $" (see line {rows[firstFall].Line})";
        string note = $"The times do not rise within every {id.Quoted}{where}, so its rows were taken as separate lives. If they "
            + "are on one running clock, sort them by time.";

        // A log with its newest row first, or with one row out of place, is far from the even odds of separate lives.
        bool isLopsided = Math.Max(falls, rises) >= TellingFalls * (1 + Math.Min(falls, rises));
        if (isLopsided || sheet.Header.HasDates)
            sheet.Notes.Warn(note);
        else
            sheet.Notes.Add(note);
    }
}
