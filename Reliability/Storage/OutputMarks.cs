using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Storage;

/// <summary>
/// Numbers by which a saved network finds its outputs again, in whatever order a later version asks for them. They are sums
/// rather than hashes, since a weight may differ in its last bit from one machine to the next.
/// </summary>
internal static class OutputMarks
{
    private const double Slack = 1e-12;

    public static bool Match(double mark, double other) => Math.Abs(mark - other) <= Slack * Math.Abs(mark);

    public static double[] Of(Readout readout)
    {
        var marks = new double[readout.Count];
        for (int output = 0; output < marks.Length; output++)
        {
            (int[] states, double[] weights) = readout[output];
            for (int k = 0; k < states.Length; k++)
                marks[output] += weights[k] * Tag(states[k]);
        }
        return marks;
    }

    /// <summary>As π is transcendental, no two sets of states have the same sum of tags.</summary>
    public static double Tag(int state) => 1 / (state + Math.PI);
}
