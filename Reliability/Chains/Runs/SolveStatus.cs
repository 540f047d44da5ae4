namespace MssPinn.Reliability;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The tolerance is met.</summary>
    Converged,

    /// <summary>The tolerance is not met, or training diverged. The notes say what to try.</summary>
    NotConverged,

    /// <summary>A fixed budget of iterations or samples ran to its end, with no tolerance to meet.</summary>
    Completed,
}
