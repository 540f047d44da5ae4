using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>
/// Finds what separates a profile's columns. One column needs no separator, so a comma or a space may be part of its numbers.
/// </summary>
internal static class ProfileSeparator
{
    private const char None = '\t';

    // Under one heading, which a title of several words is not, fewer numbers than this may go up by one by chance.
    private const int ShortestSureCount = 4;

    /// <exception cref="ModelException">The lines make sense both as one column and as two.</exception>
    public static ProfileRows Cut(SheetText text)
    {
        var whole = new ProfileRows(text.Cut(None));
        foreach (char separator in text.Separators)
        {
            ProfileRows split = separator == None ? whole : new(text.Cut(separator));
            int lines = Math.Max(split.Data.Count, whole.Data.Count);
            if (2 * split.Data.Count(row => row.Cells.Length > 1) < lines || split.Data.Count == 0)
                continue;
            if (separator is not (',' or ' ') || HasColumns(split, whole, separator))
                return split;
        }
        return whole;
    }

    private static bool HasColumns(ProfileRows split, ProfileRows whole, char separator)
    {
        string[] lines = [.. whole.Data.Select(row => row[0])];
        int numbers = lines.Count(CellNumbers.IsNumber);
        bool counts = split.Data.TrueForAll(row => row.Cells.Length > 1) && StepColumn.Counts(split.Data, 0);
        bool hasHeadings = split.Titles is [.., Row header] && ProfileRows.Filled(header) > 1;
        if (hasHeadings && split.IsHeadedAsSteps(0) && (separator == ',' || counts))
            return true;
        if (numbers < split.Data.Count || CellNumbers.MixMarks(lines))
            return counts || (separator == ',' && (2 * numbers <= split.Data.Count || numbers == lines.Length || hasHeadings));

        // Every line is one number.
        hasHeadings &= separator == ',';
        if (counts && hasHeadings && !split.IsHeadedAsLevels(0))
            return true;
        bool hasOneWordAbove = split.Titles is [.., Row last] && !Heading.Name(last[0]).Contains(' ', StringComparison.Ordinal);
        if (!hasHeadings && (!counts || (hasOneWordAbove && lines.Length < ShortestSureCount)))
            return false;
        throw whole.Data[0].Location.Error($"{Names.Quote(lines[0])} is ambiguous: it may be one number, or two columns. "
            + "For two, head the first 'step'; for one, write the numbers with a decimal point and no other mark.");
    }
}
