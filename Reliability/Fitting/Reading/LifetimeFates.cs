using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>Reads from a row of lifetimes whether its unit failed, and in which mode.</summary>
internal sealed class LifetimeFates(RecordSheet sheet)
{
    private readonly RecordHeader header = sheet.Header;
    private bool hasFlags, hasLetters;

    /// <exception cref="ModelException">The row's code is not known.</exception>
    public Fate Of(Row row)
    {
        if (header.Fates is not Column column)
            return header[Mode] is not null && SaysNoMode(sheet.Cell(row, Mode)) ? Fate.Working : Fate.Failed;
        string cell = row[column.Index];
        bool marksSurvivors = header[Censored] is not null;
        hasFlags = hasFlags || EventCodes.Flag(cell) is not null;
        hasLetters |= cell is "S" or "s" or "C" or "c";
        if (Read(cell) is Fate fate)
            return fate;

        string codes = marksSurvivors
            ? $"{column.Quoted} must be 1 for a unit still working or 0 for a failure"
            : "the event must be 1 for a failure or 0 for a unit still working";
        throw row.Location.Error($"{codes}, not {Names.Quote(cell)}. " + (EventCodes.IsTwo(cell)
            ? "If 1 is censored and 2 a failure, as R's survival package allows, subtract 1 from each. Modes of failure go in a "
                + "column 'mode', and numbers of units in a column 'count'."
            : $"F, S and C serve too. If {column.Quoted} says something else, name another with {Column.Naming(Event)}."));
    }

    /// <summary>Whether a row without a time leaves it open that its unit still works.</summary>
    public bool MayStillWork(Row row) => header.Fates is Column column
        ? CellNumbers.IsMissing(row[column.Index]) || Of(row) == Fate.Working
        : SaysNoMode(sheet.Cell(row, Mode));

    /// <returns>A <see cref="LifetimeRecord.Mode"/>.</returns>
    /// <exception cref="ModelException">The mode is no down state of the model.</exception>
    public int ModeOf(Row row, bool failed)
    {
        if (header[Mode] is not Column column)
        {
            string code = failed ? row[header.Fates?.Index ?? -1] : "";
            return code is not ("" or "1") && header.NamesMode(code) ? header.States.Find(code)!.Value : LifetimeRecord.AnyMode;
        }
        string cell = row[column.Index];
        if (!failed)
        {
            if (header.NamesMode(cell))
                sheet.Notes.Count("Rows of units still working, whose mode was ignored", row.Line);
            return LifetimeRecord.AnyMode;
        }
        if (header.States.Find(cell) is null && (CellNumbers.IsMissing(cell) || Heading.Key(cell) == "unknown"))
        {
            sheet.Notes.Count("Failures without a mode, which were taken to be of any", row.Line);
            return LifetimeRecord.AnyMode;
        }

        string? stranger = cell.Split('|', StringSplitOptions.TrimEntries)
            .FirstOrDefault(name => header.States.Find(name) is not int state || !header.IsDown(state));
        return stranger is null ? header.States.Read(cell, row.Location) : throw row.Location.Error(
            $"{column.Quoted} has the " + Names.Unknown("down state", stranger, header.DownStates)
            + $" To fit all modes as one, say {Column.Naming(Mode, "")}.");
    }

    public void TellWhatWasAssumed()
    {
        if (header.Fates is not Column column)
        {
            if (header[Mode] is Column mode && !header.HasIntervals)
                sheet.Notes.Add($"Units with a mode in {mode.Quoted} were taken as failed, and the others as still working.");
            else if (!header.HasIntervals)
                sheet.Notes.Add("No column says which units failed, so each time was taken as that of a failure.");
            return;
        }

        string reading = $"In the column {column.Quoted}, 1 was taken as "
            + (header[Censored] is null ? "a failure." : "a unit still working.");
        if (hasFlags && header[Event] is not null && Headings.IsSurvival(column.Title))
            sheet.Notes.Warn($"{reading} If it is a unit still working, say {column.As(Censored)}.");
        else if (hasFlags && !Headings.IsFailure(column.Title))
            sheet.Notes.Add(reading);
        if (hasLetters)
            sheet.Notes.Add($"In the column {column.Quoted}, S and C were taken as units still working: suspended, or censored.");
    }

    /// <summary>A code, or else the name of a state.</summary>
    private Fate? Read(string cell) => EventCodes.Read(cell, marksSurvivors: header[Censored] is not null)
        ?? (CellNumbers.IsNumber(cell) || header.States.Find(cell) is not int state ? null
            : header.IsDown(state) ? Fate.Failed
            : Fate.Working);

    private bool SaysNoMode(string cell) => header.States.Find(cell) is int state
        ? !header.IsDown(state)
        : CellNumbers.IsBlank(cell) || (CellNumbers.IsMissing(cell) && cell != "?") || Heading.Key(cell) == "none"
            || EventCodes.Read(cell) == Fate.Working;
}
