using System.Text.Json;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Elements;

/// <summary>A key of an object, with its value.</summary>
internal sealed class Member(string key, Element value, SourceLocation location = default)
{
    public readonly string Key = key;
    public readonly Element Value = value;
    public readonly SourceLocation Location = location;

    /// <summary>Whether a reader made it up, so that its key is exempt from the rules for names.</summary>
    public bool IsGenerated { get; init; }

    public void Deconstruct(out string key, out Element value, out SourceLocation location) =>
        (key, value, location) = (Key, Value, Location);
}

/// <summary>A JSON value that knows where it was written. A model built in code is a tree of these too, with no places.</summary>
/// <param name="value">A double, a string, a bool, null, an array of elements, or an array of members.</param>
/// <param name="location">Where it starts.</param>
internal sealed class Element(object? value, SourceLocation location = default)
{
    public object? Value => value;

    public SourceLocation Location => location;

    /// <summary>An object of those pairs whose value is not null.</summary>
    public static Element Object(params ReadOnlySpan<(string Key, object? Value)> pairs)
    {
        var members = new List<Member>(pairs.Length);
        foreach ((string key, object? item) in pairs)
        {
            if (item is not null)
                members.Add(new(key, item as Element ?? new(item)));
        }
        return new(members.ToArray());
    }

    public double Number(string what) => value is double number && double.IsFinite(number) ? number : throw Not(what, "a number");

    public int Whole(string what, int max) => Number(what) is >= 1 and double number && number <= max && double.IsInteger(number)
        ? (int)number
        : throw Not(what, Invariant($"a whole number from 1 to {max:N0}"));

    public bool Flag(string what) => value as bool? ?? throw Not(what, "true or false");

    public string Text(string what) => value as string ?? throw Not(what, "text in double quotes");

    /// <summary>The name of a sheet that stands in place of a list. Null if this is not text.</summary>
    /// <remarks>It must be in the model's folder: a model may come from anyone, and a saved solution passes it on.</remarks>
    public string? SheetName(string what)
    {
        if (value is not string name)
            return null;
        string[] parts = WorkbookPath.Split(name).File.Split('/', '\\');
        bool isBeside = !parts.Any(part => part is "" or ".." || part.Contains(':', StringComparison.Ordinal));
        return isBeside ? name : throw Not(what, "a list, or a sheet within the model's folder");
    }

    /// <summary>The error for a sheet that this names, but that did not come with the model.</summary>
    public ModelException SheetNotGiven(string items) => location.Error(
        $"the sheet {Names.Quote((string?)value)} was not given with the model, and no file is opened for one that is text. "
        + $"Use Model.Load or Model.FromStreams, or list the {items}.");

    public Element[] Items(string what) => value as Element[] ?? throw Not(what, "a list in [ ]");

    /// <summary>An object whose keys are the user's own names, each at most once.</summary>
    public Member[] Members(string what)
    {
        Member[] members = value as Member[] ?? throw Not(what, "an object in { }");
        var seen = new HashSet<string>();
        foreach (Member member in members)
        {
            if (!seen.Add(member.Key))
                throw member.Location.Error($"{Names.Quote(member.Key)} appears twice in {what}.");
        }
        return members;
    }

    /// <summary>An object whose keys are ours.</summary>
    public Fields Fields(string what, params string[] keys) => new(this, what, keys);

    public ModelException Not(string what, string expected) => location.Error($"{what} must be {expected}, not " + value switch
    {
        double number => Invariant($"{number}."),
        string text => $"the text {Names.Quote(text)}.",
        bool flag => flag ? "true." : "false.",
        Element[] items => items.Length == 0 ? "an empty list." : "a list.",
        Member[] => "an object.",
        _ => "null.",
    });

    public byte[] ToUtf8()
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
            WriteTo(writer);
        return stream.ToArray();
    }

    private void WriteTo(Utf8JsonWriter writer)
    {
        switch (value)
        {
            case double number:
                writer.WriteNumberValue(number);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case Element[] items:
                writer.WriteStartArray();
                foreach (Element item in items)
                    item.WriteTo(writer);
                writer.WriteEndArray();
                break;
            case Member[] members:
                writer.WriteStartObject();
                foreach (Member member in members)
                {
                    writer.WritePropertyName(member.Key);
                    member.Value.WriteTo(writer);
                }
                writer.WriteEndObject();
                break;
            default:
                writer.WriteStringValue((string?)value);
                break;
        }
    }
}
