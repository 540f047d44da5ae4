using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Profiles;

/// <summary>
/// The levels of a sheet in a saved file whose writer took every line for one number. Its results rest on that reading, and it
/// has checked the sheet, so nothing is refused here.
/// </summary>
internal static class OneColumnReading
{
    public static double[] Levels(SourceFile file, List<string> notes)
    {
        var text = new SheetText(file);
        char separator = text.Separators.FirstOrDefault() is var first && first is '\t' or ';' ? first
            : text.Rows(',').All(row => row.Cells is [_, .., ""]) ? ',' : '\t';
        double[] levels = [.. text.Rows(separator).Select(row => CellNumbers.Parse(row[0])?.Value).OfType<double>()];
        if (levels.Length == 0)
            throw file.Location.Error("the sheet holds no numbers.");
        if (!Agrees(file, levels))
        {
            notes.Add("The demand's sheet was saved as one column, without its empty lines, which may have misread it. "
                + "Solve the model again.");
        }
        return levels;
    }

    private static bool Agrees(SourceFile file, double[] levels)
    {
        try
        {
            return new ProfileSheet(file).Levels.SequenceEqual(levels);
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
