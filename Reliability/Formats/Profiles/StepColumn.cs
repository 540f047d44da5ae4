using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>The column that counts a profile's steps, or holds their times. It shows that none is missing or misplaced.</summary>
internal sealed class StepColumn
{
    // Months differ by this share, and times that were rounded for display by less.
    private const double Unevenness = 0.12;
    private const double HoursPerDay = 24, SecondsPerHour = 3600;

    private readonly List<Row> rows;
    private readonly int column;
    private readonly double[] places;
    private readonly bool hasDates;

    /// <param name="rows">One for each step.</param>
    /// <param name="column">Of counts, times or dates.</param>
    /// <param name="hourColumn">Where the hour of each date stands, or −1.</param>
    /// <exception cref="ModelException">A cell is not of the same kind as the first.</exception>
    public StepColumn(List<Row> rows, int column, int hourColumn)
    {
        const string What = "the step";
        this.rows = rows;
        this.column = column;
        var dates = new CellDates();
        hasDates = rows.Count(row => dates.Survey(row[column])) > 0;
        HasTimes = hasDates || IsTime(rows[0][column]);
        var numbers = new CellNumbers(rows.Select(row => row[hasDates ? hourColumn : column]), rows[0].Separator);
        places = [.. rows.Select(row => !hasDates ? Hours(row, column)
            : (dates.Read(row[column], What, row.Location) / SecondsPerHour) + (hourColumn < 0 ? 0 : Hours(row, hourColumn)))];

        double Hours(Row row, int place) => CellDurations.Hours(row[place]) ?? numbers.Value(row[place], What, row.Location);
    }

    /// <summary>Whether it holds dates or times, so that <see cref="Spacing"/> is in hours.</summary>
    public bool HasTimes { get; }

    /// <summary>NaN for one step alone.</summary>
    public double Spacing => places is [double first, double second, ..] ? Rise(first, second) : double.NaN;

    /// <summary>Whether a count starts where the steps do: at 0, at 1, or at the end of the first.</summary>
    public bool StartsAtStart => HasTimes || places[0] is 0 or 1 || places[0] == Spacing;

    public static bool IsTime(string cell) => CellDurations.Hours(cell) is not null || new CellDates().Survey(cell);

    /// <summary>Whether whole numbers go up as only a count would: evenly from the start, or by one for some time.</summary>
    public static bool Counts(List<Row> rows, int column) =>
        rows.Count > 1 && rows.TrueForAll(row => row[column] is { Length: > 0 and < 16 } cell && cell.All(char.IsAsciiDigit))
        && new StepColumn(rows, column, -1) is var steps && steps.FirstUneven() < 0
        && (steps.Spacing == 1 ? steps.StartsAtStart || rows.Count > 3 : steps.places[0] == 0 && rows.Count > 2);

    /// <exception cref="ModelException">The steps are not evenly spaced and in order.</exception>
    public void Check()
    {
        if (FirstUneven() is > 0 and int step)
        {
            throw rows[step].Location.Error(
                $"{Names.Quote(rows[step][column])} follows {Names.Quote(rows[step - 1][column])}, but the column of steps must "
                + "go up evenly. Look for a row that is missing or repeated; to take the rows as they are, remove the column.");
        }
    }

    private int FirstUneven()
    {
        double? cycleEnd = null;
        for (int step = 1; step < places.Length; step++)
        {
            // The hours of a day may be counted again for each day.
            bool startsAgain = !hasDates && step > 2 && places[step] == places[0]
                && places[step - 1] == (cycleEnd ??= places[step - 1]);
            double rise = Rise(places[step - 1], places[step]);
            if (!startsAgain && !(rise > 0 && Math.Abs(rise - Spacing) <= Unevenness * Spacing))
                return step;
        }
        return -1;
    }

    // A clock passes midnight, but does not go back by a little.
    private double Rise(double from, double to) =>
        HasTimes && !hasDates && from - to >= HoursPerDay / 2 ? to + HoursPerDay - from : to - from;
}
