using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>The header of a list of transitions: the index of its row, and the three columns that matter.</summary>
internal sealed class ListHeader(int row, int from, int to, int rate)
{
    public const int SearchedRows = SheetText.SearchedRows;

    public readonly int Row = row;
    public readonly int From = from;
    public readonly int To = to;
    public readonly int Rate = rate;

    private static string[] Roles => ["from", "to", "rate"];

    public static ListHeader? Find(Sheet sheet)
    {
        for (int index = 0; index < Math.Min(sheet.Rows.Count, SearchedRows); index++)
        {
            Row row = sheet.Rows[index];
            int[][] found = Array.ConvertAll(Roles, role => Columns(row, role));
            if (found.Any(columns => columns.Length == 0) || (sheet.Separator == ' ' && row.Cells.Length > Roles.Length))
                continue;
            if (found.FirstOrDefault(columns => columns.Length > 1) is int[] rivals)
                throw row.Location.Error($"the columns {Names.List(rivals.Select(rival => row[rival]))} say the same; keep one.");
            return new(index, found[0][0], found[1][0], found[2][0]);
        }
        return null;
    }

    /// <summary>What is wrong with a row that has two of the three columns, if there is one.</summary>
    public static ModelException? NearMiss(Sheet sheet)
    {
        foreach (Row row in sheet.Rows.Take(sheet.Separator == ' ' ? 0 : SearchedRows))
        {
            if (Roles.Where(role => Columns(row, role).Length == 0).ToArray() is not [string missing])
                continue;
            string[] others = [.. row.Cells.Where(cell => cell != "" && !Roles.Contains(Role(cell)))];

            // The axes of a matrix may be marked "from" and "to" as well.
            if (others.Length == 0 && missing == "rate" && row.Cells.Length > 2)
                continue;
            string hint = Spelling.Nearest(missing, others) is string near ? $"; is {Names.Quote(near)} meant to be it?"
                : others.Any(cell => cell.StartsWith("prob", StringComparison.OrdinalIgnoreCase))
                    ? "; a probability is not a rate, which counts events per unit of time."
                : ", and a list needs from, to and rate.";
            return row.Location.Error($"the header has no column '{missing}'{hint}");
        }
        return null;
    }

    // A column with the very name wins over those that only resemble it, such as "source" or "rate basis".
    private static int[] Columns(Row row, string role)
    {
        int[] alike = [.. Enumerable.Range(0, row.Cells.Length).Where(column => Role(row[column]) == role)];
        int[] exact = Array.FindAll(alike, column => string.Concat(Words(row[column])) == role);
        int[] leading = Array.FindAll(alike, column => Words(row[column])[0].StartsWith(role, StringComparison.Ordinal));
        return exact.Length > 0 ? exact : leading.Length > 0 ? leading : alike;
    }

    private static string? Role(string cell)
    {
        string[] words = cell.Length > 100 ? [] : Words(cell);
        return string.Concat(words) switch
        {
            "from" or "fromstate" or "statefrom" or "source" or "sourcestate" => "from",
            "to" or "tostate" or "stateto" or "target" or "targetstate" or "destination" => "to",
            "rate" or "rates" or "transitionrate" => "rate",
            _ => words is ["rate", ..] or ["transition", "rate", ..] or [_, "rate"] ? "rate" : null,
        };
    }

    // In lower case, and without a unit in brackets.
    private static string[] Words(string cell) =>
        Heading.Name(cell).ToLowerInvariant().Split(" \t\r\n_-/:#*".ToCharArray(), StringSplitOptions.RemoveEmptyEntries);
}
