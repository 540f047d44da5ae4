using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>The column that counts a profile's steps, or holds their times. It shows that none is missing or misplaced.</summary>
internal sealed class StepColumn
{
    // Months differ by this share, and times that were rounded for display by less.
    private const double Unevenness = 0.12;
    private const double HoursPerDay = 24, SecondsPerHour = 3600;
    private const string What = "the step";

    // Dates that show the day first, and the month first.
    private static readonly string[] Orders = ["13/01/2000", "01/13/2000"];

    private readonly List<Row> rows;
    private readonly int column, hourColumn;
    private readonly double[] places = [];
    private readonly bool hasDates, hasTimes;
    private readonly bool isOrderOpen;

    /// <param name="rows">One for each step.</param>
    /// <param name="column">Of counts, times or dates.</param>
    /// <param name="hourColumn">Where the hour of each date stands, or −1.</param>
    /// <exception cref="ModelException">A cell is not of the same kind as the first.</exception>
    public StepColumn(List<Row> rows, int column, int hourColumn)
    {
        this.rows = rows;
        this.column = column;
        this.hourColumn = hourColumn;
        hasDates = new CellDates().Survey(rows[0][column]);
        hasTimes = IsTime(rows[0][column]);
        try
        {
            places = Places(order: "");
        }
        catch (ModelException) when (hasDates)
        {
            // The levels are the same whether 01/03/2024 is in January or in March, so either will do if its steps are even.
            isOrderOpen = true;
            foreach (string order in Orders)
            {
                places = PlacesOrNone(order);
                if (places.Length > 0 && FirstUneven() < 0)
                    return;
            }
            throw;
        }
    }

    /// <summary>Null unless the column holds dates or times that tell it.</summary>
    public double? HoursPerStep => hasTimes && !isOrderOpen && places.Length > 1 ? Spacing : null;

    /// <summary>Whether a count starts where the steps do: at 0, at 1, or at the end of the first.</summary>
    public bool StartsAtStart => hasTimes || places[0] is 0 or 1 || places[0] == Spacing;

    private double Spacing => places is [double first, double second, ..] ? Rise(first, second) : double.NaN;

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

    private double[] Places(string order)
    {
        var dates = new CellDates();
        foreach (string cell in hasDates ? rows.Select(row => row[column]).Append(order) : [])
            dates.Survey(cell);
        var numbers = new CellNumbers(rows.Select(row => row[hasDates ? hourColumn : column]), rows[0].Separator);
        return [.. rows.Select(row => !hasDates ? Hours(row, column)
            : (dates.Read(row[column], What, row.Location) / SecondsPerHour) + (hourColumn < 0 ? 0 : Hours(row, hourColumn)))];

        double Hours(Row row, int place) => CellDurations.Hours(row[place]) ?? numbers.Value(row[place], What, row.Location);
    }

    private double[] PlacesOrNone(string order)
    {
        try
        {
            return Places(order);
        }
        catch (ModelException)
        {
            return [];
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
        hasTimes && !hasDates && from - to >= HoursPerDay / 2 ? to + HoursPerDay - from : to - from;
}
