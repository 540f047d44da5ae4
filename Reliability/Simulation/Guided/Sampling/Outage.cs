namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>
/// A spell for which a guided episode was down. A history's weighted sum over these is unbiased for the true sum.
/// </summary>
/// <param name="History">The history that the episode branched from. Different histories are independent.</param>
/// <param name="Start">When it began.</param>
/// <param name="Weight">The likelihood ratio.</param>
internal record struct Outage(int History, double Start, double Weight)
{
    /// <summary>Whether the system had never been down before.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Whether the system was up just before.</summary>
    public bool IsFailure { get; init; }

    /// <summary>When the episode that led to it branched off.</summary>
    public float Departure { get; init; }

    public double Duration;

    /// <summary>The integral of the shortfall.</summary>
    public double Deficiency;

    /// <summary>The faults that it needed, where those were looked for.</summary>
    public string? Cause { get; init; }
}
