namespace MssPinn.Reliability;

/// <summary>A set of faults that together bring the system down, and how often that is its first failure.</summary>
public sealed record WayOfFailing
{
    internal WayOfFailing(IReadOnlyList<string> faults, double probability, double share, ConfidenceInterval interval)
    {
        Faults = faults;
        Probability = probability;
        Share = share;
        Interval = interval;
    }

    /// <summary>
    /// Each is a component, with its state if it has several and a count if it has copies, or a PRISM variable with its value.
    /// None is listed for a system that is down as it usually starts.
    /// </summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>The estimated probability that the system first fails in this way within the mission.</summary>
    public double Probability { get; }

    /// <summary>That as a share of the unreliability.</summary>
    public double Share { get; }

    /// <summary>The 95% confidence interval of <see cref="Probability"/>.</summary>
    public ConfidenceInterval Interval { get; }
}
