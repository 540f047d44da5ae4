using System.Buffers;
using System.Globalization;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A number as a sheet displays it.</summary>
/// <param name="value">What it says.</param>
/// <param name="rounding">Half a unit in its last digit: how far the number behind it may be.</param>
internal readonly struct Displayed(double value, double rounding)
{
    public readonly double Value = value;
    public readonly double Rounding = rounding;

    public void Deconstruct(out double value, out double rounding) =>
        (value, rounding) = (Value, Rounding);
}

/// <summary>Reads numbers with a decimal point or comma. A sheet's cells, taken together, settle what "1,250" means.</summary>
internal sealed class CellNumbers
{
    public const string AboutPercentages = " A percentage is a probability; a rate is events per unit of time.";

    private static readonly SearchValues<char> ThousandsMarks = SearchValues.Create(",. \u202F'’");

    private readonly bool hasDecimalComma, hasDecimalPoint, hasSemicolons;
    private readonly bool hasThousandsComma, hasThousandsPoint;

    public CellNumbers(IEnumerable<string> cells, char separator)
    {
        // Spreadsheets separate cells by semicolons where the point sets off thousands.
        hasSemicolons = separator == ';';
        foreach (string cell in cells)
        {
            bool tellsNothing = !cell.Contains(',') && (hasDecimalPoint || !cell.Contains('.'));
            if (tellsNothing || Marks(cell) is not (char mark, IsAmbiguous: false) || !IsNumber(cell))
                continue;
            hasDecimalComma |= mark == ',';
            hasDecimalPoint |= mark == '.';
            bool hasBoth = cell.Contains(',') && cell.Contains('.') && !cell.Contains('/');
            hasThousandsComma |= hasBoth && mark == '.';
            hasThousandsPoint |= hasBoth && mark == ',';
        }
    }

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    /// <summary>Empty, or the dash that accounting formats show for zero.</summary>
    public static bool IsBlank(string cell) => cell is "" or "-" or "–" or "—" or "−";

    /// <summary>Blank, or one of the words that programs write for a value that is not known.</summary>
    public static bool IsMissing(string cell) =>
        IsBlank(cell) || cell is "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "None" or "?";

    /// <summary>Whether a mark sets off thousands in one number and decimals in another, as no one column has it.</summary>
    public static bool MixMarks(IEnumerable<string> cells)
    {
        HashSet<char> decimals = [], thousands = [];
        foreach (string cell in cells.Where(cell => cell.AsSpan().ContainsAny(',', '.') && IsNumber(cell)))
        {
            (char? mark, bool isAmbiguous) = Marks(cell);
            if (mark is not null && !isAmbiguous)
                decimals.Add(mark.Value);
            thousands.UnionWith(cell.Where(c => c is ',' or '.' && c != mark && !cell.Contains('/')));
        }
        return decimals.Overlaps(thousands);
    }

    /// <exception cref="ModelException">The cell is not a finite number, or could be read in two ways.</exception>
    public Displayed Read(string cell, string what, SourceLocation location)
    {
        // Beside 1,850.5 there is no doubt about 1,200.
        if (Marks(cell) is (char group, IsAmbiguous: true)
            && (group == ',' ? hasThousandsComma && !hasDecimalComma : hasThousandsPoint && !hasDecimalPoint))
            cell = cell.Remove(cell.IndexOf(group), 1);
        if (Parse(cell) is not Displayed number)
        {
            throw location.Error($"{what} must be a finite number, not {Names.Quote(cell)}."
                + (cell.EndsWith('%') ? AboutPercentages : ""));
        }
        foreach (string part in cell.Split('/', StringSplitOptions.TrimEntries))
        {
            if (Marks(part) is (char mark, IsAmbiguous: true)
                && (mark == ',' ? hasDecimalPoint || !hasDecimalComma : (hasDecimalComma || hasSemicolons) && !hasDecimalPoint))
            {
                throw location.Error($"{what}, {Names.Quote(cell)}, is ambiguous: the {(mark == ',' ? "comma" : "point")} may "
                    + $"mark thousands or decimals. Write {part.Remove(part.IndexOf(mark), 1)} for the one, "
                    + $"or {part}0 for the other.");
            }
        }
        return number;
    }

    /// <summary>The value of <see cref="Read"/>, quickly for a cell that can only be a plain decimal.</summary>
    public double Value(string cell, string what, SourceLocation location)
    {
        bool isPointDecimal = hasDecimalPoint || !(hasDecimalComma || hasSemicolons);
        NumberStyles plain = isPointDecimal ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
        return double.TryParse(cell, plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : Read(cell, what, location).Value;
    }

    /// <summary>Null if it is no number. A mark that could set off thousands is taken for the decimal one.</summary>
    public static Displayed? Parse(string cell)
    {
        if (cell.Split('/', 3, StringSplitOptions.TrimEntries) is [string top, string bottom])
            return Decimal(top)?.Value / Decimal(bottom)?.Value is double ratio && double.IsFinite(ratio) ? new(ratio, 0) : null;
        return Decimal(cell);
    }

    private static Displayed? Decimal(string cell)
    {
        // Accounting formats put a negative number in brackets.
        if (cell is ['(', >= '0' and <= '9', .., ')'])
            cell = $"-{cell[1..^1]}";
        string digits = Digits(cell);
        if (!digits.AsSpan().ContainsAnyInRange('0', '9'))
            return null;
        char? mark = Marks(cell).Decimal;
        int split = mark is null ? digits.Length : digits.LastIndexOf(mark.Value);
        string whole = digits[..split], fraction = digits[Math.Min(split + 1, digits.Length)..];
        if (whole.AsSpan().IndexOfAny(ThousandsMarks) is >= 0 and int group)
        {
            if (!IsGrouped(whole, whole[group]))
                return null;
            whole = string.Concat(whole.Split(whole[group]));
        }
        int start = HasSign(cell) ? 1 : 0;
        string exponent = cell[(start + digits.Length)..].Replace('−', '-');
        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        string plain = $"{whole}.{fraction}{exponent}";
        if (!double.TryParse(plain, Unsigned, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            return null;
        double unit = exponent == "" ? 1 : double.Parse($"1{exponent}", CultureInfo.InvariantCulture);
        return new(start == 1 && cell[0] != '+' ? -value : value, 0.5 * unit / Math.Pow(10, fraction.Length));
    }

    private static bool HasSign(string cell) => cell is ['+' or '-' or '−' or '–', ..];

    // What lies between the sign and the exponent.
    private static string Digits(string cell) =>
        cell[(HasSign(cell) ? 1 : 0)..(cell.AsSpan().IndexOfAny('e', 'E') is >= 0 and int exponent ? exponent : cell.Length)];

    // The last mark is the decimal one, unless it appears twice. It is ambiguous if it could as well set off thousands.
    private static (char? Decimal, bool IsAmbiguous) Marks(string cell)
    {
        string digits = Digits(cell);
        int last = digits.AsSpan().LastIndexOfAny(',', '.');
        return last < 0 || digits.IndexOf(digits[last]) < last
            ? (null, false)
            : (digits[last], !cell.AsSpan().ContainsAny('e', 'E') && IsGrouped(digits, digits[last]));
    }

    private static bool IsGrouped(string digits, char mark) =>
        digits.Split(mark) is [{ Length: >= 1 and <= 3 } first, .. string[] rest]
        && first[0] != '0' && first.All(char.IsAsciiDigit)
        && rest.All(group => group.Length == 3 && group.All(char.IsAsciiDigit));
}
