using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Fitting;

/// <summary>Replaces parameters in the text of a model file, so that its layout and its comments survive.</summary>
internal static class ParameterEditor
{
    public static JsonReaderOptions AsModelsAreRead => new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = Limits.Nesting + 1,
    };

    /// <param name="stream">Takes the new text.</param>
    /// <param name="utf8">A valid model.</param>
    /// <param name="parameters">What is to stand after some parameters' names.</param>
    public static void Write(Stream stream, byte[] utf8, Dictionary<string, Element> parameters)
    {
        var reader = new Utf8JsonReader(utf8, AsModelsAreRead);
        int copied = 0;
        for (bool isInside = false; reader.Read();)
        {
            if (reader.TokenType != JsonTokenType.PropertyName)
                continue;
            isInside = reader.CurrentDepth == 1 ? reader.ValueTextEquals("parameters") : isInside;
            if (!isInside || reader.CurrentDepth != 2 || !parameters.TryGetValue(reader.GetString()!, out Element? replacement))
                continue;
            reader.Read();
            stream.Write(utf8.AsSpan(copied..(int)reader.TokenStartIndex));
            stream.Write(Encoding.UTF8.GetBytes(Text(replacement)));
            reader.Skip();
            copied = (int)reader.BytesConsumed;
        }
        stream.Write(utf8.AsSpan(copied));
    }

    private static string Text(Element element) => element.Value switch
    {
        Member[] members => $"{{{string.Join(", ", members.Select(member => $"\"{member.Key}\": {Text(member.Value)}"))}}}",
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        var number => Digits.Exact((double)number!),
    };
}
