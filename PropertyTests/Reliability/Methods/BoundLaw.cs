using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.PropertyTests.Reliability.Methods;

/// <summary>What every method with an error bound promises.</summary>
internal static class BoundLaw
{
    /// <summary>The true error is within each bound that the method states, and its status says what the bound does.</summary>
    public static RunSummary Check(SolveMethod method, KnownProblem known, double? tolerance, int? iterations = null)
    {
        MethodOptions options = known.Problem.Options with { Tolerance = tolerance, Iterations = iterations };
        Trajectory result = MethodTraits.Of(method).Solve(known.Problem with { Options = options });
        RunSummary summary = result.Summary;
        double bound = summary.ErrorBound!.Value;

        var found = new double[known.Problem.Chain.StateCount];
        foreach (double time in known.Times)
        {
            result.Evaluate(time, found);
            double[] errors = [.. found.Zip(known.Truth(time), (value, truth) => Math.Abs(value - truth))];
            Assert.InRange(errors.Sum(), 0, bound + known.TruthError);
            for (int state = 0; state < found.Length && summary.RelativeBound is not null; state++)
                Assert.InRange(errors[state], 0, summary.RelativeBound.ErrorOf(found[state]) + known.TruthError);
        }

        SolveStatus expected = tolerance is null ? SolveStatus.Completed
            : bound <= tolerance ? SolveStatus.Converged
            : SolveStatus.NotConverged;
        Assert.Equal(expected, summary.Status);
        return summary;
    }
}
