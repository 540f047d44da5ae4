using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>Sets of states, as a mark for each state. Equal sets are equal keys.</summary>
internal sealed class StateSets : IEqualityComparer<bool[]>
{
    public static bool[] Not(bool[] states) => Array.ConvertAll(states, isIn => !isIn);

    public static bool[] Both(bool[] a, bool[] b) => Not(Either(Not(a), Not(b)));

    public static bool[] Either(bool[] a, bool[] b)
    {
        var either = new bool[a.Length];
        for (int state = 0; state < a.Length; state++)
            either[state] = a[state] || b[state];
        return either;
    }

    public static int[] Members(bool[] states)
    {
        var members = new List<int>();
        for (int state = 0; state < states.Length; state++)
        {
            if (states[state])
                members.Add(state);
        }
        return [.. members];
    }

    public bool Equals(bool[]? x, bool[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(bool[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }

    /// <summary>So many numbers in a row. Enumerable.Range would have to be compiled at every start of the command.</summary>
    public static int[] Run(int first, int count)
    {
        var states = new int[count];
        for (int i = 0; i < count; i++)
            states[i] = first + i;
        return states;
    }
}
