using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>Finds the header of an equipment list, and tells what each of its columns means.</summary>
internal sealed class EquipmentHeader
{
    private readonly Row row;

    /// <param name="row">The header.</param>
    /// <param name="body">The rows below it. If the first holds the units, it is taken out.</param>
    /// <exception cref="ModelException">A column is missing or comes twice, or a heading is misspelt.</exception>
    public EquipmentHeader(Row row, List<Row> body)
    {
        this.row = row;
        List<EquipmentColumn> found = Understood(row);
        if (body is [var below, ..] && HoldsUnits(below, found))
        {
            found = found.ConvertAll(column => column.Unit == "" && below[column.Index] != column.Title
                ? column with { Unit = below[column.Index].Trim('(', ')', '[', ']') }
                : column);
            body.RemoveAt(0);
        }
        Columns = [.. found.GroupBy(column => column.Role.Key, (_, rivals) => Choose([.. rivals]))];

        // Beside a tag, a column such as "Equipment" says what the thing is.
        if (this["description"] is null && found.Except(Columns).FirstOrDefault(IsWords) is { } second)
            Columns.Add(second with { Role = Array.Find(EquipmentRole.All, role => role.Key == "description")! });
        Unread = [.. Enumerable.Range(0, row.Cells.Length).Except(Columns.Select(column => column.Index))
            .Where(index => body.Exists(each => each[index] != ""))];
        Check(body);

        bool IsWords(EquipmentColumn column) =>
            column.Role.Key == "name" && !body.Exists(each => CellNumbers.IsNumber(each[column.Index]));
    }

    public readonly List<EquipmentColumn> Columns;

    /// <summary>The columns that hold something, and are not read.</summary>
    public readonly int[] Unread;

    public EquipmentColumn? this[string key] => Columns.Find(column => column.Role.Key == key);

    /// <summary>Whether a row is such a header, or near enough to one that its faults should be told.</summary>
    public static bool Resembles(Row row)
    {
        List<EquipmentColumn> columns = row.Cells.Any(CellNumbers.IsNumber) ? [] : Understood(row);
        bool hasName = columns.Exists(column => column.Role.Key == "name");
        bool fails = columns.Exists(column => column.Role.IsFailure);
        bool isRepaired = columns.Exists(column => column.Role.IsRepair);
        return row.Separator != ' ' && ((hasName && (fails || isRepaired)) || (fails && isRepaired));
    }

    public static bool IsWhole(Row row) => Resembles(row) && Understood(row) is var columns
        && columns.Exists(column => column.Role.Key == "name") && columns.Exists(column => column.Role.IsFailure);

    private static List<EquipmentColumn> Understood(Row row) =>
        [.. row.Cells.Select((title, index) => EquipmentColumn.Of(index, title)).OfType<EquipmentColumn>()];

    private static bool HoldsUnits(Row below, List<EquipmentColumn> columns) =>
        !below.Cells.Any(CellNumbers.IsNumber)
        && columns.Exists(column => column.Role.Key == "name")
        && columns.TrueForAll(column => column.Role.Key != "name"
            || CellNumbers.IsBlank(below[column.Index].Trim('(', ')', '[', ']')) || below[column.Index] == column.Title);

    private EquipmentColumn Choose(EquipmentColumn[] rivals) =>
        rivals.Length == 1 || (rivals[0].Role.Key is "name" or "description" && rivals.DistinctBy(c => c.Rank).Count() > 1)
            || rivals[0].Role.Key == "description"
            ? rivals.MinBy(column => column.Rank)!
            : throw row.Location.Error(
                $"the columns {Names.List(rivals.Select(column => column.Title))} say the same; keep one.");

    private void Check(List<Row> body)
    {
        // A column of numbers that is passed over for a slip in its heading would change the answer.
        foreach (int index in Unread.Where(index => body.Exists(each => each[index].Any(char.IsAsciiDigit))))
        {
            if (EquipmentColumn.Resembled(row[index]) is not EquipmentRole role || Columns.Exists(column =>
                column.Role == role || (column.Role.IsFailure && role.IsFailure) || (column.Role.IsRepair && role.IsRepair)))
                continue;
            throw row.Location.Error($"the heading {Names.Quote(row[index])} is unknown; did you mean '{role.Key}'? "
                + "A unit goes in brackets. If the column means something else, give it a heading less like that.");
        }
        if (this["name"] is null)
            throw row.Location.Error("an equipment list needs a column of names, headed 'Tag' or 'Name'.");
        if (!Columns.Exists(column => column.Role.IsFailure))
        {
            throw row.Location.Error(
                "an equipment list needs a column headed 'MTBF', 'MTTF', 'Failure rate', 'Life' or 'Failure probability'.");
        }
    }
}
