using System.Runtime.InteropServices;
using MssPinn.Reliability.Formats.Json.Elements;

namespace MssPinn.Reliability.Formats.Matrices;

/// <summary>A matrix's chain as a saved solution holds it. Arrays are packed, to stay within Limits.Items.</summary>
internal static class MatrixJson
{
    // The JSON writer refuses a text of more than about 160 MB, so an array is a list of texts.
    private const int ChunkBytes = 3 << 20;

    public static Element Write(MatrixChain chain)
    {
        MatrixOptions options = chain.Options;
        return Element.Object(
            ("name", options.Name),
            ("timeUnit", options.TimeUnit),
            ("horizon", options.Horizon),
            ("demand", options.Demand),
            ("rowStarts", Pack(chain.Rates.RowStarts)),
            ("columns", Pack(chain.Rates.Columns)),
            ("rates", Pack(chain.Rates.Values)),
            ("initial", Pack(options.Initial)),
            ("upStates", Pack(options.UpStates)),
            ("performance", Pack(options.Performance)),
            ("nameLengths", Pack(options.StateNames?.Select(name => name.Length))),
            ("nameCharacters", Pack(options.StateNames is { } names ? string.Concat(names) : null)));
    }

    public static MatrixChain Read(Element element, int maxStates)
    {
        Fields saved = element.Fields(
            "the saved matrix", "name", "timeUnit", "horizon", "demand", "rowStarts", "columns", "rates", "initial", "upStates",
            "performance", "nameLengths", "nameCharacters");
        var options = new MatrixOptions
        {
            Name = saved["name"]?.Text("'name'") ?? "",
            TimeUnit = saved["timeUnit"]?.Text("'timeUnit'"),
            Horizon = saved["horizon"]?.Number("'horizon'"),
            Demand = saved["demand"]?.Number("'demand'"),
            Initial = saved["initial"] is Element initial ? Unpack<double>(initial) : null,
            UpStates = saved["upStates"] is Element up ? Unpack<int>(up) : null,
            Performance = saved["performance"] is Element performance ? Unpack<double>(performance) : null,
            StateNames = saved["nameLengths"] is Element lengths ? ReadNames(lengths, saved.Required("nameCharacters")) : null,
            MaxStates = maxStates,
        };
        int[] rowStarts = Unpack<int>(saved.Required("rowStarts")), columns = Unpack<int>(saved.Required("columns"));
        return new(GeneratorBuilder.FromRows(rowStarts, columns, Unpack<double>(saved.Required("rates")), maxStates), options);
    }

    private static string[] ReadNames(Element packedLengths, Element packedCharacters)
    {
        int[] lengths = Unpack<int>(packedLengths);
        char[] characters = Unpack<char>(packedCharacters);
        if (Array.Exists(lengths, length => length < 0) || lengths.Sum(length => (long)length) != characters.Length)
            throw packedLengths.Location.Error("the saved names do not have these lengths.");
        var names = new string[lengths.Length];
        for (int state = 0, start = 0; state < names.Length; start += lengths[state++])
            names[state] = new string(characters, start, lengths[state]);
        return names;
    }

    private static Element[]? Pack<T>(IEnumerable<T>? items)
        where T : unmanaged => items?.Chunk(ChunkBytes / SizeOf<T>()).Select(PackChunk).ToArray();

    private static Element PackChunk<T>(T[] chunk)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(chunk.AsSpan());
        SwapIfBigEndian(bytes, SizeOf<T>());
        return new(Convert.ToBase64String(bytes));
    }

    private static T[] Unpack<T>(Element packed)
        where T : unmanaged
    {
        var items = new List<T>();
        foreach (Element chunk in packed.Items("a packed array"))
        {
            string text = chunk.Text("a part of a packed array");
            var bytes = new byte[text.Length / 4 * 3];
            if (!Convert.TryFromBase64String(text, bytes, out int length) || length % SizeOf<T>() != 0)
                throw chunk.Location.Error("a packed array must hold whole numbers of items, in base64.");
            SwapIfBigEndian(bytes.AsSpan(0, length), SizeOf<T>());
            items.AddRange(MemoryMarshal.Cast<byte, T>(bytes.AsSpan(0, length)));
        }
        return [.. items];
    }

    private static unsafe int SizeOf<T>()
        where T : unmanaged => sizeof(T);

    private static void SwapIfBigEndian(Span<byte> bytes, int itemSize)
    {
        for (int start = 0; !BitConverter.IsLittleEndian && start < bytes.Length; start += itemSize)
            bytes.Slice(start, itemSize).Reverse();
    }
}
