using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>What a model makes of an equipment list.</summary>
/// <param name="timeUnit">The model's, if it has one.</param>
/// <param name="isSeries">Whether the rows are in series, with capacities as shares of full output.</param>
/// <param name="hasParameters">Whether a cell may name one.</param>
/// <param name="isWorkbook">Whether its numbers come without the format in which they were shown.</param>
internal sealed class ListUse(string? timeUnit, bool isSeries, bool hasParameters, bool isWorkbook)
{
    public readonly string? TimeUnit = timeUnit;
    public readonly bool IsSeries = isSeries;
    public readonly bool HasParameters = hasParameters;
    public readonly bool IsWorkbook = isWorkbook;

    /// <summary>Whether the list is the whole model, so that its crews are known by its cells alone.</summary>
    public bool IsAlone { get; init; }
}

/// <summary>Reads a sheet with a row for each component, as the components in one line that a model file would have.</summary>
internal sealed class EquipmentList
{
    private const double Rounding = 1e-12;

    private readonly EquipmentHeader header;
    private readonly EquipmentCells cells;
    private readonly Dictionary<string, string> crews = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> unrepaired = [], undersized = [];

    /// <exception cref="ModelException">It is no equipment list, or a heading or a cell cannot be read.</exception>
    public EquipmentList(SourceFile file, ListUse use)
    {
        Table table = TableOf(file) ?? throw file.Location.Error(
            "found no header of an equipment list, which has columns such as 'Tag', 'MTBF (h)' and 'MTTR (h)'.");
        List<Row> body = [.. table.Body()];
        header = new(table.Header, body);
        body.RemoveAll(row => table.RepeatsHeader(row) || Table.IsTotal(row));
        List<Row> remarks = body.FindAll(IsRemark);
        body.RemoveAll(IsRemark);
        if (body.Count == 0)
            throw table.Header.Location.Error("the equipment list has no rows below its header.");

        cells = new(table.Header, header.Columns, body, use, Notes);
        Components = [.. body.Select(row => Read(row, use))];
        string[] unread = [.. header.Unread.Select(i => table.Header[i] is [_, ..] title ? title : $"column {i + 1}")];
        Note(unread, names => $"The list's columns {names} are not read.");
        Note(remarks.Select(row => Array.Find(row.Cells, cell => cell != "")!), names =>
            $"The list's rows {names} hold nothing else, and are taken for remarks rather than components.");
        Note(unrepaired, names => $"The list gives no repair for {names}, which once down stay down.");
        Note(undersized, names =>
            $"With all their working copies, {names} give less than full output, so the system is never up.");
        var read = body.SelectMany(_ => header.Columns.Where(c => c.Role.Kind != CellKind.Text), (row, c) => (row, c.Index));
        Notes.AddRange(((string?[])[file.Note, ZeroFormulas.Note(read)]).OfType<string>());
    }

    public readonly Element[] Components;

    /// <summary>The names of the components.</summary>
    public readonly List<string> Tags = [];

    /// <summary>Those that it names. Spellings that differ only in case are one crew.</summary>
    public IEnumerable<string> Crews => crews.Values;

    /// <summary>Where it first names a spare, if it does.</summary>
    public SourceLocation? FirstSpare { get; private set; }

    public string? TimeUnit => cells.TimeUnit;

    public readonly List<string> Notes = [];

    /// <summary>Whether a sheet has such a header, even above faulty rows.</summary>
    public static bool IsOne(SourceFile file)
    {
        try
        {
            return TableOf(file) is not null;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static Table? TableOf(SourceFile file)
    {
        var sheet = new SheetText(file);
        return sheet.Find(EquipmentHeader.IsWhole) ?? sheet.Find(EquipmentHeader.Resembles);
    }

    // A heading between rows, or a footnote. A merged cell has its text in every column.
    private static bool IsRemark(Row row) =>
        row.Cells.Where(cell => cell != "").Distinct().ToArray() is [string only] && !CellNumbers.IsNumber(only);

    // Programs write NA or NaN for an empty cell, but a repair that is merely unknown must not pass for none.
    private static bool IsLeftOut(string cell, EquipmentRole role) => role.Key == "name"
        ? cell == ""
        : CellNumbers.IsBlank(cell) || cell.ToUpperInvariant() is "N/A" or "NONE"
            || (CellNumbers.IsMissing(cell) && !role.IsRepair && (role.Kind == CellKind.Text || cell is not ("?" or "#N/A")));

    private Element Read(Row row, ListUse use)
    {
        var values = new Dictionary<string, object>();
        foreach (EquipmentColumn column in header.Columns)
        {
            string cell = row[column.Index], key = column.Role.Key;
            if (IsLeftOut(cell, column.Role))
                continue;
            values[key] = column.Role.Kind == CellKind.Text ? cell : cells.Read(row, column);
        }
        string tag = values.GetValueOrDefault("name") as string
            ?? throw row.Location.Error($"this row has nothing under {Names.Quote(header["name"]!.Title)}.");
        EquipmentColumn[] failures = [.. header.Columns.Where(column => column.Role.IsFailure)];
        if (!Array.Exists(failures, column => values.ContainsKey(column.Role.Key)))
            throw row.Location.Error($"{Names.Quote(tag)} has nothing under {Names.List(failures.Select(c => c.Title))}.");
        Tags.Add(tag);

        CountStandby(values, row.Location);
        DropIdleZeros(values);
        if (values.GetValueOrDefault("crew") is string crew && use.IsAlone)
            values["crew"] = crews.TryAdd(crew, crew) ? crew : crews[crew];
        if (values.ContainsKey("spare"))
            FirstSpare ??= row.Location;
        if (header.Columns.Exists(column => column.Role.IsRepair)
            && !values.Keys.Any(key => key is "mttr" or "repair" or "failureProbability"))
            unrepaired.Add(tag);
        if (use.IsSeries && Output(values) < 1 - Rounding)
            undersized.Add(tag);
        Member[] members = [.. values.Select(pair => new Member(pair.Key, new(pair.Value, row.Location), row.Location))];
        return new(members, row.Location);
    }

    private static double? Output(Dictionary<string, object> values) => (values.GetValueOrDefault("capacity") as double?)
        * ((values.GetValueOrDefault("duty") ?? values.GetValueOrDefault("count", 1.0)) as double?);

    private static void CountStandby(Dictionary<string, object> values, SourceLocation location)
    {
        if (!values.Remove(EquipmentRole.Standby, out object? given) || (given is 0.0 && !values.ContainsKey("duty")))
            return;
        object? count = values.GetValueOrDefault("count"), duty = values.GetValueOrDefault("duty");
        switch (given, count, duty)
        {
            case (double standby, double all, null):
                values["duty"] = all - standby;
                break;
            case (double standby, null or double, double up) when count is null || (double)count == up + standby:
                values["count"] = up + standby;
                break;
            default:
                throw location.Error("the copies on duty and on standby must be numbers that add up to the count.");
        }
    }

    // A list fills every cell of a column, even in the rows to which it does not apply.
    private static void DropIdleZeros(Dictionary<string, object> values)
    {
        foreach (string key in (string[])["startFailure", "dormancy", "beta"])
        {
            if (values.GetValueOrDefault(key) is 0.0)
                values.Remove(key);
        }
    }

    private void Note(IEnumerable<string> names, Func<string, string> sentence)
    {
        if (names.Any())
            Notes.Add(sentence(Names.List(names)));
    }
}
