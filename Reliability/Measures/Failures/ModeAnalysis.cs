using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Failures;

/// <summary>Finds the probability of each mode of failure over time, in the cheapest way that the chain allows.</summary>
internal static class ModeAnalysis
{
    // Up to so many modes, each keeps its digits however rare it is.
    private const int WatchedModes = 16;

    /// <summary>Whether there is more to tell than unreliability does.</summary>
    public static bool Differ(IReadOnlyList<FailureMode> modes, bool[] down) =>
        down.AsSpan().Count(true) is int all && modes.Any(mode => mode.States.Length < all);

    public static Func<double, double[]> FromSurvival(IReadOnlyList<FailureMode> modes, Func<double, UpDown> survival) =>
        time => [.. Enumerable.Repeat(survival(time).Down, modes.Count)];

    /// <returns>Null unless the down states are never left, so that their probabilities are those of the modes.</returns>
    public static Func<double, double[]>? FromStates(IReadOnlyList<FailureMode> modes, Chain chain, bool[] down, History history)
    {
        int[] downStates = StateSets.Members(down);
        double[] ByMode(double[] chances) => [.. modes.Select(mode => mode.States.Sum(state => chances[state]))];
        return FirstFailure.Matrices(chain).Exists(matrix => Array.Exists(downStates, state => matrix.RowSums[state] > 0))
            ? null
            : time => ByMode(history.States(time));
    }

    /// <summary>
    /// Solves a first-failure chain for reliability and unreliability, and for any modes that its ends tell apart.
    /// </summary>
    public static (Func<double, UpDown> Survival, Func<double, double[]> ByTime) Solve(
        SolveContext context, ChainRole role, Absorption absorption, IReadOnlyList<FailureMode> modes)
    {
        var readout = new Readout();
        int AddSum(int[] states) => readout.Add(states, Array.ConvertAll(states, _ => 1.0));

        int down = AddSum(StateSets.Run(absorption.FirstEnd, absorption.EndCount));
        int up = AddSum(StateSets.Run(0, absorption.FirstEnd));
        readout.Critical.Add(down);
        var outputs = new int?[modes.Count];
        for (int i = 0; i < outputs.Length; i++)
            outputs[i] = OutputOf(modes[i]);
        Trajectory trajectory = context.Solve(role, absorption.Chain, readout);
        return (time => Survival(At(time)), time => ByMode(At(time)));

        UpDown Survival(double[] values) => new(values[up], values[down]);

        double[] ByMode(double[] values) => Array.ConvertAll(outputs, output => output is int index ? values[index] : 0);

        int? OutputOf(FailureMode mode)
        {
            int[] ends = absorption.EndsOf(mode.States);
            if (ends.Length == 0 || ends.Length == absorption.EndCount)
                return ends.Length == 0 ? null : down;
            if (modes.Count <= WatchedModes)
                readout.Critical.Add(readout.Count);
            return AddSum(Array.ConvertAll(ends, end => absorption.FirstEnd + end));
        }

        double[] At(double time)
        {
            var values = new double[readout.Count];
            trajectory.Evaluate(time, values);
            return values;
        }
    }
}
