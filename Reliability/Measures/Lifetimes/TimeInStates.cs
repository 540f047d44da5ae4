using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>What a chain does over a stretch of time.</summary>
/// <param name="Times">The expected time in each state.</param>
/// <param name="TimeError">Of those, in the 1-norm.</param>
/// <param name="Reached">The distribution at its end.</param>
/// <param name="Error">Of that, in the 1-norm.</param>
internal sealed record TimeInStates(double[] Times, double TimeError, double[] Reached, double Error)
{
    /// <summary>The solves behind it.</summary>
    public required IReadOnlyList<Leg> Legs { get; init; }

    /// <summary>Solves a chain from time zero. The time in its ends is left out.</summary>
    public static TimeInStates Of(SolveContext context, Chain chain, int firstEnd, double horizon)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Trajectory trajectory = context.Solver.SolveAside(SolveMethod.GaussNewton, chain, horizon);
        double[] reached = new double[chain.StateCount], times = new double[chain.StateCount];
        var integral = new TimeIntegral(
            (time, values) =>
            {
                trajectory.Evaluate(time, reached);
                reached.AsSpan(0, firstEnd).CopyTo(values);
            },
            firstEnd,
            trajectory.Mesh);
        integral.Total.CopyTo(times, 0);
        trajectory.Evaluate(horizon, reached);

        // To move a value that is below zero up to it can only bring it nearer to the truth.
        double bound = trajectory.Summary.ErrorBound ?? double.PositiveInfinity;
        return new(NotNegative(times), (bound * horizon) + (TimeIntegral.Accuracy * times.Sum()), NotNegative(reached), bound)
        {
            Legs = [new(trajectory, horizon, 1, whole => whole)],
        };
    }

    /// <summary>The same with more time in each state.</summary>
    public TimeInStates Plus(double[] times, double error) =>
        this with { Times = [.. Times.Zip(times, (own, more) => own + more)], TimeError = TimeError + error };

    private static double[] NotNegative(double[] values) => Array.ConvertAll(values, value => Math.Max(0, value));
}
