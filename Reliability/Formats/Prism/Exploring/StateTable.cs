using System.Globalization;
using System.Numerics;
using System.Text;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>The states found so far, numbered in order of discovery, each packed into as few 64-bit words as hold it.</summary>
internal sealed class StateTable
{
    private readonly Variable[] variables;
    private readonly (int Word, int Shift, ulong Mask, int Low)[] fields;
    private readonly ChunkedList<ulong> packed = new();

    // Open addressing, at most half full. The hash spares a look at the state itself; a Number of zero means empty.
    private (uint Hash, int Number)[] buckets = new (uint, int)[256];

    public StateTable(Variable[] variables)
    {
        this.variables = variables;
        fields = new (int, int, ulong, int)[variables.Length];
        int word = 0, used = 0;
        foreach (Variable variable in variables)
        {
            int bits = 64 - BitOperations.LeadingZeroCount((ulong)((long)variable.High - variable.Low));
            if (used + bits > 64)
                (word, used) = (word + 1, 0);
            fields[variable.Slot] = (word, used, (1UL << bits) - 1, variable.Low);
            used += bits;
        }
        Words = word + 1;
    }

    public int Words { get; }

    public int Count { get; private set; }

    /// <summary>A condition that holds in this state alone, with no comma in it, so that lists of names stay readable.</summary>
    public static string Name(Variable[] variables, int[] state)
    {
        var name = new StringBuilder();
        foreach (Variable variable in variables)
        {
            int value = state[variable.Slot];
            name.Append(variable.Slot > 0 ? "&" : "").Append(variable.Name).Append('=')
                .Append(variable.IsBool ? (value == 1 ? "true" : "false") : value.ToString(CultureInfo.InvariantCulture));
        }
        return variables.Length > 0 ? name.ToString() : "true";
    }

    public void Set(Span<ulong> words, int slot, int value)
    {
        (int word, int shift, ulong mask, int low) = fields[slot];
        words[word] = (words[word] & ~(mask << shift)) | ((ulong)((long)value - low) << shift);
    }

    public void Read(int index, Span<ulong> words, int[] state)
    {
        for (int word = 0; word < words.Length; word++)
            words[word] = packed[index * words.Length + word];
        for (int slot = 0; slot < fields.Length; slot++)
        {
            (int word, int shift, ulong mask, int low) = fields[slot];
            state[slot] = (int)((long)((words[word] >> shift) & mask) + low);
        }
    }

    /// <summary>The number of a state, which is added if it is new.</summary>
    public int Intern(ReadOnlySpan<ulong> words)
    {
        uint hash = Hash(words);
        int bucket = Home(hash);
        for (; buckets[bucket].Number != 0; bucket = (bucket + 1) & (buckets.Length - 1))
        {
            if (buckets[bucket].Hash == hash && Matches(buckets[bucket].Number - 1, words))
                return buckets[bucket].Number - 1;
        }
        foreach (ulong word in words)
            packed.Add(word);
        buckets[bucket] = (hash, ++Count);
        if (2L * Count > buckets.Length)
            Grow();
        return Count - 1;
    }

    /// <summary>Ends the search, and lets go of the memory that it needed.</summary>
    public IReadOnlyList<string> ToNames()
    {
        buckets = [];
        return new LazyList<string>(Count, index =>
        {
            var state = new int[variables.Length];
            Read(index, new ulong[Words], state);
            return Name(variables, state);
        });
    }

    private bool Matches(int index, ReadOnlySpan<ulong> words)
    {
        for (int word = 0; word < words.Length; word++)
        {
            if (packed[index * words.Length + word] != words[word])
                return false;
        }
        return true;
    }

    // Multiplying by 2^64 over the golden ratio carries every bit upwards, and the shift brings the high ones down again.
    private static uint Hash(ReadOnlySpan<ulong> words)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong hash = 0;
        foreach (ulong word in words)
        {
            hash = (hash ^ word) * Golden;
            hash ^= hash >> 32;
        }
        return (uint)((hash * Golden) >> 32);
    }

    // By the high bits, so that growing the table keeps the entries in order and writes memory in sequence.
    private int Home(uint hash) => (int)((hash * (long)buckets.Length) >> 32);

    private void Grow()
    {
        (uint Hash, int Number)[] old = buckets;
        buckets = new (uint, int)[2 * old.Length];
        foreach ((uint Hash, int Number) entry in old)
        {
            if (entry.Number == 0)
                continue;
            int bucket = Home(entry.Hash);
            while (buckets[bucket].Number != 0)
                bucket = (bucket + 1) & (buckets.Length - 1);
            buckets[bucket] = entry;
        }
    }
}
