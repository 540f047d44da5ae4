using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>The roles of a sheet of inspections or histories, and what tells it from one of lifetimes.</summary>
internal sealed partial class RecordHeader
{
    /// <returns>Whether the rows are sights of units' states. If so, the id and the state have their columns.</returns>
    private bool TakeStates()
    {
        Column? ofLifetimes = this[Event] ?? this[Censored] ?? this[From] ?? this[To] ?? this[Entry] ?? this[Mode];
        if (ofLifetimes is not null && this[State] is not null)
            throw Error($"'{Column.NameOf(RoleOf(ofLifetimes)!.Value)}' is a role in lifetimes, which have no column 'state'.");
        Take(Id, Own("id"),
            Usual(column => Headings.IsId(column.Title) && !(column.Key == "unit" && column.HoldsUnits)));
        bool saysFailure = this[State] is null && Free.Any(Usual(column => Headings.IsFailure(column.Title)));
        bool isLifetimes = ofLifetimes is not null || (saysFailure && this[Id] is null);
        Take(Id, Usual(column => Headings.IsOtherId(column.Title) && (!isLifetimes || column.Content.Repeats)));
        if (isLifetimes)
            return false;

        Column? state = Find(State, Own("state"), Usual(column => Headings.IsState(column.Title)));
        if (state is not null && this[State] is null && !table.Records.Take(SheetText.SearchedRows).Any(SaysState)
            && state.HoldsEventCodes && state.HoldsOnly(cell => !CellNumbers.IsNumber(cell) || this[Id] is null))
            return false;
        state ??= saysFailure ? null : Find(State, Usual(column => Headings.IsStatus(column.Title) && HoldsStates(column)));
        if (state is null)
            return false;

        Column? id = Find(Id, Usual(column => Headings.IsThing(column.Title) && column.Content.Repeats));
        if (this[State] is null && !Headings.IsState(state.Title))
        {
            if (id is not { Content.Repeats: true })
                return false;
            if (state.HoldsOnly(cell => EventCodes.Read(cell) is not null))
            {
                throw Error($"{state.Quoted} could hold the states that inspections found, or say which units failed. "
                    + $"Say which with {state.As(State)} or {state.As(Event)}.");
            }
        }
        roles[(int)State] = state;
        roles[(int)Id] = id ?? throw Lacks(Id, $" If each row is a lifetime, say so with {state.As(Event)}.");
        return true;

        bool SaysState(Row row) => States.Find(row[state.Index]) is not null;
    }

    private void TakeVisits()
    {
        if (!IsNamed(ColumnRole.Time) && TimeBesideDate() is (Column clock, Column date))
        {
            roles[(int)ColumnRole.Time] = date;
            Take(TimeOfDay, column => column == clock);
        }
        TakeTime();
        TakeDates([ColumnRole.Time]);
        if (HasDates)
            Take(Start, Own("start"), Usual(column => Headings.IsStart(column.Title)));
        else if (this[Start] is Column start)
            throw Error($"{start.Quoted} can be the start only where the times are dates.");
        Take(Count, Usual(column => Headings.IsCount(column.Title) && column.HoldsWholeNumbers && IsOneForEachUnit(column)));
    }

    private bool IsOneForEachUnit(Column column) =>
        table.Records.Select(row => (Unit: row[this[Id]!.Index], Cell: row[column.Index])).Where(pair => pair.Cell != "")
            .Distinct().CountBy(pair => pair.Unit).All(unit => unit.Value == 1);
}
