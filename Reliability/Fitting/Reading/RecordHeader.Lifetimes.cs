using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>The roles of a sheet of lifetimes.</summary>
internal sealed partial class RecordHeader
{
    // More distinct numbers than this, with none repeated, are serial numbers sooner than counts.
    private const int MostDistinctCounts = 8;

    /// <summary>The column that says which units failed, in either sense. Null if there is none.</summary>
    public Column? Fates => this[Event] ?? this[Censored];

    private void TakeLifetimes()
    {
        TakeInterval();
        if (!HasIntervals)
        {
            if (!IsNamed(ColumnRole.Time) && TimeBesideDate() is (Column clock, Column date))
            {
                throw Error($"{clock.Quoted} could be the length of a life, or the hour of {date.Quoted}. Say which with "
                    + $"{clock.As(ColumnRole.Time)}, or with {date.As(ColumnRole.Time)} and {clock.As(TimeOfDay)}.");
            }
            TakeTime();
        }
        TakeDates([ColumnRole.Time, From, To]);
        TakeBeginning();
        TakeFates();
        Take(Count, Usual(column => Headings.IsCount(column.Title) && !IsAmount(column)), Usual(HoldsCounts));
        TakeMode();
        if (Fates is null && !HasIntervals && this[Mode] is null && !IsNamed(Event))
            CheckThatAllFailed();
    }

    private void TakeInterval()
    {
        bool IsEnd(Column column) =>
            column.Content.Values.All(RecordTimes.IsOpenEnd) || column.Content.Values.Any(Column.IsValue);
        Func<Column, bool> isFrom = Usual(column => Headings.IsFrom(column.Title) && IsEnd(column));
        Func<Column, bool> isTo = Usual(column => Headings.IsTo(column.Title) && IsEnd(column));
        if (HasIntervals && this[ColumnRole.Time] is not null)
            throw Error("a lifetime ends at a 'time', or between 'from' and 'to'. Give an exact time in both of those.");
        if (!HasIntervals)
        {
            if (this[ColumnRole.Time] is not null || IsNamed(From) || IsNamed(To) || !Free.Any(isFrom) || !Free.Any(isTo))
                return;
            Column? time = Find(ColumnRole.Time, Own("time"), Usual(column => Headings.IsTime(column.Title) && column.HoldsTimes
                && !isFrom(column) && !isTo(column)));
            bool saysFailure = Free.Any(column => Headings.IsEvent(column.Title));
            if (time is { Key: "time", Content.HasGaps: false } && saysFailure)
                return;
            if (time is not null && (saysFailure || time.Key == "time"))
            {
                (Column from, Column to) = (Free.First(isFrom), Free.First(isTo));
                throw Error($"a lifetime could end at {time.Quoted}, or between {from.Quoted} and {to.Quoted}. Say which with "
                    + $"{time.As(ColumnRole.Time)} or {from.As(From)}.");
            }
        }
        Take(From, isFrom);
        Take(To, isTo);
        if ((this[From] is null && !IsNamed(From)) || this[To] is null)
            throw Lacks(this[To] is null ? To : From);
    }

    private void TakeBeginning()
    {
        Func<Column, bool> isEntry = Usual(column => Headings.IsEntry(column.Title));
        if (HasDates)
        {
            Take(Entry, Own("entry"), isEntry);
            Take(Start, Own("start"), Usual(column => Headings.IsStart(column.Title)),
                Usual(column => Headings.IsBeginning(column.Title) && column.HoldsDates));
            return;
        }

        // Where the times are numbers, a start that is a date adds nothing, and one that is a number is an entry.
        if (this[Start] is Column named)
        {
            roles[(int)Start] = null;
            roles[(int)Entry] = this[Entry] is Column entry ? throw Rivals(Entry, [entry, named]) : named;
        }
        bool IsStart(Column column) => !IsNamed(Start) && Headings.IsStart(column.Title) && column.HoldsNumbers
            && !Headings.SaysDate(column.Title) && (column.Key == "start" || !covariates.Contains(column));
        Func<Column, bool> isOwn = Free.Any(Own("entry")) ? Own("entry") : isEntry;
        Take(Entry, column => isOwn(column) || IsStart(column));
    }

    private void TakeFates()
    {
        if (this[Event] is Column one && this[Censored] is Column other)
            throw Error($"name {one.Quoted} or {other.Quoted} to say which units failed, but not both.");
        if (Fates is not null || IsNamed(Event))
            return;
        Take(Event, Own("event"));
        if (Fates is not null)
            return;

        Column[] headed = [.. Free.Where(Usual(column => Headings.IsEvent(column.Title)))
            .Where(column => !IsNamed(Censored) || !Headings.IsSurvival(column.Title))];
        Column[] found = Array.FindAll(headed, HoldsFates);

        // Beside "failed", a result or a status is of something else. Only a column of survivors can contradict it.
        if (Array.Find(found, column => column.Key == "failed") is Column failed)
            found = [failed, .. found.Where(column => Headings.IsSurvival(column.Title) || Headings.IsCensoring(column.Title))];
        if (found.Length == 0)
            found = Array.FindAll(headed, column => column.Key is "failed" or "failure" or "status" or "censored");
        if (found.Length > 1 && !table.Records.All(row => found.Select(column => FateIn(row, column)).Distinct().Count() == 1))
        {
            throw Error($"the columns {Names.List(found.Select(column => column.Title))} could each say which "
                + $"units failed, and they differ. Name one, as in {found[0].As(RoleOfFates(found[0]))}.");
        }
        if (found.OrderBy(column => Headings.IsCensoring(column.Title)).FirstOrDefault() is not Column fates)
            return;
        if (Headings.IsCensoring(fates.Title) && fates.Content.Values.Any(cell => EventCodes.Flag(cell) is not null))
        {
            throw Error($"programs differ on what 1 means under {fates.Quoted}. If it is a failure, say {fates.As(Event)}; if it "
                + $"is a unit that still works, say {fates.As(Censored)}.");
        }
        roles[(int)RoleOfFates(fates)] = fates;

        static Fate? FateIn(Row row, Column column) => EventCodes.Read(row[column.Index], Headings.IsSurvival(column.Title));
    }

    private static ColumnRole RoleOfFates(Column column) => Headings.IsSurvival(column.Title) ? Censored : Event;

    // A "type" of 0 and 1 is more often a design than a fate.
    private bool HoldsFates(Column column) => column.Key == "type"
        ? column.HoldsOnly(cell => EventCodes.Word(cell) is not null)
        : column.Holds(cell => EventCodes.Read(cell) is not null || EventCodes.IsTwo(cell)
            || (!CellNumbers.IsNumber(cell) && States.Find(cell) is not null));

    // A quantity may be one of oil.
    private static bool IsAmount(Column column) => column.Key is "quantity" or "qty"
        && column.Holds(cell => CellNumbers.Parse(cell)?.Value is double amount && !double.IsInteger(amount));

    private static bool HoldsCounts(Column column)
    {
        if (!Headings.IsOtherCount(column.Title) || !column.HoldsWholeNumbers)
            return false;
        double[] values = [.. column.Content.Values.Select(cell => CellNumbers.Parse(cell)!.Value.Value)];
        bool numbersRows = values.Length > 2 && values.Zip(values.Skip(1)).All(pair => pair.Second == pair.First + 1);
        return column.Content.Repeats || (!numbersRows && (values.Length <= MostDistinctCounts || column.Key.StartsWith('f')));
    }

    // Where the model has one way to fail, modes that it does not name are all that one.
    private void TakeMode()
    {
        bool hasModes = DownStates.Count() > 1;
        Take(Mode,
            Usual(column => Headings.IsMode(column.Title) && (hasModes || column.Content.Values.Any(NamesMode))),
            Usual(column => Headings.IsCause(column.Title) && column.Content.Values.Any(NamesMode)));
    }

    /// <summary>A list of times is one of failures only if no other column could say otherwise.</summary>
    private void CheckThatAllFailed()
    {
        if (this[Entry] is Column start && Headings.IsStart(start.Title) && !IsNamed(Entry) && !IsNamed(Start))
        {
            Column end = this[ColumnRole.Time]!;
            throw Error($"no column says which units failed. If each failed between {start.Quoted} and {end.Quoted}, say "
                + $"{start.As(From)} and {end.As(To)}. If each was watched from the one and failed at the other, say "
                + $"{start.As(Entry)}.");
        }

        static bool IsHarmless(Column column) => column.Content.Values.Count == 0 || column.HoldsUnits || (column.HoldsNumbers
            ? !column.HoldsOnly(cell => CellNumbers.Parse(cell)?.Value is >= -1 and <= 3) && !column.Content.HasGaps
            : !column.Content.Repeats && !column.Content.HasGaps
                && !column.Content.Values.Any(cell => EventCodes.Read(cell) is not null));
        static bool IsIdleRemark(Column column) => column.Key.TrimEnd('s') is "remark" or "note" or "comment"
            && !column.Content.Values.SelectMany(Headings.Words).Any(word => EventCodes.Word(word) == Fate.Working);
        bool MayTell(Column column) => !(IsHarmless(column) || IsIdleRemark(column)) || HoldsStates(column)
            || Headings.IsEvent(column.Title) || (Headings.IsTime(column.Title) && !IsNamed(ColumnRole.Time))
            || LeftOvers.SpeaksOfFates(column);
        if (Free.FirstOrDefault(Usual(MayTell)) is not Column doubtful)
            return;
        string others = doubtful.HoldsWholeNumbers && !doubtful.HoldsEventCodes && this[Id] is null
            ? $", or {doubtful.As(Count)} if it counts failures"
            : this[Id] is null && !HoldsStates(doubtful) ? "" : $", or {doubtful.As(State)} if it holds states";
        throw Error($"the header has no column 'event', and {doubtful.Quoted} could be one. Say {doubtful.As(Event)} if its 1 is "
            + $"a failure, {doubtful.As(Censored)} if that is a unit that still works{others}. If every unit failed, say "
            + $"{Column.Naming(Event, "")}.");
    }
}
