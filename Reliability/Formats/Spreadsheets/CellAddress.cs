using System.Globalization;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A cell's place as a spreadsheet shows it, such as B2. Rows and columns count from 0 here.</summary>
internal static class CellAddress
{
    // Opening and saving is not enough: LibreOffice keeps the values that it finds.
    public const string HowToRecalculate =
        "Recalculate it in a spreadsheet program (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save it.";

    private const int Letters = 26;

    public static string Of(int row, int column) => Column(column) + (row + 1).ToString(CultureInfo.InvariantCulture);

    /// <exception cref="FormatException">It is not an address.</exception>
    public static (int Row, int Column) Parse(ReadOnlySpan<char> address)
    {
        int letters = address.IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > 3 || !int.TryParse(address[letters..], CultureInfo.InvariantCulture, out int row) || row < 1)
            throw new FormatException("A cell has no valid address.");
        int column = 0;
        foreach (char letter in address[..letters])
            column = (column * Letters) + (letter - 'A' + 1);
        return (row - 1, column - 1);
    }

    private static string Column(int column) =>
        (column < Letters ? "" : Column((column / Letters) - 1)) + (char)('A' + (column % Letters));
}
