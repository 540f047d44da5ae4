namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>A list that grows in blocks. Doubling would need three times the memory of a large chain while it copies.</summary>
internal sealed class ChunkedList<T>
{
    private const int Shift = 16;
    private const int BlockLength = 1 << Shift;

    private T[][] blocks = [[]];

    public int Count { get; private set; }

    public ref T this[int index] => ref blocks[index >> Shift][index & (BlockLength - 1)];

    public void Add(T item)
    {
        int block = Count >> Shift, offset = Count & (BlockLength - 1);
        if (block == blocks.Length)
            blocks = [.. blocks, new T[BlockLength]];
        else if (offset == blocks[block].Length)
            Array.Resize(ref blocks[block], Math.Max(4, 2 * offset));
        blocks[block][offset] = item;
        Count++;
    }

    public T[] ToArray()
    {
        var items = new T[Count];
        for (int block = 0; block < blocks.Length; block++)
            Array.Copy(blocks[block], 0, items, block << Shift, Math.Min(BlockLength, Count - (block << Shift)));
        return items;
    }
}
