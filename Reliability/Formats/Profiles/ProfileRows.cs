using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>The rows of a sheet of levels, sorted into titles, the table, and remarks below it.</summary>
internal sealed class ProfileRows
{
    private static readonly string[] LevelWords = ["load", "demand", "level", "power", "consumption"];

    private static readonly string[] StepWords =
    [
        "t", "h", "no", "nr", "index", "step", "steps", "timestep", "period", "interval", "time", "timestamp", "date", "datetime",
        "minute", "minutes", "hour", "hours", "day", "days", "week", "weeks", "month", "months", "year", "years",
    ];

    public ProfileRows(Sheet sheet)
    {
        List<Row> rows = sheet.Rows.FindAll(row => !row.IsBlank);
        HasLabels = !rows.Exists(StartsWithFigure);
        Predicate<Row> isData = HasLabels ? row => row.Cells.Any(CellNumbers.IsNumber) && !Table.IsTotal(row) : StartsWithFigure;
        int first = rows.FindIndex(isData);
        int end = rows.FindLastIndex(isData) + 1;
        first = Math.Max(first, 0);

        // A level that is mistyped or unknown must not be dropped as a title or a remark.
        while (first > 0 && Adjoin(rows[first - 1], rows[first]) && !IsTitle(rows, first - 1))
            first--;
        while (end > 0 && end < rows.Count && Adjoin(rows[end - 1], rows[end]) && !IsRemark(rows[end]))
            end++;
        Titles = rows[..first];
        Body = rows[first..end];
        Remarks = rows[end..];
        Data = Body.FindAll(row => !row.IsComment && !Titles.TakeLast(1).Any(row.Repeats));
    }

    public readonly List<Row> Titles;

    /// <summary>From the first level to the last, with any comments between them.</summary>
    public readonly List<Row> Body;

    /// <summary>A row for each level.</summary>
    public readonly List<Row> Data;

    public readonly List<Row> Remarks;

    /// <summary>Whether the rows start with words, such as the names of months.</summary>
    public readonly bool HasLabels;

    public static bool Adjoin(Row above, Row below) => below.Line == above.LastLine + 1;

    public static int Filled(Row row) => row.Cells.Count(cell => cell != "");

    /// <summary>What stands above a column, nearest last: its heading, and perhaps its unit. A lone title is neither.</summary>
    public IEnumerable<string> Headings(int column) =>
        Titles.TakeLast(2).Where(row => Filled(row) > 1 || row == Titles[^1]).Select(row => row[column])
            .Where(cell => cell != "");

    public bool IsHeadedAsLevels(int column) => Headings(column).Select(Heading.Key)
        .Any(key => LevelWords.Any(word => key.Contains(word, StringComparison.Ordinal)));

    public bool IsHeadedAsSteps(int column) => Headings(column).Select(Heading.Key).Any(StepWords.Contains);

    private static string First(Row row) => row.Cells.First(cell => cell != "");

    private static bool StartsWithFigure(Row row) => CellNumbers.IsNumber(First(row))
        || (row.Cells.Any(CellNumbers.IsNumber) && StepColumn.IsTime(First(row)));

    private static bool MayBeLevel(string cell) => CellNumbers.IsMissing(cell)
        || char.IsDigit(cell[0]) || cell is ['+' or '-' or '.' or ',', ..] or ['#', not ' ', ..]
        || Heading.Key(cell) is "inf" or "infinity";

    // Whether a row just above the levels stands apart from them. Under a heading that can be nothing else, only a unit does.
    private static bool IsTitle(List<Row> rows, int index)
    {
        Row row = rows[index];
        string cell = First(row);
        if (Filled(rows[index + 1]) > 1)
            return !MayBeLevel(cell) || !row.Cells.Any(each => each is [char start, ..] && char.IsDigit(start));
        bool isUnderHeading = index > 0 && LevelWords.Contains(Heading.Key(First(rows[index - 1])));
        return !MayBeLevel(cell) && (!isUnderHeading || row.IsComment || IsUnit(cell) || LevelWords.Contains(Heading.Key(cell)));
    }

    private static bool IsUnit(string cell) => cell is ['(' or '[', ..] or "%" || cell.Contains('/', StringComparison.Ordinal)
        || Heading.Key(cell).TrimStart('k', 'm', 'g') is "w" or "wh" or "we" or "va" or "pu";

    // One word alone, such as "unknown", stands for a level.
    private static bool IsRemark(Row row) => Table.IsTotal(row) || row.IsComment
        || (!MayBeLevel(First(row)) && !IsLabelled(row) && (Filled(row) > 1 || !First(row).All(char.IsLetterOrDigit)));

    private static bool IsLabelled(Row row) =>
        First(row).All(char.IsLetterOrDigit) && row.Cells.Skip(1).Any(cell => cell != "" && MayBeLevel(cell));
}
