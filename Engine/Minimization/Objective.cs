using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Engine.Minimization;

/// <summary>A smooth function of a few numbers, with its exact gradient. A change of 1 in any should be a large one.</summary>
internal delegate ObjectiveValue Objective(double[] point);

/// <summary>A function at a point. Outside its domain the value is not finite.</summary>
internal sealed class ObjectiveValue(double[] point, double value, double[] gradient)
{
    public readonly double[] Point = point;
    public readonly double Value = value;
    public readonly double[] Gradient = gradient;

    public bool IsFinite => double.IsFinite(Value) && Array.TrueForAll(Gradient, double.IsFinite);
}

/// <summary>Where a minimisation ended.</summary>
/// <param name="At">The lowest point found.</param>
/// <param name="Curvature">An approximation of the Hessian there, good for starting another minimisation nearby.</param>
/// <param name="IsConverged">Whether nothing is left to gain. If not, it met the domain's edge or its limit of steps.</param>
internal sealed record Minimum(ObjectiveValue At, Matrix Curvature, bool IsConverged);
