using System.Numerics;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>Gives a space's states their numbers.</summary>
internal interface IStateNumbers
{
    int Count { get; }

    /// <summary>That of the space's present state, which it has reached by its changes from the state last loaded.</summary>
    int Number(StateSpace space);

    /// <summary>Takes the space from the state last loaded to another.</summary>
    void Load(int number, StateSpace space);
}

/// <summary>The states found so far, numbered in order of discovery, each packed into as few 64-bit words as hold it.</summary>
/// <remarks>
/// A long state is kept as the words in which it differs from the first, which are few however many parts the model has.
/// </remarks>
internal sealed class StateTable : IStateNumbers
{
    private const int MostWordsKeptWhole = 8;

    private readonly (int Word, int Shift, ulong Mask, int Low)[] fields;
    private readonly List<int> firstFields = [0];
    private readonly ChunkedList<ulong> keys = new();
    private readonly ChunkedList<int>? keyEnds;
    private readonly ulong[] first, loaded, scratch, differences;

    // Open addressing, at most half full. The hash spares a look at the state itself; a Number of zero means empty.
    private (uint Hash, int Number)[] buckets = new (uint, int)[256];

    public StateTable(VariableRange[] variables)
    {
        fields = new (int, int, ulong, int)[variables.Length];
        for (int variable = 0, used = 0; variable < variables.Length; variable++)
        {
            (int low, int high) = variables[variable];
            int bits = 64 - BitOperations.LeadingZeroCount((ulong)((long)high - low));
            if (used + bits > 64)
            {
                firstFields.Add(variable);
                used = 0;
            }
            fields[variable] = (firstFields.Count - 1, used, (1UL << bits) - 1, low);
            used += bits;
        }
        int words = firstFields.Count;
        firstFields.Add(variables.Length);
        keyEnds = words > MostWordsKeptWhole ? new() : null;
        first = new ulong[words];
        loaded = new ulong[words];
        scratch = new ulong[words];
        differences = new ulong[2 * words];
    }

    public int Count { get; private set; }

    /// <summary>The memory that the states themselves take.</summary>
    public long Bytes => (long)sizeof(ulong) * keys.Count;

    public int Number(StateSpace space)
    {
        // Most states are one word, which a general copy takes longer to set out on than to move.
        if (loaded.Length == 1)
            scratch[0] = loaded[0];
        else
            loaded.AsSpan().CopyTo(scratch);
        foreach (Change change in space.Changes)
        {
            (int word, int shift, ulong mask, int low) = fields[change.Variable];
            scratch[word] = (scratch[word] & ~(mask << shift)) | ((ulong)((long)space.Values[change.Variable] - low) << shift);
        }
        return Intern(keyEnds is null ? scratch : Differences());
    }

    public void Load(int number, StateSpace space)
    {
        Unpack(number, scratch);
        for (int word = 0; word < scratch.Length; word++)
        {
            if (scratch[word] == loaded[word])
                continue;
            loaded[word] = scratch[word];
            for (int variable = firstFields[word]; variable < firstFields[word + 1]; variable++)
                space.Set(variable, Value(loaded, variable));
        }
        space.Commit();
    }

    /// <summary>Sets the variables to their values in a state. Safe to use from many threads.</summary>
    public void Read(int number, int[] values)
    {
        Span<ulong> words = keyEnds is null ? stackalloc ulong[first.Length] : new ulong[first.Length];
        Unpack(number, words);
        for (int variable = 0; variable < fields.Length; variable++)
            values[variable] = Value(words, variable);
    }

    /// <summary>Ends the search, and lets go of the memory that it needed.</summary>
    public void Close() => buckets = [];

    private int Value(ReadOnlySpan<ulong> words, int variable)
    {
        (int word, int shift, ulong mask, int low) = fields[variable];
        return (int)((long)((words[word] >> shift) & mask) + low);
    }

    private (int Start, int End) KeyOf(int number) => keyEnds is null
        ? (number * first.Length, (number + 1) * first.Length)
        : (number == 0 ? 0 : keyEnds[number - 1], keyEnds[number]);

    // Pairs of a word's place and the word.
    private ReadOnlySpan<ulong> Differences()
    {
        if (Count == 0)
            scratch.CopyTo(first, 0);
        int length = 0;
        for (int word = 0; (word += scratch.AsSpan(word).CommonPrefixLength(first.AsSpan(word))) < first.Length; word++)
        {
            differences[length++] = (ulong)word;
            differences[length++] = scratch[word];
        }
        return differences.AsSpan(0, length);
    }

    private void Unpack(int number, Span<ulong> words)
    {
        (int start, int end) = KeyOf(number);
        if (keyEnds is null)
        {
            for (int k = start; k < end; k++)
                words[k - start] = keys[k];
            return;
        }
        first.CopyTo(words);
        for (int k = start; k < end; k += 2)
            words[(int)keys[k]] = keys[k + 1];
    }

    private int Intern(ReadOnlySpan<ulong> key)
    {
        uint hash = Hash(key);
        int bucket = Home(hash);
        for (; buckets[bucket].Number != 0; bucket = (bucket + 1) & (buckets.Length - 1))
        {
            if (buckets[bucket].Hash == hash && Matches(buckets[bucket].Number - 1, key))
                return buckets[bucket].Number - 1;
        }
        foreach (ulong word in key)
            keys.Add(word);
        keyEnds?.Add(keys.Count);
        buckets[bucket] = (hash, ++Count);
        if (2L * Count > buckets.Length)
            Grow();
        return Count - 1;
    }

    private bool Matches(int number, ReadOnlySpan<ulong> key)
    {
        (int start, int end) = KeyOf(number);
        if (end - start != key.Length)
            return false;
        for (int k = 0; k < key.Length; k++)
        {
            if (keys[start + k] != key[k])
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
