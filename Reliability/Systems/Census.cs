using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems;

/// <summary>
/// The distinct ways in which some components' copies are spread over their states. A row holds the counts of each member in
/// turn. Many states of a group's chain share a row, since they differ only in their queues.
/// </summary>
internal sealed class Census
{
    private readonly Dictionary<int[], int> numbers = new(new SameItems<int>());
    private readonly int[] starts;

    /// <summary>Has no rows yet.</summary>
    public Census(Model model, int[] members)
    {
        Members = members;
        starts = new int[members.Length + 1];
        for (int place = 0; place < members.Length; place++)
            starts[place + 1] = starts[place] + model.Components[members[place]].StateCount;
    }

    /// <summary>Those of a group's chain, for some of its members. Earlier states of earlier members come first.</summary>
    public Census(Model model, ComponentGroup group, int[] members)
        : this(model, members)
    {
        double[][] counts =
            [.. members.SelectMany(c =>
                Enumerable.Range(0, model.Components[c].StateCount).Select(state => group.Read(c, state)))];
        int[][] rows = [.. Enumerable.Range(0, group.Chain.StateCount).Select(s => Array.ConvertAll(counts, own => (int)own[s]))];
        var descending = Comparer<int[]>.Create((a, b) => b.AsSpan().SequenceCompareTo(a));
        foreach (int[] row in rows.Distinct(numbers.Comparer).Order(descending))
            Add(row);
        RowOf = Array.ConvertAll(rows, Add);
    }

    /// <summary>Their indices in the model.</summary>
    public readonly int[] Members;

    public readonly List<int[]> Rows = [];

    /// <summary>For each state of the group's chain.</summary>
    public readonly int[] RowOf = [];

    public Span<int> CountsOf(int[] row, int place) => row.AsSpan(starts[place]..starts[place + 1]);

    /// <summary>The number of a row, which is added if it is new.</summary>
    public int Add(int[] row)
    {
        if (numbers.TryAdd(row, Rows.Count))
            Rows.Add(row);
        return numbers[row];
    }

    /// <summary>The probability of each row, from those of the chain's states.</summary>
    public double[] Gather(ReadOnlySpan<double> states)
    {
        var rows = new double[Rows.Count];
        for (int state = 0; state < RowOf.Length; state++)
            rows[RowOf[state]] += states[state];
        return rows;
    }
}
