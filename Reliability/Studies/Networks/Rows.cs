using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>Queries go through in tiles, with one set of parameter values in each lane.</summary>
internal static class TileLanes
{
    /// <summary>Whole tiles of the network's kernels, on vectors of every width.</summary>
    public const int Most = 192;

    /// <summary>Rows are whole vectors, so that a lane gets the same bits wherever it lies in a batch.</summary>
    public static int For(int samples) => (samples + 7) & -8;
}

/// <summary>Some quantities in every lane of a tile: a row for each quantity.</summary>
internal sealed class Rows<T>(int count)
    where T : unmanaged
{
    private readonly T[] values = new T[count * TileLanes.Most];

    /// <summary>The doubles in a number: its value, and for a dual number its derivative.</summary>
    public static int Parts => typeof(T) == typeof(double) ? 1 : 2;

    public int Count => count;

    /// <summary>The lanes in use.</summary>
    public int Width = TileLanes.Most;

    public Span<T> this[int row] => values.AsSpan(row * Width, Width);

    public Span<T> All => values.AsSpan(0, count * Width);

    /// <summary>A row as <see cref="Parts"/> doubles for each lane.</summary>
    public Span<double> Doubles(int row) => MemoryMarshal.Cast<T, double>(this[row]);
}
