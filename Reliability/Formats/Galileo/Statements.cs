using System.Text;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>
/// A name, a keyword or a piece of a formula. An equals sign is a word of its own, except at the end of a gate's kind.
/// </summary>
internal readonly struct Word(string text, bool isQuoted, SourceLocation location)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;

    public SourceLocation Location => location;

    public bool Is(string keyword) => !IsQuoted && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Cuts a Galileo file into statements, which end in semicolons, and drops its comments.</summary>
internal sealed class Statements(SourceFile file)
{
    private readonly string text = Encoding.UTF8.GetString(file.Utf8);
    private int position, line = 1, lineStart;

    private ReadOnlySpan<char> Rest => text.AsSpan(position);

    private SourceLocation Here => new(file.Path, line, position - lineStart + 1);

    public static ModelException Unended(Word last) => last.Location.Error($"a ';' is missing after {Names.Quote(last.Text)}.");

    public IEnumerable<Word[]> All()
    {
        var words = new List<Word>();
        while (SkipBlanks())
        {
            if (text[position] != ';')
            {
                words.Add(text[position] == '"' ? Quoted() : Plain());
                continue;
            }
            position++;
            if (words.Count > 0)
                yield return [.. words];
            words.Clear();
        }
        if (words.Count > 0)
            throw Unended(words[^1]);
    }

    private static bool StartsComment(ReadOnlySpan<char> rest) => rest is ['/', '/' or '*', ..];

    /// <returns>False at the end of the file.</returns>
    private bool SkipBlanks()
    {
        while (position < text.Length && (char.IsWhiteSpace(text[position]) || StartsComment(Rest)))
        {
            int length = Rest switch
            {
                ['/', '/', ..] => Rest.IndexOfAny('\n', '\r') is >= 0 and int end ? end : Rest.Length,
                ['/', '*', .. var body] => body.IndexOf("*/") is >= 0 and int end
                    ? end + "/**/".Length
                    : throw Here.Error("this comment has no end."),
                _ => 1,
            };
            for (int end = position + length; position < end; position++)
            {
                if (Rest is ['\n', ..] or ['\r', not '\n', ..])
                {
                    line++;
                    lineStart = position + 1;
                }
            }
        }
        return position < text.Length;
    }

    private Word Quoted()
    {
        int length = Rest[1..].IndexOfAny('"', '\n', '\r');
        if (length < 0 || Rest[length + 1] != '"')
            throw Here.Error("this name has no closing quotation mark.");
        if (Rest.Slice(1, length).IsWhiteSpace())
            throw Here.Error("this name is empty.");
        var word = new Word(text.Substring(position + 1, length), isQuoted: true, Here);
        position += length + 2;
        return word;
    }

    private Word Plain()
    {
        if (Rest is ['“' or '”' or '„', ..])
            throw Here.Error("a name stands in straight quotation marks (\"), and this one is curved.");
        int length = 1;
        while (Rest[0] != '=' && length < Rest.Length && Continues(Rest[length - 1], Rest[length..]))
            length++;
        var word = new Word(text.Substring(position, length), isQuoted: false, Here);
        position += length;
        return word;

        static bool Continues(char last, ReadOnlySpan<char> rest) =>
            !char.IsWhiteSpace(rest[0]) && rest[0] is not (';' or '"') && (rest[0] != '=' || last == '<') && !StartsComment(rest);
    }
}
