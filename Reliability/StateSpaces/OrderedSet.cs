using System.Numerics;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>Some of the numbers below a limit, a bit for each, so that the least is soon found.</summary>
internal sealed class OrderedSet(int limit)
{
    private readonly ulong[] words = new ulong[(limit / 64) + 1];

    public int Count { get; private set; }

    /// <summary>−1 if it is empty.</summary>
    public int First => Count == 0 ? -1 : From(0);

    /// <summary>It must not be empty.</summary>
    public int Last
    {
        get
        {
            int word = words.AsSpan().LastIndexOfAnyExcept(0UL);
            return (word << 6) + BitOperations.Log2(words[word]);
        }
    }

    /// <summary>The least that is at least some number, which is at most the limit; −1 if there is none.</summary>
    public int From(int least)
    {
        int word = least >> 6;
        ulong bits = words[word] & (ulong.MaxValue << least);
        if (bits == 0)
        {
            int ahead = words.AsSpan(word + 1).IndexOfAnyExcept(0UL);
            if (ahead < 0)
                return -1;
            bits = words[word += ahead + 1];
        }
        return (word << 6) + BitOperations.TrailingZeroCount(bits);
    }

    public void Set(int index, bool isHeld)
    {
        ref ulong word = ref words[index >> 6];
        if (((word >> index) & 1) != 0 == isHeld)
            return;
        word ^= 1UL << index;
        Count += isHeld ? 1 : -1;
    }
}
