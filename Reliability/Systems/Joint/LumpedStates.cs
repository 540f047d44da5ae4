using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// Numbers the states of a lumped chain as they are met. Each is kept as the slots in which it differs from the first state,
/// which are few however many units the plant has.
/// </summary>
internal sealed class LumpedStates(int slotCount)
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> keys = [];
    private readonly int[] reference = new int[slotCount], pairs = new int[2 * slotCount];

    public int Count => keys.Count;

    public int IndexOf(int[] counts)
    {
        if (keys.Count == 0)
            counts.CopyTo(reference, 0);
        int length = 0;
        for (int slot = 0; (slot += counts.AsSpan(slot).CommonPrefixLength(reference.AsSpan(slot))) < counts.Length; slot++)
            (pairs[length++], pairs[length++]) = (slot, counts[slot]);

        // Strings serve as immutable arrays that a dictionary can look up by a span, with no allocation.
        ReadOnlySpan<char> key = MemoryMarshal.Cast<int, char>(pairs.AsSpan(0, length));
        if (numbers.TryGetValue(key, out int number))
            return number;
        keys.Add(new string(key));
        return numbers.Dictionary[keys[^1]] = keys.Count - 1;
    }

    public void Load(int number, int[] counts)
    {
        reference.CopyTo(counts, 0);
        ReadOnlySpan<int> stored = MemoryMarshal.Cast<char, int>(keys[number].AsSpan());
        for (int i = 0; i < stored.Length; i += 2)
            counts[stored[i]] = stored[i + 1];
    }
}
