namespace MssPinn.Reliability;

/// <summary>One task's loss as the fit of a network went on.</summary>
public sealed record LossCurve
{
    internal LossCurve(string task, IReadOnlyList<(long Iteration, double Loss)> points) => (Task, Points) = (task, points);

    /// <summary>What the network was for: "states", "reliability", or "component" and a name.</summary>
    public string Chain { get; internal init; } = "";

    /// <summary>What the loss measures, such as "residual".</summary>
    public string Task { get; }

    /// <summary>In the order of the iterations.</summary>
    public IReadOnlyList<(long Iteration, double Loss)> Points { get; }
}
