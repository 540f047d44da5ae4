using System.Globalization;
using System.Text;

namespace MssPinn.Reliability.Expressions.Parsing;

/// <summary>Takes the signs, numbers and names of a formula one at a time, and words the errors in it.</summary>
/// <param name="text">The formula.</param>
/// <param name="tags">The names in the plant, some of which may need quotes.</param>
/// <param name="what">How messages name it.</param>
/// <param name="location">Where they point.</param>
internal sealed class FormulaScanner(string text, ICollection<string> tags, string what, SourceLocation location)
{
    private const char QuoteMark = '\'';

    private int position;

    public bool IsAtEnd => Peek() == '\0' && position == text.Length;

    public bool IsAtQuote => Peek() == QuoteMark;

    public bool IsAtName => IsAtQuote || Names.StartsIdentifier(Peek());

    public bool IsAtNumber => char.IsAsciiDigit(Peek()) || Peek() == '.';

    public bool Accept(string sign)
    {
        if (Peek() != sign[0] || !text.AsSpan(position).StartsWith(sign))
            return false;
        position += sign.Length;
        return true;
    }

    public double ReadNumber()
    {
        int start = position;
        Skip(c => char.IsAsciiDigit(c) || c == '.');
        if (text.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            position += 2;
            Skip(char.IsAsciiDigit);
        }
        string digits = text[start..position];
        return double.TryParse(digits, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Error($"{Names.Quote(digits)} is not a finite number.");
    }

    /// <summary>An identifier, or any text in single quotes, where two of them stand for one.</summary>
    public string ReadName()
    {
        if (!IsAtQuote)
        {
            int start = position;
            Skip(Names.ContinuesIdentifier);
            return text[start..position];
        }
        var name = new StringBuilder();
        do
        {
            int end = text.IndexOf(QuoteMark, position + 1);
            if (end < 0)
                throw location.Error($"in {what}, the quote at character {position + 1} of {Names.Quote(text)} is not closed.");
            name.Append(text, position + 1, end - position);
            position = end + 1;
        }
        while (position < text.Length && text[position] == QuoteMark);
        return name.ToString(0, name.Length - 1);
    }

    /// <summary>Refuses a tag such as P-101 without its quotes, which might otherwise pass for a subtraction.</summary>
    public void RefuseBareTag()
    {
        if (tags.Count == 0 || IsAtQuote)
            return;
        int end = position;
        while (end < text.Length && (Names.ContinuesIdentifier(text[end]) || text[end] is '-' or '/'))
            end++;
        if (text.AsSpan(position, end - position).ContainsAny('-', '/') && tags.Contains(text[position..end]))
            throw NeedsQuotes(text[position..end]);
    }

    public ModelException Unexpected(string expected)
    {
        if (IsAtEnd)
            return Error($"{Names.Quote(text)} ends where {expected} should follow.");
        string hint = (text[position], position > 0 ? text[position - 1] : ' ') switch
        {
            (',', _) => " Decimals take a point.",
            ('*', '*') => " A power is written with ^.",
            ('=', '=') or ('&', '&') or ('|', '|') => $" Write one {text[position]}.",
            ('"', _) => " A name takes single quotes.",
            _ when IsAtWord("and") || IsAtWord("or") => " Write & for and, | for or and ! for not.",
            _ => "",
        };
        return Error($"expected {expected} at character {position + 1} of {Names.Quote(text)}, "
            + $"not {Names.Quote(text.AsSpan(position, 1))}.{hint}");
    }

    public ModelException Error(string cause) =>
        tags.FirstOrDefault(IsBareHere) is string tag ? NeedsQuotes(tag) : location.Error($"in {what}, {cause}");

    private ModelException NeedsQuotes(string tag) =>
        location.Error($"in {what}, the name {Names.Quote(tag)} must stand in single quotes, as it does here.");

    private bool IsBareHere(string tag)
    {
        if (Names.IsIdentifier(tag) || !tag.Any(char.IsLetter))
            return false;
        int first = Math.Max(0, position - tag.Length);
        int at = text.IndexOf(tag, first, Math.Min(text.Length, position + tag.Length) - first, StringComparison.Ordinal);
        return at >= 0 && text.AsSpan(0, at).Count(QuoteMark) % 2 == 0;
    }

    private bool IsAtWord(string word) => text.AsSpan(position).StartsWith(word + " ", StringComparison.OrdinalIgnoreCase);

    private void Skip(Func<char, bool> wanted)
    {
        while (position < text.Length && wanted(text[position]))
            position++;
    }

    private char Peek()
    {
        Skip(char.IsWhiteSpace);
        return position < text.Length ? text[position] : '\0';
    }
}
