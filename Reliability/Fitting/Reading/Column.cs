using System.Text.Json;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What a column has in it: its first distinct values, from however far down.</summary>
internal sealed class ColumnContent
{
    private const int MostValues = 200;

    private readonly HashSet<string> seen = [];

    /// <summary>In the order of the file, without those that are missing.</summary>
    public readonly List<string> Values = [];

    public bool Repeats { get; private set; }

    public bool HasGaps { get; private set; }

    public void Add(string cell)
    {
        if (CellNumbers.IsMissing(cell))
            HasGaps = true;
        else if (seen.Contains(cell))
            Repeats = true;
        else if (seen.Count < MostValues && seen.Add(cell))
            Values.Add(cell);
    }
}

/// <summary>A column of records. The rows are gone through only if its heading leaves a question open.</summary>
internal sealed class Column(int index, string title, Func<ColumnContent> content)
{
    private const int EarliestYear = 1900, LatestYear = 2100;

    public int Index => index;

    /// <summary>Its heading, whole.</summary>
    public string Title => title;

    public readonly string Key = Heading.Key(title);

    public readonly string Quoted = Names.Quote(title);

    public ColumnContent Content => content();

    public bool HoldsDates => Holds(IsDate);

    public bool HoldsNumbers => Holds(cell => CellNumbers.IsNumber(cell) || CellDurations.Hours(cell) is not null);

    /// <summary>A year of manufacture is no time.</summary>
    public bool HoldsTimes => (HoldsDates || HoldsNumbers) && !(Key == "year" && HoldsYears);

    public bool HoldsYears => HoldsOnly(cell => CellNumbers.Parse(cell)?.Value is >= EarliestYear and <= LatestYear);

    public bool HoldsEventCodes => Holds(cell => EventCodes.Read(cell) is not null || EventCodes.IsTwo(cell));

    public bool HoldsWholeNumbers =>
        HoldsOnly(cell => CellNumbers.Parse(cell)?.Value is >= 0 and double n && double.IsInteger(n));

    /// <summary>The names of units, such as "hours".</summary>
    public bool HoldsUnits => HoldsOnly(cell => Headings.IsUnit(cell) && (cell.Length > 1 || cell is "h" or "d"));

    public static bool IsDate(string cell) => new CellDates().Survey(cell);

    public static bool IsValue(string cell) =>
        CellNumbers.IsNumber(cell) || CellDurations.Hours(cell) is not null || IsDate(cell);

    /// <summary>Whether most of its distinct values pass a test. A slip in one cell is then reported with its line.</summary>
    public bool Holds(Func<string, bool> test) => 2 * Content.Values.Count(test) > Content.Values.Count;

    public bool HoldsOnly(Func<string, bool> test) => Content.Values.Count > 0 && Content.Values.All(test);

    /// <summary>The option that gives it a role, for a message.</summary>
    public string As(ColumnRole role) => Naming(role, Quoted[1..^1]);

    /// <summary>The option that gives a role to a heading, or with an empty one to none.</summary>
    public static string Naming(ColumnRole role, string heading = "HEADING") => Mention.Column(NameOf(role), heading);

    public static string NameOf(ColumnRole role) => JsonNamingPolicy.CamelCase.ConvertName(role.ToString());
}
