using System.Text;

namespace MssPinn.Reliability.Results.Writing;

/// <summary>Comma-separated rows in which numbers keep every digit, and text stays text in a spreadsheet.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    /// <summary>Writes strings as text, numbers as numbers, and null or what is not finite as an empty cell.</summary>
    public void Row(params IEnumerable<object?> cells)
    {
        string separator = "";
        foreach (object? cell in cells)
        {
            writer.Write(separator);
            separator = ",";
            writer.Write(cell switch
            {
                string text => Field(text),
                bool flag => flag ? "true" : "false",
                double number => double.IsFinite(number) ? Digits.Exact(number) : "",
                _ => cell,
            });
        }
        writer.WriteLine();
    }

    private static string Field(string text)
    {
        // An apostrophe keeps a spreadsheet from running a cell as a formula. One that splits rows at semicolons starts
        // a cell after each, whatever the quotes say.
        var field = new StringBuilder();
        bool startsCell = true;
        foreach (char c in PlainText.Printable(text))
        {
            if (startsCell && c is '=' or '+' or '-' or '@')
                field.Append('\'');
            field.Append(c == '"' ? "\"\"" : c);
            startsCell = c == ';' || (startsCell && (c == '"' || char.IsWhiteSpace(c)));
        }
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{field}\"" : field.ToString();
    }
}
