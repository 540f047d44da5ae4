using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>Judges a classical solve that ran to the horizon by its bound.</summary>
internal static class ClassicalSummary
{
    public static RunSummary Of(MethodOptions options, double bound, long iterations, double unresolved = 0)
    {
        double tolerance = options.Tolerance ?? MethodOptions.DefaultTolerance;
        var summary = new RunSummary { Status = SolveStatus.Converged, ErrorBound = bound, Iterations = iterations };
        return bound <= tolerance ? summary : summary with
        {
            Status = SolveStatus.NotConverged,
            Notes =
            [
                Invariant($"The error bound {bound:0.0e0} is above {tolerance:0.0e0}") + (unresolved >= bound / 2
                    ? $": {Phase.UnresolvedAdvice}"
                    : ". It allows for the worst case of rounding, which grows with the number of transitions expected. "
                        + "Accept a larger tolerance, or shorten the horizon."),
            ],
        };
    }
}
