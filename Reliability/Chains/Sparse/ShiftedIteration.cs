using System.Numerics;
using System.Runtime.Intrinsics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>Solves x(σI − Q) = b by preconditioned GMRES, for chains whose factors would not be sparse.</summary>
internal sealed class ShiftedIteration : IPreconditionedSystem
{
    // A restart forgets the slow modes, so cycles are as long as half a gigabyte of vectors allows.
    private const int ShortestCycle = 20;
    private const int LongestCycle = 40;
    private const int CycleStates = 1 << 24;

    // A step with all levels costs some six without them, and a solve then takes about ten.
    private const int StepsBeforeLevels = 40;

    private readonly int size;
    private readonly int[] states;
    private readonly StrongComponents classes;
    private readonly Multilevel inverse;
    private readonly Gmres gmres;
    private readonly double[] rightSide, solution, residual;
    private double[]? scaled;

    // Residuals are kept divided by |σ|, so that their squares neither overflow nor vanish in any time unit.
    private double scale;

    /// <summary>
    /// Puts the classes in their own order, so that one sweep carries probability through all that are single states.
    /// </summary>
    public ShiftedIteration(RateMatrix rates, StrongComponents classes)
        : this(classes.Group(Homeward(rates, classes)).States, classes, order => new(rates.Mapped(Places(order), order.Length)))
    {
    }

    private ShiftedIteration(int[] states, StrongComponents classes, Func<int[], Multilevel> inverseInOrder)
    {
        (this.states, this.classes, size, inverse) = (states, classes, states.Length, inverseInOrder(states));
        gmres = new Gmres(2 * size, Math.Clamp(CycleStates / size, ShortestCycle, LongestCycle), isComplex: true);
        (rightSide, solution, residual) = (new double[2 * size], new double[2 * size], new double[2 * size]);
    }

    /// <summary>Whether sweeps alone have proved too slow, so that every step now runs through coarser chains too.</summary>
    public bool HasLevels { get; private set; }

    /// <summary>Another iteration on the same matrices, for another thread.</summary>
    public ShiftedIteration Twin() => new(states, classes, _ => inverse.Twin());

    /// <summary>Iterates from zero, as far as a number of steps gets.</summary>
    /// <returns>The steps taken, and whether the residual's 1-norm met the tolerance or fell to the level of rounding.</returns>
    public (int Steps, bool Converged) Solve(
        Complex shift, Span<Complex> b, double tolerance, int maxSteps, CancellationToken cancellation)
    {
        scale = shift.Magnitude;
        Span<Vector128<double>> given = ComplexLanes.Of(b), ordered = ComplexLanes.Of(rightSide);
        for (int i = 0; i < size; i++)
            ordered[i] = given[states[i]];
        Array.Clear(solution);
        Array.Clear(residual);
        double norm = UpdateResidual(), goal = tolerance / scale;
        if (norm > goal)
            inverse.SetShift(shift);
        int steps = 0;
        while (norm > goal && steps < maxSteps)
        {
            cancellation.ThrowIfCancellationRequested();
            if (steps >= StepsBeforeLevels && !HasLevels)
            {
                inverse.AddLevels(Array.ConvertAll(states, state => classes.Of[state]), [.. Enumerable.Repeat(1.0, size)], scale);
                inverse.SetShift(shift);
                HasLevels = true;
            }

            // The 1-norm falls more slowly than the 2-norm that GMRES sees, as the residual spreads over more states.
            steps += Math.Max(1, gmres.Improve(this, residual, solution, Math.Max(0.2 * goal / norm, 1e-14)).Steps);
            goal = Math.Max(tolerance, 2e-15 * inverse.Smoother.Multiply(solution, residual)) / scale;
            norm = UpdateResidual();
        }
        return (steps, norm <= goal);
    }

    public void CopySolution(Span<Complex> x)
    {
        Span<Vector128<double>> target = ComplexLanes.Of(x), ordered = ComplexLanes.Of(solution);
        for (int i = 0; i < size; i++)
            target[states[i]] = ordered[i];
    }

    public void Apply(double[] r, double[] direction, double[] image)
    {
        if (!HasLevels)
        {
            inverse.Smoother.Apply(r, direction, image, scale);
            return;
        }
        Vectors.SetScaled(scale, r, scaled ??= new double[2 * size]);
        inverse.Apply(scaled, direction, image);
        Vectors.Scale(1 / scale, image);
    }

    private static int[] Places(int[] states)
    {
        var places = new int[states.Length];
        for (int place = 0; place < states.Length; place++)
            places[states[place]] = place;
        return places;
    }

    /// <summary>
    /// The states by falling number of transitions to the first of their class, which in a repairable system is where repairs
    /// lead. One sweep then follows a whole queue of repairs, though each takes several transitions.
    /// </summary>
    private static int[] Homeward(RateMatrix rates, StrongComponents classes)
    {
        RateMatrix inflows = rates.Transposed;
        var order = new int[rates.StateCount];
        var seen = new bool[order.Length];
        for (int home = 0, found = 0, next = 0; home < order.Length; home++)
        {
            if (!seen[home])
                seen[order[found++] = home] = true;
            for (; next < found; next++)
            {
                for (int k = inflows.RowStarts[order[next]]; k < inflows.RowStarts[order[next] + 1]; k++)
                {
                    int source = inflows.Columns[k];
                    if (!seen[source] && classes.Of[source] == classes.Of[home])
                        seen[order[found++] = source] = true;
                }
            }
        }
        Array.Reverse(order);
        return order;
    }

    /// <summary>Turns the solution's image, which is in the residual's place, into the residual.</summary>
    /// <returns>Its 1-norm.</returns>
    private double UpdateResidual()
    {
        Span<Vector128<double>> b = ComplexLanes.Of(rightSide), r = ComplexLanes.Of(residual);
        Vector128<double> norm = default, inverseScale = Vector128.Create(1 / scale);
        for (int i = 0; i < r.Length; i++)
            norm += Vector128.Abs(r[i] = (b[i] - r[i]) * inverseScale);
        return Vector128.Sum(norm);
    }
}
