using System.Globalization;
using System.Text;
using System.Xml;

namespace MssPinn.Cli.Workbooks;

/// <summary>Reads the cells of one sheet of an <see cref="XlsxBook"/>.</summary>
internal static class XlsxSheet
{
    public static void Read(IEnumerable<XmlReader> elements, XlsxBook book, CellGrid grid)
    {
        int row = -1, column = -1;
        string section = "";
        foreach (XmlReader element in elements.TakeWhile(_ => !grid.IsFull))
        {
            section = element.Depth == 1 ? element.LocalName : section;

            // A row or a cell without a place follows the one before.
            switch (section, element.LocalName)
            {
                case ("sheetData", "row"):
                    row = element["r"] is string number ? XlsxBook.Whole(number) - 1 : row + 1;
                    column = -1;
                    break;
                case ("sheetData", "c"):
                    column = element["r"] is string address ? CellAddress.Parse(address).Column : column + 1;
                    ReadCell(element, row, column, book, grid);
                    break;
                case ("mergeCells", "mergeCell") when element["ref"]?.Split(':') is [string first, string last]:
                    (int top, int left) = CellAddress.Parse(first);
                    (int bottom, int right) = CellAddress.Parse(last);
                    grid.Merges.Add(new(top, left, bottom, right));
                    break;
            }
        }
    }

    /// <summary>A string, whose runs may have several fonts, without any guide to its pronunciation.</summary>
    public static string Text(XmlReader element)
    {
        var text = new StringBuilder();
        foreach (XmlReader part in Children(element))
        {
            foreach (XmlReader piece in part.LocalName == "r" ? Children(part) : [part])
                text.Append(piece.LocalName == "t" ? Content(piece) : "");
        }

        // A character that XML cannot hold is written as _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }

    private static void ReadCell(XmlReader cell, int row, int column, XlsxBook book, CellGrid grid)
    {
        string type = cell["t"] ?? "n";
        NumberKind kind = book.Kinds.ElementAtOrDefault(XlsxBook.Whole(cell["s"]));
        bool isFormula = false;
        string? value = null;
        foreach (XmlReader part in Children(cell))
        {
            isFormula |= part.LocalName == "f";
            value = part.LocalName switch { "v" => Content(part), "is" => Text(part), _ => value };
        }

        // A script leaves a formula's result out, or empty, or at 0. Only a formula of text can have an empty result.
        bool isZero = type != "s" && Number(value) == 0;
        if (isFormula && (value is null || (value == "" && type is not ("str" or "inlineStr"))
            || (book.AwaitsCalculation && (isZero || value == ""))))
        {
            grid.AddUncalculated(row, column);
            return;
        }
        if (isFormula && isZero)
            grid.MarkFormula(row, column);
        grid.Add(row, column, (type, value) switch
        {
            // An error must not pass for an empty cell, which a matrix takes for zero.
            ("e", null or "") => "#ERROR!",
            (_, null or "") => "",
            ("s", _) => book.Strings[XlsxBook.Whole(value)],
            ("b", _) => value is "1" or "true" ? "TRUE" : "FALSE",
            ("d", ['P', ..] or ['-', 'P', ..]) => CellText.Of(XmlConvert.ToTimeSpan(value)),
            ("n", _) when Number(value) is double number => CellText.Of(number, kind, book.StartsIn1904),
            _ => value,
        });
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static IEnumerable<XmlReader> Children(XmlReader element)
    {
        if (element.IsEmptyElement)
            yield break;
        for (int depth = element.Depth; element.Read() && element.Depth > depth;)
        {
            if (element.NodeType == XmlNodeType.Element && element.Depth == depth + 1)
                yield return element;
        }
    }

    private static string Content(XmlReader element)
    {
        if (element.IsEmptyElement)
            return "";
        var text = new StringBuilder();
        for (int depth = element.Depth; element.Read() && element.Depth > depth;)
            text.Append(element.NodeType == XmlNodeType.Comment ? "" : element.Value);
        return text.ToString();
    }
}
