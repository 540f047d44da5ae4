namespace MssPinn.Reliability.StateSpaces;

/// <summary>Compares arrays by their items, so that they can key a dictionary.</summary>
internal sealed class SameItems<T> : IEqualityComparer<T[]>
    where T : IEquatable<T>
{
    public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(T[] items)
    {
        var hash = default(HashCode);
        foreach (T item in items)
            hash.Add(item);
        return hash.ToHashCode();
    }
}
