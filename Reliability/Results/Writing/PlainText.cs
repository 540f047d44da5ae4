using System.Globalization;
using System.Text;

namespace MssPinn.Reliability.Results.Writing;

/// <summary>Makes any text safe to show.</summary>
internal static class PlainText
{
    /// <summary>Spells out the characters that would steer a terminal or reorder the text around them.</summary>
    public static string Printable(string text)
    {
        if (IsSimple(text))
            return text;
        var safe = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool steers = Rune.IsControl(rune)
                || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
            safe.Append(steers ? string.Create(CultureInfo.InvariantCulture, $"\\u{rune.Value:x4}") : rune.ToString());
        }
        return safe.ToString();
    }

    /// <summary>Whether it is all printable ASCII.</summary>
    public static bool IsSimple(string text)
    {
        foreach (char c in text)
        {
            if (c is < ' ' or > '~')
                return false;
        }
        return true;
    }
}
