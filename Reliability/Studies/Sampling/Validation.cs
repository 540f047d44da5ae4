namespace MssPinn.Reliability;

/// <summary>
/// How far a study's networks or polynomials were from exact solves, at points that they were not fitted to.
/// </summary>
public sealed class Validation
{
    internal Validation()
    {
    }

    /// <summary>The number of sets of parameter values that were solved.</summary>
    public int Points { get; internal init; }

    /// <summary>The largest error found in a probability, anywhere in the mission. It is a measurement, not a bound.</summary>
    public double MaxError { get; internal init; }

    /// <summary>
    /// The largest error found in unavailability or unreliability at the times asked for, as a share of the exact value, or of
    /// its 5th percentile where that is larger.
    /// </summary>
    public double RelativeError { get; internal init; }

    /// <summary>The times that were asked for.</summary>
    internal double[] Times { get; init; } = [];
}
