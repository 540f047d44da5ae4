namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// Several signals of one unit as one number, which its copies add up to as they do a performance. Each digit of that code
/// counts the copies in states that look alike, so its distribution is the signals' joint one.
/// </summary>
internal sealed class JointSignals
{
    private readonly List<int> kinds = [];
    private readonly int copies;

    public JointSignals(Unit unit, List<Signal> signals)
    {
        copies = unit.Count;
        int[] looks = unit.LooksTo(signals);
        Codes = new double[looks.Length];
        for (int state = 0; state < looks.Length; state++)
        {
            Codes[state] = looks[state] < state ? Codes[looks[state]] : CodeOf(kinds.Count);
            if (looks[state] == state)
                kinds.Add(state);
        }
    }

    /// <summary>What one copy adds to the code in each state.</summary>
    public readonly double[] Codes;

    public double LargestCode => copies * CodeOf(kinds.Count - 1);

    public double ValueOf(Signal signal, double code)
    {
        long rest = (long)Math.Round(code), left = copies;
        if (copies == 1)
            return signal.PerState[kinds[(int)rest]];

        // A grid of levels has codes that count too many copies. They have no probability, and any possible value will do.
        double value = 0;
        for (int kind = 1; kind < kinds.Count; kind++, rest /= copies + 1)
        {
            long count = Math.Min(left, rest % (copies + 1));
            value += count * signal.PerState[kinds[kind]];
            left -= count;
        }
        return value + (left * signal.PerState[kinds[0]]);
    }

    // The first kind needs no digit, since it has the copies that are left.
    private double CodeOf(int kind) => copies == 1 || kind == 0 ? kind : Math.Pow(copies + 1, kind - 1);
}
