namespace MssPinn.Reliability.Results.Writing;

/// <summary>How results spell a status.</summary>
internal static class StatusNames
{
    public static string Name(this SolveStatus status) => status switch
    {
        SolveStatus.Converged => "converged",
        SolveStatus.NotConverged => "not-converged",
        _ => "completed",
    };
}
