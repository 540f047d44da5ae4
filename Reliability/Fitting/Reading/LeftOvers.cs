using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>Tells which of the columns that were ignored look as if they would change the fit.</summary>
internal static class LeftOvers
{
    // A shorter heading is near to too many names.
    private const int ShortestMisspelt = 4;

    private static readonly string[] FateStems = ["cens", "suspen", "surviv", "fail", "status", "event"];

    public static bool SpeaksOfFates(Column column) =>
        FateStems.Any(stem => column.Key.Contains(stem, StringComparison.Ordinal));

    /// <param name="column">It has no role, and sets no parameter.</param>
    /// <param name="header">The roles.</param>
    /// <param name="unset">The parameters that are neither estimated nor set by a column.</param>
    /// <returns>Null if it looks harmless, or the options have settled the role that it might have.</returns>
    public static string? Warning(Column column, RecordHeader header, string[] unset)
    {
        if (column.Content.Values.Count == 0)
            return null;
        string ignored = $"The column {column.Quoted} was ignored";
        if (Likeness(column, header) is (ColumnRole role, string what))
        {
            bool isSettled = header.IsNamed(role)
                || (role is Event or Censored && (header.IsNamed(Event) || header.IsNamed(Censored)))
                || (role is Entry && header.IsNamed(Start)) || (role is From or To && header.IsNamed(ColumnRole.Time));
            return isSettled ? null
                : role == Mode && !column.Content.Values.Any(header.NamesMode)
                ? $"{ignored}, so all its modes of failure were fitted as one. To tell them apart, give the model a down state "
                    + "of each name."
                : $"{ignored}, but it looks like {what}. If so, say {column.As(role)}.";
        }

        if (Array.Find(unset, name => Covariates.WordOf(name, column) is not null) is string indicator)
            return $"{ignored}: none of its words matches a parameter such as '{indicator}'.";
        return column.Key.Length >= ShortestMisspelt && Spelling.Nearest(Heading.Name(column.Title), unset) is string near
            ? $"{ignored}. If it is meant to set the parameter '{near}', give it that heading."
            : null;
    }

    private static (ColumnRole Role, string What)? Likeness(Column column, RecordHeader header)
    {
        string title = column.Title;
        bool isLikeTheTimes = header.HasDates ? column.HoldsTimes : column.HoldsTimes && !column.HoldsDates;
        bool isBeginning = Headings.IsStart(title) || Headings.IsBeginning(title) || Headings.IsEntry(title);
        bool countsUnits = Headings.IsCount(title) || Headings.IsOtherCount(title)
            || column.Key is "weight" or "weights" or "failures"
            || Headings.Words(title).Any(word => word is "count" or "qty" or "quantity");
        if (countsUnits && column.HoldsNumbers && !column.HoldsOnly(cell => cell == "1"))
            return (Count, "a count of units");
        if (isBeginning && isLikeTheTimes)
            return header.HasDates || !header.HasLifetimes ? (Start, "the units' start") : (Entry, "when watching began");
        if (header.HasLifetimes && (Headings.IsFrom(title) || Headings.IsTo(title)) && isLikeTheTimes)
            return (Headings.IsFrom(title) ? From : To, "one end of the time in which a unit failed");
        if (Headings.IsTime(title) && isLikeTheTimes)
            return (ColumnRole.Time, "the time");
        if (!header.HasLifetimes)
            return Headings.IsState(title) || Headings.IsStatus(title) ? (State, "the state") : null;
        if (Headings.IsMode(title) || Headings.IsCause(title) || column.Content.Values.Any(header.NamesMode))
            return (Mode, "the mode of failure");
        if ((Headings.IsEvent(title) || SpeaksOfFates(column)) && column.HoldsEventCodes && column.Key != "type")
            return (Headings.IsSurvival(title) ? Censored : Event, "a mark of which units failed");
        bool namesUnits = Headings.IsThing(title) || Headings.IsId(title) || Headings.Words(title) is [.., "id"];
        return header[Id] is null && namesUnits && column.Content.Repeats && !column.HoldsUnits
            ? (Id, "the id of units that have several rows")
            : null;
    }
}
