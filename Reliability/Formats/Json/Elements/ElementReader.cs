using System.Text.Json;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Elements;

/// <summary>Parses JSON, with comments and trailing commas, into elements that keep their lines and columns.</summary>
internal sealed class ElementReader
{
    private readonly SourceFile file;
    private int offset, line = 1, column = 1, count;

    private ElementReader(SourceFile file) => this.file = file;

    public static Element Read(SourceFile file) => new ElementReader(file).ReadDocument();

    private Element ReadDocument()
    {
        if (file.Utf8.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
            throw file.Location.Error("the file is empty.");
        var reader = new Utf8JsonReader(file.Utf8, new JsonReaderOptions
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
            MaxDepth = Limits.Nesting + 1,
        });
        try
        {
            if (!reader.Read())
                throw file.Location.Error("the file holds nothing but comments.");
            Element root = ReadValue(ref reader);
            reader.Read();
            return root;
        }
        catch (JsonException e)
        {
            throw Broken(e);
        }
        catch (InvalidOperationException)
        {
            throw Locate(reader.TokenStartIndex).Error("broken JSON: this text holds a \\u escape that is not a character.");
        }
    }

    private Element ReadValue(ref Utf8JsonReader reader)
    {
        SourceLocation location = Locate(reader.TokenStartIndex);
        if (reader.CurrentDepth >= Limits.Nesting)
            throw location.Error($"brackets are nested more than {Limits.Nesting} deep.");
        if (++count > Limits.Items)
            throw location.Error(Invariant($"the file holds more than the limit of {Limits.Items:N0} values."));
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var items = new List<Element>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader));
                return new(items.ToArray(), location);
            case JsonTokenType.StartObject:
                var members = new List<Member>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    SourceLocation keyLocation = Locate(reader.TokenStartIndex);
                    string key = reader.GetString()!;
                    reader.Read();
                    members.Add(new(key, ReadValue(ref reader), keyLocation));
                }
                return new(members.ToArray(), location);
            case JsonTokenType.Number:
                return reader.TryGetDouble(out double number) && double.IsFinite(number)
                    ? new(number, location)
                    : throw location.Error("this number is too large to be finite.");
            case JsonTokenType.True or JsonTokenType.False:
                return new(reader.GetBoolean(), location);
            default:
                return new(reader.GetString(), location);
        }
    }

    // Tokens come in order, so each byte is counted once.
    private SourceLocation Locate(long target)
    {
        byte[] text = file.Utf8;
        for (; offset < Math.Min(target, text.Length); offset++)
        {
            if (text[offset] == '\n' || (text[offset] == '\r' && !text.AsSpan(offset).StartsWith("\r\n"u8)))
                (line, column) = (line + 1, 1);
            else if ((text[offset] & 0xC0) != 0x80)
                column++;
        }
        return new(file.Path, line, column);
    }

    private ModelException Broken(JsonException e)
    {
        int start = 0;
        for (long skipped = 0; skipped < e.LineNumber; skipped++)
            start += file.Utf8.AsSpan(start).IndexOf((byte)'\n') + 1;
        long fault = Math.Min(start + (e.BytePositionInLine ?? 0), file.Utf8.Length);
        ReadOnlySpan<byte> rest = file.Utf8.AsSpan((int)fault);

        // The parser's own message may quote the rest of the file, and ends with the place counted from zero.
        string message = e.Message.Split(" LineNumber:")[0];
        string cause = rest.Trim(" \t\r\n"u8).IsEmpty ? "the file ends before every bracket and quote is closed."
            : rest.StartsWith("“"u8) || rest.StartsWith("”"u8) || rest[0] == '\'' ? "text needs plain double quotes."
            : rest.StartsWith("NaN"u8) || rest.StartsWith("Infinity"u8) ? "a number must be finite."
            : message.Length < 200 && !message.Any(char.IsControl) ? message
            : "expected a number, text in double quotes, true or false.";
        return Locate(fault).Error("broken JSON: " + cause);
    }
}
