using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Judges whether a window keeps the digits of outputs that are too small for the error bound to vouch for. These are
/// estimates, and they only ever ask for more work.
/// </summary>
internal sealed class SmallOutputs
{
    // Four digits of 1e-12 must survive a thousand windows.
    public const double AbsoluteError = 1e-19;
    private const double RelativeError = 1e-7;

    // The finest features understate the error at the tip of a leading tail, so it is held to one digit more.
    private const double TailRelativeError = 1e-8;

    // A state is filling up if it ends a window at more than this multiple of its probability at the start.
    private const double FillingGrowth = 2;

    // An output that grows like the fifth power of time, or faster, gains this much in the last half of the mission. It is
    // empirical: a lower threshold would send more chains through the second pass.
    private const double TailGrowth = 30;

    // A hundredth of the smallest output whose digits are kept.
    private const double NegligibleOutput = 1e-14;

    // With so few states, a tail has too short a way to go to gather errors. This too is empirical.
    private const int ShallowStates = 30;

    // The bound is far above the error of any one output, so one that it holds to this needs no closer look.
    private const double VouchedError = 1e-5;

    // The last terms of a series estimate its truncation error. Several are taken, since one may vanish by chance.
    private const int FinestFeatures = 3;

    // The other terms carry only rounding: of the weight, the feature, their product and the sum.
    private const double TermRounding = 4 * Roundoff.Unit;

    // Following every probability that dies away, down to 1e-19, can take several times the work.
    private const int MostStatesToWatchAll = 300;

    private readonly double[] scales;
    private readonly List<int> watched;

    public SmallOutputs(Readout readout, int stateCount) => (watched, scales) = (Watched(readout, stateCount), Scales(readout));

    /// <summary>The outputs whose digits are kept.</summary>
    public static List<int> Watched(Readout readout, int stateCount) =>
        stateCount > MostStatesToWatchAll && readout.Critical.Count > 0
            ? readout.Critical
            : [.. StateSets.Run(0, readout.Count)];

    /// <summary>Each output's largest weight.</summary>
    public static double[] Scales(Readout readout)
    {
        var scales = new double[readout.Count];
        for (int output = 0; output < scales.Length; output++)
        {
            foreach (double weight in readout[output].Weights)
                scales[output] = Math.Max(scales[output], Math.Abs(weight));
        }
        return scales;
    }

    /// <summary>
    /// Two local error estimates for the outputs at the window's end, each over what they can bear. Up to 1 passes.
    /// </summary>
    /// <param name="outputs">The outputs' weights.</param>
    /// <param name="previous">The same before the last step, or null after the first.</param>
    /// <param name="bound">The window's error bound.</param>
    /// <returns>Truncation: what the finest features and rounding still carry. Correction: what the last step moved.</returns>
    public (double Truncation, double Correction) ErrorRatios(Matrix outputs, Matrix? previous, double bound)
    {
        double truncation = 0, correction = 0;
        foreach (int output in watched)
        {
            ReadOnlySpan<double> weights = outputs.Row(output);
            double end = Vectors.Dot(weights, AtEnd), allowed = RelativeError * Math.Abs(end) + AbsoluteError * scales[output];
            bool isVouchedByBound = bound * scales[output] <= Math.Max(allowed, VouchedError * Math.Abs(end));
            if (isVouchedByBound)
                continue;

            truncation = Math.Max(truncation, LocalErrorEstimate(weights) / allowed);
            double moved = previous is null ? double.PositiveInfinity : Math.Abs(end - Vectors.Dot(previous.Row(output), AtEnd));
            correction = Math.Max(correction, moved / allowed);
        }
        return (truncation, correction);
    }

    /// <summary>
    /// The same ratio of truncation for the states that fill up, in a chain so deep that its outputs cannot tell: the
    /// distribution's leading tail crosses many windows before it reaches them, and brings its errors along.
    /// </summary>
    public static double LeadingTailRatio(Matrix weights)
    {
        double ratio = 0;
        for (int state = 0; state < weights.Rows; state++)
        {
            double end = Math.Abs(Vectors.Dot(weights.Row(state), AtEnd));
            if (end > FillingGrowth * weights[state, 0])
                ratio = Math.Max(ratio, LocalErrorEstimate(weights.Row(state)) / (TailRelativeError * end + AbsoluteError));
        }
        return ratio;
    }

    /// <summary>
    /// Whether a watched output is, at the horizon, still climbing steeply from next to nothing. Following every tail is
    /// dear, so it is done in a second pass, and only then.
    /// </summary>
    public static bool EndsInLeadingTail(Trajectory trajectory, ChainProblem problem, double lastPhaseStart)
    {
        if (problem.Chain.StateCount <= ShallowStates)
            return false;
        double[] end = At(problem.Horizon), middle = At(problem.Horizon / 2), late = At((lastPhaseStart + problem.Horizon) / 2);
        double vouched = trajectory.Summary.ErrorBound!.Value / VouchedError;
        return Watched(problem.Readout, problem.Chain.StateCount).Any(output => IsUnvouched(output) && IsClimbing(output));

        bool IsUnvouched(int output) => end[output] > NegligibleOutput && end[output] < vouched;

        bool IsClimbing(int output) => end[output] > TailGrowth * Math.Min(middle[output], late[output]);

        double[] At(double time)
        {
            var outputs = new double[problem.Readout.Count];
            trajectory.Evaluate(time, outputs);
            return outputs;
        }
    }

    private static double LocalErrorEstimate(ReadOnlySpan<double> weights)
    {
        double estimate = 0;
        for (int k = 0; k < Width; k++)
            estimate += Math.Abs(weights[k] * AtEnd[k]) * (k < Width - FinestFeatures ? TermRounding : 1);
        return estimate;
    }
}
