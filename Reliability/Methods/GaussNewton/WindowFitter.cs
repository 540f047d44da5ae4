using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>A window's fitted outputs and how good they are.</summary>
/// <param name="outputs">The weights of the readout's outputs.</param>
/// <param name="error">What it would add to the bound.</param>
/// <param name="smallOutputRatio">The error ratio of small outputs: above 1 if they may have lost digits.</param>
internal readonly struct WindowFit(Matrix outputs, WindowError error, double smallOutputRatio)
{
    public Matrix Outputs { get; init; } = outputs;
    public WindowError Error { get; init; } = error;
    public double SmallOutputRatio { get; init; } = smallOutputRatio;

    /// <summary>Its residual is mostly what an inner iteration left, so the features could do a longer window.</summary>
    public bool IsIterationBound { get; init; }
}

/// <summary>
/// Fits the output layer on one window. The tested residual is linear in its weights, so one Gauss–Newton step solves for
/// them. Further steps are iterative refinement: they only remove what rounding or an inner iteration left.
/// </summary>
internal sealed class WindowFitter(ChainProblem problem, bool followsLeadingTail)
{
    // A failed inner iteration gives no error estimate. This ratio makes the planner about halve the window.
    private const double FailedSolveRatio = 1e3;

    // Their rows fit the first-level cache.
    private const int StatesPerPart = 96;

    private readonly Matrix tested = new(problem.Chain.StateCount, HiddenLayer.Width);
    private readonly SmallOutputs smallOutputs = new(problem.Readout, problem.Chain.StateCount);
    private WindowEquations? equations;

    public readonly OutputWeights Weights = new(new(problem.Chain.StateCount, StatesPerPart, problem.Options.Threads));

    /// <summary>The Gauss–Newton steps of all fits so far.</summary>
    public long Steps;

    /// <summary>Fits until the window's bound meets its tolerance, or until only a shorter window can help.</summary>
    public WindowFit Fit(Generator generator, WindowClock clock, double[] start, WindowTolerance tolerance)
    {
        if (equations?.Generator != generator)
            equations = new WindowEquations(generator, Weights, tested, problem.Cancellation);
        double unsolved = equations.Begin(clock, start);
        Matrix? previous = null;
        for (int step = 1; ; step++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Steps++;
            bool solved = equations.TryStep(unsolved, tolerance.Target, isFirst: step == 1);
            WindowError error = equations.Measure();
            Matrix outputs = Weights.Project(problem.Readout);
            if (!solved)
                return new(outputs, error, FailedSolveRatio);

            (double truncation, double correction) = smallOutputs.ErrorRatios(outputs, previous, error.Bound);
            if (followsLeadingTail)
                truncation = Math.Max(truncation, SmallOutputs.LeadingTailRatio(Weights.High));
            var fit = new WindowFit(outputs, error, Math.Max(truncation, previous is null ? 0 : correction));
            var refinement = new Refinement(step, error, tolerance.IsMetBy(error), truncation, correction);
            if (refinement.IsOutOfSteps)
                return fit;
            if (refinement.HasConverged)
                return fit with { IsIterationBound = !equations.IsDirect && refinement.IsIterationBound(equations.Test()) };

            double before = unsolved;
            unsolved = equations.Test();
            if (!refinement.MeetsTolerance && equations.TryBalanceStart(error))
                unsolved = equations.Test();
            else if (!refinement.IsWorthAnotherStep(before, unsolved, equations.IsDirect))
                return fit;
            previous = outputs;
        }
    }
}
