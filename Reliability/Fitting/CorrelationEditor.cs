using System.Text;
using System.Text.Json;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Fitting;

/// <summary>Rewrites the list of correlations in the text of a model file, and leaves the rest as it is.</summary>
internal static class CorrelationEditor
{
    /// <param name="utf8">A valid model.</param>
    /// <param name="kept">For each correlation that it has, whether that stays.</param>
    /// <param name="added">Those that follow.</param>
    public static byte[] Replace(byte[] utf8, bool[] kept, Correlation[] added)
    {
        if (added.Length == 0 && !kept.Contains(false))
            return utf8;
        var reader = new Utf8JsonReader(utf8, ParameterEditor.AsModelsAreRead);
        reader.Read();
        int afterParameters = 0;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isList = reader.ValueTextEquals("correlations"), isParameters = reader.ValueTextEquals("parameters");
            reader.Read();
            int start = (int)reader.TokenStartIndex;
            if (isList)
            {
                List<string> items = Items(ref reader, utf8);
                return Spliced(start, (int)reader.BytesConsumed, List(items.Where((_, i) => kept[i])));
            }
            reader.Skip();
            if (isParameters)
                afterParameters = (int)reader.BytesConsumed;
        }
        return Spliced(afterParameters, afterParameters, $",\n  \"correlations\": {List([])}");

        string List(IEnumerable<string> old) => old.Concat(added.Select(Text)).ToArray() is { Length: > 0 } all
            ? $"[\n    {string.Join(",\n    ", all)}\n  ]"
            : "[]";

        byte[] Spliced(int start, int end, string text)
        {
            string lineEnd = utf8.Contains((byte)'\r') ? "\r\n" : "\n";
            return [.. utf8.AsSpan(..start), .. Encoding.UTF8.GetBytes(text.ReplaceLineEndings(lineEnd)), .. utf8.AsSpan(end)];
        }
    }

    private static List<string> Items(ref Utf8JsonReader reader, byte[] utf8)
    {
        var items = new List<string>();
        bool isArray = reader.TokenType == JsonTokenType.StartArray;
        while (isArray && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            items.Add(Encoding.UTF8.GetString(utf8.AsSpan(start..(int)reader.BytesConsumed)));
        }
        return items;
    }

    private static string Text(Correlation pair) =>
        $"{{\"between\": [\"{pair.First}\", \"{pair.Second}\"], \"value\": {Digits.Exact(pair.Value)}}}";
}
