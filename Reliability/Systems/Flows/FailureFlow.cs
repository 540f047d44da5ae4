using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Systems.Flows;

/// <summary>The passage of probability from up states to down states.</summary>
internal static class FailureFlow
{
    /// <summary>For each up state, the sum of its weights into down states.</summary>
    public static double[] Weights(RateMatrix matrix, bool[] down)
    {
        var weights = new double[down.Length];
        for (int from = 0; from < down.Length; from++)
        {
            for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1] && !down[from]; k++)
                weights[from] += down[matrix.Columns[k]] ? matrix.Values[k] : 0;
        }
        return weights;
    }

    /// <summary>A rate times the probability that it acts on. An infinite hazard moves nothing out of an empty state.</summary>
    public static double Of(Rate rate, Instant time, double mass)
    {
        if (mass == 0)
            return 0;

        // A time that misses the end of a piece by a rounding still means that piece. At zero, 0 × ∞ stands for its limit.
        Expression formula = rate.FormulaAt(time.Elapsed == 0 ? TimeMesh.JustBefore(time.Origin) : time.Origin, time.Elapsed);
        double value = formula.At(time.Origin, time.Elapsed);
        value = double.IsNaN(value) && time.IsStart ? formula.At(1e-300) : value;

        // Just after a singularity a formula may overflow, or come to 0/0, where the bound has shown that nothing happens.
        bool isLost = !double.IsFinite(value) && time.Elapsed > 0;
        return isLost || (double.IsInfinity(value) && mass < 0) ? 0 : Math.Max(0, value) * mass;
    }
}
