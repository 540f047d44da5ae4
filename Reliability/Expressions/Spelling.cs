namespace MssPinn.Reliability.Expressions;

/// <summary>Finds the name that a misspelling meant.</summary>
internal static class Spelling
{
    // Nobody types a longer name, and the rows of the comparison lie on the stack.
    private const int LongestName = 120;

    // Keeps an error in a chain of a million states prompt.
    private const int MostCompared = 20_000;

    /// <summary>The candidate that is fewest edits away, case aside, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > LongestName)
            return null;
        string? best = null;
        int least = Math.Min(4, (name.Length + 1) / 3) + 1;
        foreach (string candidate in candidates.Take(MostCompared))
        {
            if (Math.Abs(candidate.Length - name.Length) < least && Edits(name, candidate) is int edits && edits < least)
                (best, least) = (candidate, edits);
        }
        return best;
    }

    /// <summary>The insertions, deletions, replacements and swaps of neighbours between two short texts, case aside.</summary>
    public static int Edits(string a, string b)
    {
        int width = b.Length + 1;
        Span<int> older = stackalloc int[width], previous = stackalloc int[width], row = stackalloc int[width];
        for (int j = 0; j <= b.Length; j++)
            row[j] = j;
        for (int i = 1; i <= a.Length; i++)
        {
            previous.CopyTo(older);
            row.CopyTo(previous);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (Same(i, j) ? 0 : 1));
                if (i > 1 && j > 1 && Same(i, j - 1) && Same(i - 1, j))
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }
        }
        return row[b.Length];

        bool Same(int i, int j) => char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]);
    }
}
