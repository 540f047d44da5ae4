using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>A few of the numbers below a limit, in the order in which they came. Clearing it costs only what it holds.</summary>
internal sealed class IndexSet(int limit)
{
    private readonly bool[] isHeld = new bool[limit];
    private readonly int[] items = new int[limit];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Items => items.AsSpan(0, Count);

    public bool Contains(int index) => isHeld[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index)
    {
        if (isHeld[index])
            return;
        isHeld[index] = true;
        items[Count++] = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        while (Count > 0)
            isHeld[items[--Count]] = false;
    }
}
