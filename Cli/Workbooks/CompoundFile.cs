using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace MssPinn.Cli.Workbooks;

/// <summary>The container of an .xls file: streams in chains of sectors, as on a small disk. See [MS-CFB].</summary>
internal static class CompoundFile
{
    // Places in the header.
    private const int SectorShift = 30, FirstDirectory = 48, FirstSmallTable = 60, FirstTableList = 68, TableList = 76;
    private const int HeaderBytes = 512;

    // Places in an entry of the directory.
    private const int NameLength = 64, FirstSector = 116, StreamLength = 120;
    private const int EntryBytes = 128;

    // Shorter streams lie in small sectors, within the root's stream.
    private const int ShortestLargeStream = 4096, SmallSectorBytes = 64;

    /// <returns>Null if it is no such file, or has no such stream.</returns>
    public static byte[]? Stream(byte[] file, string name)
    {
        if (file is not [0xD0, 0xCF, ..])
            return null;
        int size = 1 << ReadUInt16LittleEndian(file.AsSpan(SectorShift));
        byte[] sectors = file[size..];
        List<int> tableSectors = [.. Numbers(file[TableList..HeaderBytes])];
        for (int next = Number(file, FirstTableList); next >= 0 && tableSectors.Count * (long)size < file.Length;)
        {
            int[] more = Numbers(Sector(sectors, size, next));
            tableSectors.AddRange(more[..^1]);
            next = more[^1];
        }
        int[] table = [.. tableSectors.TakeWhile(sector => sector >= 0).SelectMany(each => Numbers(Sector(sectors, size, each)))];
        byte[] Large(int first) => Chain(sectors, size, table, first);

        byte[][] directory = [.. Large(Number(file, FirstDirectory)).Chunk(EntryBytes)];
        if (Array.Find(directory, entry => name.Equals(NameOf(entry), StringComparison.OrdinalIgnoreCase)) is not byte[] found)
            return null;
        if (Number(found, StreamLength) >= ShortestLargeStream)
            return Large(Number(found, FirstSector));
        int[] smallTable = Numbers(Large(Number(file, FirstSmallTable)));
        return Chain(Large(Number(directory[0], FirstSector)), SmallSectorBytes, smallTable, Number(found, FirstSector));
    }

    private static string NameOf(byte[] entry) => Encoding.Unicode.GetString(entry, 0, Math.Max(0, entry[NameLength] - 2));

    private static byte[] Chain(byte[] sectors, int size, int[] table, int first)
    {
        using var stream = new MemoryStream();

        // The test of length ends a chain that runs in a circle.
        for (int sector = first; sector >= 0 && stream.Length < sectors.Length; sector = table[sector])
            stream.Write(Sector(sectors, size, sector));
        return stream.ToArray();
    }

    // The last may be cut short.
    private static byte[] Sector(byte[] sectors, int size, int index) =>
        sectors[checked(index * size)..Math.Min(sectors.Length, checked((index + 1) * size))];

    private static int Number(byte[] bytes, int place) => ReadInt32LittleEndian(bytes.AsSpan(place));

    private static int[] Numbers(byte[] bytes) => [.. bytes.Chunk(sizeof(int)).Select(number => Number(number, 0))];
}
