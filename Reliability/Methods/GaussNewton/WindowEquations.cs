using System.Numerics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The Galerkin equations for a window's output weights, and the step that solves them. They are set up once for a
/// generator, and serve all its windows.
/// </summary>
internal sealed class WindowEquations
{
    // Inner iterations may use half of the target, which leaves half to truncation. They must also reduce the residual well
    // beyond the digit that refinement asks of a step, or a loose solve would pass for stagnation.
    private const double TargetShare = 0.5;
    private const double LoosestReduction = 0.03;

    // The step for the mean rates only has to show the size of each state.
    private const double RoughReduction = 1e-3;

    // When rates vary, the first iteration goes far enough for small outputs to keep their digits; later ones only correct
    // it. None tries to outrun rounding, which sets in about three digits above the last.
    private const double FirstReduction = 1e-9, LaterReduction = 1e-3, TightestReduction = 1e-13;

    // With fewer transitions in a window, their roundings are far below any tolerance.
    private const double LeastStiffness = 1e6;
    private const double LargestImbalance = 256 * Roundoff.Unit;

    private readonly OutputWeights weights;
    private readonly Matrix tested;
    private readonly WindowResidual residual;
    private readonly ShiftedSystem system;
    private readonly ConstantRateStep constant;
    private readonly VaryingRateStep? varying;
    private Decoupling decoupling = null!;
    private WindowClock window;
    private double moved;
    private double? measuredUnsolved;

    /// <param name="generator">The rates.</param>
    /// <param name="weights">The unknowns, which the steps change.</param>
    /// <param name="tested">Room for the tested residual, which generators share: a row for each state.</param>
    /// <param name="cancellation">Stops an inner iteration.</param>
    public WindowEquations(Generator generator, OutputWeights weights, Matrix tested, CancellationToken cancellation)
    {
        (Generator, this.weights, this.tested) = (generator, weights, tested);
        residual = new WindowResidual(generator, weights.Parts);

        // With constant rates a shift comes again only in refinement, which seldom repays the memory for its factors.
        system = new ShiftedSystem(generator, generator.IsConstant ? 1 : HiddenLayer.Width, cancellation);
        constant = new ConstantRateStep(system, weights.Parts);
        varying = generator.IsConstant ? null : new VaryingRateStep(residual, constant, generator.StateCount);
    }

    public readonly Generator Generator;

    public bool IsDirect => system.IsDirect;

    /// <summary>Moves to a window, and sets the weights from which the steps start.</summary>
    /// <returns>The size of their tested residual.</returns>
    public double Begin(WindowClock clock, double[] start)
    {
        ClockTables tables = ClockTables.For(clock.Stretch);
        (decoupling, window, moved) = (tables.Decoupled(constant.GroupSize), clock, 0);
        residual.MoveTo(clock, tables);
        weights.Reset(start);
        double unsolved = residual.TestConstant(weights.High.Values, tested.Values);
        if (varying is null)
            return unsolved;

        // A rough step for the mean rates shows how large each state becomes, which the iteration needs for its scaling.
        system.Freeze(residual.MeanRates());
        if (constant.Solve(decoupling, window.Length, tested.Values, RoughReduction * Math.Min(unsolved, 1)))
            weights.Subtract(tested);
        return Test();
    }

    /// <summary>Removes the residual that <see cref="Test"/> last found.</summary>
    /// <param name="unsolved">Its size.</param>
    /// <param name="target">The error that the window aims for.</param>
    /// <param name="isFirst">Whether this is the window's first step.</param>
    /// <returns>False, with the weights unchanged, if an inner iteration fell short.</returns>
    public bool TryStep(double unsolved, double target, bool isFirst)
    {
        double wanted = Math.Min(TargetShare * target, LoosestReduction * unsolved);
        double reduction =
            Math.Clamp(unsolved > 0 ? wanted / unsolved : 0, TightestReduction, isFirst ? FirstReduction : LaterReduction);
        bool solved = varying?.Solve(decoupling, window.Length, weights.High, tested.Values, reduction)
            ?? constant.Solve(decoupling, window.Length, tested.Values, wanted);
        if (solved)
            weights.Subtract(tested);
        return solved;
    }

    /// <summary>Tests the residual against the features, ready for a step.</summary>
    /// <returns>The part of the residual's integral that the features could still remove.</returns>
    public double Test() => measuredUnsolved ?? residual.Test(weights.High.Values, weights.Low, tested.Values);

    /// <summary>After an inner iteration a test always follows, and costs less in the same pass.</summary>
    public WindowError Measure()
    {
        bool tests = varying is null && !IsDirect;
        WindowError error = residual.Measure(weights, moved, tests ? tested.Values : null, out double unsolved);
        measuredUnsolved = tests ? unsolved : null;
        return error;
    }

    /// <summary>
    /// A start that was rounded is out of balance with the fast transitions. The truth restores that balance at once, which no
    /// smooth network can follow, so the residual keeps a rounding for every transition. This moves the start into balance, by
    /// no more than its last few bits, and the bound counts that move in their place.
    /// </summary>
    /// <returns>Whether it did. It does not where such roundings cannot explain the error, or for a second time.</returns>
    public bool TryBalanceStart(WindowError error)
    {
        double transitions = Generator.Constant.MaxRowSum * window.Length;
        if (moved > 0 || transitions < LeastStiffness || error.Residual > LargestImbalance * transitions)
            return false;

        // A shift midway between the window's pace and the fastest rate leaves slow changes alone, and passes fast ones.
        Complex[] imbalance = residual.AtStart(weights, Generator, window);
        double shift = Math.Sqrt(transitions) / window.Length, size = 0;
        if (!system.Solve(shift, imbalance, RoughReduction * Roundoff.Unit * shift))
            return false;
        foreach (Complex part in imbalance)
            size += Math.Abs(part.Real);
        if (!(size is > 0 and <= LargestImbalance))
            return false;

        Array.Clear(tested.Values);
        for (int state = 0; state < imbalance.Length; state++)
            tested[state, 0] = imbalance[state].Real;
        weights.Subtract(tested);
        (moved, measuredUnsolved) = (size, null);
        return true;
    }
}
