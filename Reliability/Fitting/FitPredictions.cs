namespace MssPinn.Reliability;

/// <summary>A fitted model's value of something, with a 95% interval for the error of the estimates. NaN is not known.</summary>
/// <param name="Value">At the estimates.</param>
/// <param name="Low">The lower limit.</param>
/// <param name="High">The upper limit.</param>
public readonly record struct Prediction(double Value, double Low, double High);

/// <summary>
/// What a fit says of a new unit, which has the model's own values of the covariates. The limits come from the delta method, in
/// log(−log R) for a reliability and in the logarithm for a life.
/// </summary>
public sealed class FitPredictions
{
    internal FitPredictions(double[] times, Prediction[] reliability, Prediction b10Life, Prediction mttf, string[] notes)
    {
        Times = times.AsReadOnly();
        Reliability = reliability.AsReadOnly();
        B10Life = b10Life;
        Mttf = mttf;
        MarkedNotes = notes;
    }

    /// <summary>As they were asked for.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>For each time, the probability of no failure before it.</summary>
    public IReadOnlyList<Prediction> Reliability { get; }

    /// <summary>The time at which the reliability falls to 0.9.</summary>
    public Prediction B10Life { get; }

    /// <summary>The mean time to the first failure.</summary>
    public Prediction Mttf { get; }

    /// <summary>The covariates' values, and why anything is not known.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    internal readonly IReadOnlyList<string> MarkedNotes;
}
