using System.Text.RegularExpressions;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>Reads the cells of an equipment list as numbers and formulas, in the model's unit of time.</summary>
internal sealed partial class EquipmentCells
{
    private const double Percent = 100;

    // Capacities up to this are taken for shares of full output, and not for percentages.
    private const double LargestShare = 2;

    private readonly Row header;
    private readonly bool hasParameters;
    private readonly CellNumbers numbers;
    private readonly char? thousandsMark;
    private readonly Dictionary<int, double> factors = [];

    /// <param name="header">The list's.</param>
    /// <param name="columns">Those that are read.</param>
    /// <param name="body">The rows below it.</param>
    /// <param name="use">What the model makes of them.</param>
    /// <param name="notes">Takes what is assumed.</param>
    public EquipmentCells(Row header, List<EquipmentColumn> columns, List<Row> body, ListUse use, List<string> notes)
    {
        this.header = header;
        hasParameters = use.HasParameters;
        columns = columns.FindAll(column => column.Role.Kind != CellKind.Text);
        string[] all = [.. body.SelectMany(row => columns, (row, column) => Split(row[column.Index]).Number)];
        numbers = new(all, header.Separator);
        thousandsMark = ThousandsMark(all);
        TimeUnit = use.TimeUnit ?? OwnUnit(columns, body, notes);
        foreach (EquipmentColumn column in columns)
            factors[column.Index] = FactorOf(column, body, use, notes);
    }

    /// <summary>The model's, or else the list's own. Null if neither names one.</summary>
    public readonly string? TimeUnit;

    /// <returns>A number or a formula.</returns>
    public object Read(Row row, EquipmentColumn column)
    {
        string cell = row[column.Index], what = Names.Quote(column.Title);
        CellKind kind = column.Role.Kind;
        (string number, string unit) = Split(cell);
        if (kind == CellKind.Time && CellDurations.Hours(cell) is double hours)
            return hours * Conversion(new(1, "hour"), kind, row.Location);
        if (unit == "%" && kind is CellKind.Share or CellKind.Capacity)
            return Value(number) / Percent;
        if (unit != "" && kind is CellKind.Time or CellKind.Rate && SheetUnit.Parse(unit, kind) is SheetUnit own)
            return Value(number) * Conversion(own, kind, row.Location);

        double factor = factors[column.Index];
        bool isFormula = !CellNumbers.IsNumber(cell) && (cell.AsSpan().ContainsAny('(', '*') || (hasParameters && unit == ""));
        return !isFormula ? Value(cell) * factor
            : factor == 1 ? cell
            : DelayReader.Scaled(cell, FormulaText.Of(factor));

        double Value(string text) => numbers.Value(
            thousandsMark is char mark && Grouped().IsMatch(text) ? string.Concat(text.Split(mark)) : text, what, row.Location);
    }

    private static (string Number, string Unit) Split(string cell) =>
        !CellNumbers.IsNumber(cell) && WithUnit().Match(cell) is { Success: true, Groups: var parts }
            ? (parts["number"].Value.Trim(), parts["unit"].Value)
            : (cell, "");

    // Mean times are written as 50,000, so any sign of which mark is the decimal one settles what the other means.
    private char? ThousandsMark(string[] cells)
    {
        string[] marked = Array.FindAll(cells, cell => cell.AsSpan().ContainsAny(',', '.') && CellNumbers.IsNumber(cell));
        HashSet<char> found = [];
        foreach (string cell in marked.Where(cell => !cell.Contains('/', StringComparison.Ordinal)))
        {
            char last = cell[cell.AsSpan().LastIndexOfAny(',', '.')];
            if (cell.AsSpan().Count(last) > 1)
                found.Add(last);
            else if (!Grouped().IsMatch(cell))
                found.Add(last == ',' ? '.' : ',');
        }
        return found.Count == 1 ? found.First() : found.Count == 0 && header.Separator == ',' ? ',' : null;
    }

    private string? OwnUnit(List<EquipmentColumn> columns, List<Row> body, List<string> notes)
    {
        List<EquipmentColumn> timed = columns.FindAll(column => column.Role.Kind is CellKind.Time or CellKind.Rate);
        string?[] units = [.. timed.SelectMany(column => body.Select(row => row[column.Index])
            .Where(cell => !CellNumbers.IsMissing(cell)).Select(cell => UnitOf(cell, column)).Distinct()).Distinct()];
        string?[] named = Array.FindAll(units, unit => unit is not null);
        if (named.Length < units.Length && Array.Exists(named, unit => unit != "hour")
            && timed.TrueForAll(column => column.HasKnownUnit))
        {
            throw header.Location.Error("some of the list's times have a unit and some have none. Give each of "
                + $"{Names.List(timed.Select(column => column.Title))} one in brackets, as in 'MTTR (h)'.");
        }
        if (named.Length > 1)
            notes.Add("The list has several units of time. The horizon and the results are in hours.");
        return named.Length > 1 ? "hour" : named.FirstOrDefault();

        static string? UnitOf(string cell, EquipmentColumn column) => CellDurations.Hours(cell) is not null ? "hour"
            : Split(cell).Unit is [_, ..] unit && SheetUnit.Parse(unit, column.Role.Kind) is { } own ? own.Name
            : column.TimeUnit?.Name;
    }

    private double FactorOf(EquipmentColumn column, List<Row> body, ListUse use, List<string> notes)
    {
        CellKind kind = column.Role.Kind;
        if (column.TimeUnit is SheetUnit unit)
            return Conversion(unit, kind, header.Location);
        bool isModelsOwn = kind == CellKind.Time
            ? column.Unit.TrimEnd('s').Equals(TimeUnit?.TrimEnd('s'), StringComparison.OrdinalIgnoreCase)
            : kind == CellKind.Capacity && !use.IsSeries;
        if (!column.HasKnownUnit && !isModelsOwn)
            throw UnknownUnit(column);
        if (kind is not (CellKind.Share or CellKind.Capacity))
            return 1;

        double largest = body.Select(row => CellNumbers.Parse(row[column.Index])?.Value ?? 0).DefaultIfEmpty().Max();
        string title = Names.Quote(column.Title);
        if (kind == CellKind.Capacity && use.IsSeries && !column.IsPercent && largest > LargestShare)
        {
            throw header.Location.Error($"{title} must be a share of full output, such as 50% or 0.5, but one is "
                + $"{FormulaText.Of(largest)}. For percentages, write (%) in the heading. For other units, give a 'structure'.");
        }

        // A workbook holds a cell that shows 50% as 0.5.
        if (kind == CellKind.Capacity && column.IsPercent && largest is > 0 and <= LargestShare)
        {
            notes.Add($"The numbers under {title} are so small that they are read as shares: 0.5 is 50%.");
            return 1;
        }
        if (column.IsPercent && use.IsWorkbook && largest is > 0 and <= 1)
        {
            throw header.Location.Error($"{title} is ambiguous, since a workbook holds 5% as 0.05. "
                + "Format its cells as percentages, and take the % out of the heading.");
        }
        return column.IsPercent ? 1 / Percent : 1;
    }

    private double Conversion(SheetUnit unit, CellKind kind, SourceLocation location)
    {
        double hours = TimeUnits.HoursIn(TimeUnit) ?? (TimeUnit is null ? unit.Hours : throw location.Error(
            $"the list's {unit.Name}s cannot be turned into the model's unit of time, {Names.Quote(TimeUnit)}."));
        return kind == CellKind.Time ? unit.Hours / hours : hours / unit.Hours;
    }

    private ModelException UnknownUnit(EquipmentColumn column) => header.Location.Error(
        $"the heading {Names.Quote(column.Title)} has the unknown unit {Names.Quote(column.Unit)}; " + column.Role.Kind switch
        {
            CellKind.Time when Spelling.Nearest(column.Unit, ["hours", "days", "weeks", "months", "years"]) is string near =>
                $"did you mean '{near}'?",
            CellKind.Time => $"a time is in {TimeUnits.Known}.",
            CellKind.Rate => "a rate is in a unit such as 1/h, per year, per 1e6 h, FPMH or FIT.",
            CellKind.Capacity => "without a 'structure', a capacity is a share of full output, such as 50%.",
            CellKind.Share => "it is a share, such as 5% or 0.05.",
            _ => "it is a number of copies.",
        });

    [GeneratedRegex(
        @"^(?<number>[0-9.][0-9.,' \u00A0\u202F]*([eE][-+]?[0-9]+)?)\s*(?<unit>%|/?[\p{L} /]+\.?)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex WithUnit();

    [GeneratedRegex("^[1-9][0-9]{0,2}([,.][0-9]{3})$")]
    private static partial Regex Grouped();
}
