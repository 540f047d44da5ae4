using System.Numerics;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>One of several systems x(σI − Q) = b that a <see cref="ShiftedSystem"/> solves side by side.</summary>
internal sealed class ShiftedProblem(int stateCount)
{
    public Complex Shift;

    /// <summary>The 1-norm of the residual that an iteration may leave.</summary>
    public double Tolerance;

    /// <summary>b before the solve, and x after it.</summary>
    public readonly Complex[] Values = new Complex[stateCount];
}
