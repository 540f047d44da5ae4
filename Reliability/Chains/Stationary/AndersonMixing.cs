using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// Anderson acceleration of an iteration on positive weights: the combination of its latest results whose steps cancel best. It
/// works in logarithms, so that weights stay positive and small ones count as much as large ones.
/// </summary>
internal sealed class AndersonMixing(int size)
{
    private const int Memory = 12;

    // Differences of successive steps, made orthonormal, each with the same combination of differences of results.
    private readonly List<(double[] Step, double[] Result)> differences = [];
    private readonly double[] step = new double[size], lastStep = new double[size], lastResult = new double[size];
    private bool hasLast;

    /// <summary>Takes note of one step of the iteration.</summary>
    /// <returns>The largest relative change of any weight.</returns>
    public double Measure(double[] before, double[] after)
    {
        double largest = 0;
        for (int i = 0; i < size; i++)
            largest = Math.Max(largest, Math.Abs(step[i] = LogRatio(after[i], before[i])));
        return largest;
    }

    public void Forget()
    {
        differences.Clear();
        hasLast = false;
    }

    /// <summary>Replaces the result of the step that was last measured by a better one.</summary>
    public void Improve(double[] result)
    {
        if (hasLast)
            Remember(result);
        step.CopyTo(lastStep, 0);
        result.CopyTo(lastResult, 0);
        hasLast = true;

        Array.Clear(step);
        foreach ((double[] ofStep, double[] ofResult) in differences)
            TensorPrimitives.MultiplyAdd(ofResult, -TensorPrimitives.Dot(ofStep, lastStep), step, step);

        // The iteration is close to linear only over a short way.
        for (int i = 0; i < size; i++)
            result[i] *= Math.Exp(Math.Clamp(step[i], -1, 1));
    }

    // The ratio itself can overflow in the first steps.
    private static double LogRatio(double a, double b) => Math.Log(Math.Clamp(a / b, 1e-300, 1e300));

    private void Remember(double[] result)
    {
        if (differences.Count == Memory)
            differences.Clear();
        double[] ofStep = new double[size], ofResult = new double[size];
        for (int i = 0; i < size; i++)
            (ofStep[i], ofResult[i]) = (step[i] - lastStep[i], LogRatio(result[i], lastResult[i]));
        foreach ((double[] earlierStep, double[] earlierResult) in differences)
        {
            double overlap = TensorPrimitives.Dot(earlierStep, ofStep);
            TensorPrimitives.MultiplyAdd(earlierStep, -overlap, ofStep, ofStep);
            TensorPrimitives.MultiplyAdd(earlierResult, -overlap, ofResult, ofResult);
        }

        // A difference no larger than the rounding of the weights says nothing.
        double length = TensorPrimitives.Norm(ofStep);
        if (!(length > 8 * Roundoff.Unit * Math.Sqrt(size)))
            return;
        TensorPrimitives.Divide(ofStep, length, ofStep);
        TensorPrimitives.Divide(ofResult, length, ofResult);
        differences.Add((ofStep, ofResult));
    }
}
