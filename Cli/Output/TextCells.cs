using System.Text;
using Wcwidth;
using static MssPinn.Reliability.Results.Writing.PlainText;

namespace MssPinn.Cli.Output;

/// <summary>Fits text to a width in terminal cells.</summary>
internal static class TextCells
{
    public const int Columns = 80;

    public static int Width(string printable) => IsSimple(printable) ? printable.Length : WidthOfRunes(printable);

    /// <summary>Printable text of at most a width. It loses its middle, since names tend to differ at their ends.</summary>
    public static string Shorten(string text, int width)
    {
        text = Printable(text);
        if (Width(text) <= width)
            return text;
        int kept = Math.Max(0, width - 3), tail = text.Length;
        for (int cells = 0; tail > 0;)
        {
            Rune.DecodeLastFromUtf16(text.AsSpan(0, tail), out Rune rune, out int length);
            if ((cells += Cells(rune)) > kept / 2)
                break;
            tail -= length;
        }
        return $"{text[..Fitting(text, kept - kept / 2)]}...{text[tail..]}";
    }

    /// <summary>Printable lines of at most a width, broken at spaces where there are any.</summary>
    public static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        text = Printable(text);
        while (Width(text) > width)
        {
            int end = Fitting(text, Math.Max(width, 2));
            int space = end < text.Length ? text.LastIndexOf(' ', end) : 0;
            end = space > 0 ? space : end;
            lines.Add(text[..end]);
            text = text[end..].TrimStart(' ');
        }
        lines.Add(text);
        return lines;
    }

    /// <summary>Writes text within <see cref="Columns"/>, with its later lines hanging under a prefix such as "- ".</summary>
    public static void WriteParagraph(this TextWriter writer, string text, string prefix = "")
    {
        foreach (string line in Wrap(text, Columns - prefix.Length))
        {
            writer.WriteLine(prefix + line);
            prefix = new string(' ', prefix.Length);
        }
    }

    private static int Fitting(string text, int width)
    {
        int length = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            if ((width -= Cells(rune)) < 0)
                break;
            length += rune.Utf16SequenceLength;
        }
        return length;
    }

    private static int WidthOfRunes(string text) => text.EnumerateRunes().Sum(Cells);

    // The ± of every estimate is among the signs and letters of Latin-1.
    private static int Cells(Rune rune) => rune.IsAscii || rune.Value is >= '°' and <= 'ÿ' ? 1 : LookUpCells(rune);

    // A method of its own, so that the Unicode tables load only for a name that needs them.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static int LookUpCells(Rune rune) => Math.Max(0, UnicodeCalculator.GetWidth(rune.Value));
}
