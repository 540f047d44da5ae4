using MssPinn.Engine;
using MssPinn.Engine.LeastSquares;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>
/// Fits one phase's network by Levenberg–Marquardt. It starts narrow and widens whenever progress stalls, until the residual
/// at points that it was not trained on meets the tolerance. No solution of the chain is ever looked at.
/// </summary>
internal sealed class PhaseFit(PhasePoints points, ResidualTolerance tolerance, StudyOptions options)
{
    // Enough for every width and every doubling of the points, and some rounds on fresh points besides.
    private const int MostRounds = 16;

    // Empirical: each check evaluates thousands of points, but rarer ones would run further past the tolerance.
    private const int StepsBetweenChecks = 3;

    // Residual-based adaptive refinement: one of the monitor's worst points joins so many fresh ones. More would draw the
    // fit away from the rest of the box.
    private const int FreshPointsPerWorst = 10;

    // New units and new points make the old linear model less trustworthy. Too much damping costs only a few short steps.
    private const double DampingGrowthOnRestart = 100;

    private readonly FitMonitor monitor = new(points.Monitor(), tolerance);
    private double operations;
    private bool needsPoints;
    private double? damping;

    /// <summary>The most arithmetic to spend. Unlike a time limit, it leaves the result the same on every machine.</summary>
    public required double Budget { get; init; }

    /// <summary>Told the share of the way that is done, and the loss.</summary>
    public required Action<double, double> Report { get; init; }

    public int Steps { get; private set; }

    private bool IsSpent => options.Iterations is int most ? Steps >= most : operations >= Budget;

    public Network Run()
    {
        var random = new SeededRandom(options.Seed, points.Earlier.Phases.Length);
        Network? network = WarmStart();
        var growth = new GrowthSchedule(points.Frame, network);
        for (int round = 0; round < MostRounds && monitor.MissesTolerance && !IsSpent; round++)
        {
            if (needsPoints)
                growth.AddPoints();
            else if (round > 0 && growth.CanWiden && CanAffordWider(growth))
                growth.Widen();
            (Mlp shape, int count) = (growth.Shape, growth.PointCount);
            Matrix? worst = network is null ? null : monitor.WorstPoints(network, count / FreshPointsPerWorst);
            Tape tape = points.Training(count, round, worst).Record(shape);
            network = Improve(Widening.Grow(network, shape, random), LeastSquaresProblem.Of(tape, options.ThreadCount), growth);
        }
        return monitor.Best!;
    }

    /// <summary>A wider network that could take only a few steps would do less than this one on fresh points.</summary>
    private bool CanAffordWider(GrowthSchedule growth) =>
        options.Iterations is not null || operations + growth.CostOfWiderSteps(StallDetector.WarmUpSteps) < Budget;

    /// <summary>One round: takes steps until they stall, and shows the monitor the networks on the way.</summary>
    private Network Improve(Network network, LeastSquaresProblem problem, GrowthSchedule growth)
    {
        var fit = new LevenbergMarquardt(problem, network.Weights, DampingGrowthOnRestart * damping);
        var stall = new StallDetector();
        bool goesOn = true;
        while (goesOn)
        {
            bool stepped = fit.TryStep();
            Steps++;
            operations += problem.Operations;
            damping = fit.Damping;
            stall.Add(fit.Loss);
            goesOn = stepped && !IsSpent && !stall.HasStalled;
            if (!goesOn || stall.Steps % StepsBetweenChecks == 0)
            {
                network = new Network(network.Shape, fit.Weights);
                monitor.Consider(network);
                needsPoints = growth.CanAddPoints && GrowthSchedule.IsOverfitted(fit.Loss, monitor.ValidationLoss(network));
                goesOn &= monitor.MissesTolerance && !needsPoints;
            }
            Report(Math.Min(1, Math.Max(operations / Budget, 1 / monitor.ErrorRatio)), fit.Loss);
        }
        return network;
    }

    /// <summary>Between proof tests, one phase is much like the last.</summary>
    private Network? WarmStart()
    {
        if (points.Earlier.Phases is not [.., { Network: { } last }])
            return null;
        bool hasSameOutputs = last.Shape.Outputs == points.Frame.States.Length;
        return hasSameOutputs && monitor.IsGoodStart(last) ? last : null;
    }
}
