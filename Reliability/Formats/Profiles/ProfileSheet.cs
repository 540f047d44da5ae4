using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>The levels of a demand: a column, alone or beside one that counts the steps or holds their dates.</summary>
internal sealed class ProfileSheet
{
    private const string What = "a level of the demand";

    private readonly ProfileRows rows;

    /// <exception cref="ModelException">A level is missing or is no number, or their column is not clear.</exception>
    public ProfileSheet(SourceFile file)
    {
        rows = ProfileSeparator.Cut(new(file));
        List<Row> data = rows.Data;
        if (data.Count == 0)
            throw file.Location.Error("the sheet holds no numbers.");

        List<int> columns = [.. data.SelectMany(row => row.Cells.Index().Where(cell => cell.Item != ""), (_, cell) => cell.Index)
            .Union(Enumerable.Range(0, rows.Titles.LastOrDefault()?.Cells.Length ?? 0).Where(IsEmptyButHeaded)).Order()];
        StepColumn? steps = TakeSteps(columns);
        int levels = TakeLevels(columns);
        if (steps is null)
            CheckForGaps();
        steps?.Check();
        Levels = Read(levels);
        HoursPerStep = steps?.HoursPerStep;
        AddNotes(steps, levels, columns);
    }

    public readonly double[] Levels;

    /// <summary>Null unless the sheet has dates or times.</summary>
    public readonly double? HoursPerStep;

    public readonly List<string> Notes = [];

    /// <summary>What picks a workbook's sheet. One column is surest, since any table of years may pass for steps.</summary>
    public static Func<SourceFile, bool>[] SheetTests => [sheet => !sheet.Utf8.Contains((byte)'\t') && IsOne(sheet), IsOne];

    private static bool IsOne(SourceFile file)
    {
        try
        {
            // A page of remarks may have a number beside a word.
            return new ProfileSheet(file).rows is var found && (!found.HasLabels || found.IsHeadedAsLevels(1));
        }
        catch (ModelException)
        {
            return false;
        }
    }

    // Or else the count of the steps would pass for the levels.
    private bool IsEmptyButHeaded(int column) => ProfileRows.Filled(rows.Titles[^1]) > 1 && rows.IsHeadedAsLevels(column);

    private StepColumn? TakeSteps(List<int> columns)
    {
        Row first = rows.Data[0];
        List<int> figures = columns.FindAll(column => HoldsNumbers(column) || StepColumn.IsTime(first[column]));
        List<int> times = figures.FindAll(column => StepColumn.IsTime(first[column]) || rows.IsHeadedAsSteps(column));
        if (columns.Count == 1 || (times.Count == 0 && (figures.Count < 2 || !Counts(figures[0]))))
            return null;

        int dates = times.Find(column => new CellDates().Survey(first[column]));
        bool hasDates = times.Exists(column => new CellDates().Survey(first[column]));
        int hours = !hasDates || first[dates].Contains(':', StringComparison.Ordinal) ? -1 : times.FirstOrDefault(
            column => CellDurations.Hours(first[column]) is not null || rows.Headings(column).Any(IsHour), -1);

        // Of a day and an hour, the later one counts the steps.
        int steps = hasDates ? dates : times.LastOrDefault(figures[0]);
        columns.RemoveAll(column => column == steps || times.Contains(column));
        return new(rows.Data, steps, hours);

        static bool IsHour(string heading) => TimeUnits.HoursIn(Heading.Key(heading)) == 1;
    }

    // Under a heading in any language, it need only go up evenly. A gap in it is then reported as one.
    private bool Counts(int column) => !rows.IsHeadedAsLevels(column)
        && (StepColumn.Counts(rows.Data, column) || (rows.Data[0][column] is "0" or "1" && rows.Data.Count > 1
            && CellNumbers.Parse(rows.Data[1][column])?.Value > CellNumbers.Parse(rows.Data[0][column])?.Value));

    private int TakeLevels(List<int> columns)
    {
        List<int> named = columns.FindAll(column => rows.IsHeadedAsLevels(column) && (HoldsNumbers(column) || !HoldsAny(column)));
        List<int> found = columns.Count == 1 ? [columns[0]] : named.Count > 0 ? named : columns.FindAll(HoldsNumbers);
        found.RemoveAll(column => rows.IsHeadedAsSteps(column) && StepColumn.Counts(rows.Data, column));
        if (found is not [int levels])
        {
            throw rows.Data[0].Location.Error(found.Count == 0 ? "no column holds the levels of the demand."
                : Invariant($"{found.Count} columns might hold the levels of the demand. Keep one, or head one alone 'load'; ")
                    + "a first column may count the steps, or hold their dates.");
        }
        columns.Remove(levels);
        return levels;
    }

    private bool HoldsAny(int column) => rows.Data.Exists(row => row[column] != "");

    private bool HoldsNumbers(int column) => rows.Data.Exists(row => CellNumbers.IsNumber(row[column]));

    // Every later level would hold a step too early.
    private void CheckForGaps()
    {
        int line = (rows.Titles.LastOrDefault()?.LastLine ?? 0) + 1;
        foreach (Row row in rows.Body)
        {
            if (row.Line > line)
                throw (row.Location with { Line = line }).Error($"{What} is missing on this line. Give it, or delete the line.");
            line = row.LastLine + 1;
        }
    }

    private double[] Read(int column)
    {
        string[] cells = [.. rows.Data.Select(row => row[column])];
        if (CellNumbers.MixMarks(cells))
            throw rows.Data[0].Location.Error(
                "in this column, one mark sets off thousands in some numbers, and decimals in others.");
        var numbers = new CellNumbers(cells, rows.Data[0].Separator);
        return [.. rows.Data.Select(row => row[column] == ""
            ? throw row.Location.Error($"{What} is missing on this line.")
            : IsSplit(row, column) ? throw row.Location.Error(
                "this row has more cells than the others. A number with a comma in it needs quotes.")
            : numbers.Value(row[column], What, row.Location))];
    }

    // Without quotes, 1,200 falls into two cells, and the first would pass for the level.
    private bool IsSplit(Row row, int column) => row.Separator is ',' or ' ' && row[column + 1] is [>= '0' and <= '9', ..]
        && row[column].All(char.IsAsciiDigit) && rows.Titles is [.., Row header]
        && (header[column + 1] == "" || row.Cells.Length > header.Cells.Length);

    private void AddNotes(StepColumn? steps, int levels, List<int> unused)
    {
        Row first = rows.Data[0];
        if (rows.Titles.Count > 1 || rows.HasLabels || steps is { StartsAtStart: false })
            Notes.Add(Invariant($"The demand's first level is {Names.Quote(first[levels])}, on line {first.Line} of its sheet."));
        if (rows.Remarks.Find(row => !row.IsComment) is Row remark)
            Notes.Add(Invariant($"From line {remark.Line}, the demand's sheet is taken as remarks."));
        if (unused.Count > 0)
        {
            var names = unused.Select(column => rows.Headings(column).FirstOrDefault(CellAddress.Of(first.Line - 1, column)));
            Notes.Add($"Columns of the demand's sheet not used: {Names.List(names)}.");
        }
        if (ZeroFormulas.Note(rows.Data.Select(row => (row, levels))) is string zeros)
            Notes.Add(zeros);
    }
}
