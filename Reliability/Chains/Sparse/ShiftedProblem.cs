using System.Numerics;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>One of several systems x(σI − Q) = b that a <see cref="ShiftedSystem"/> solves side by side.</summary>
internal sealed class ShiftedProblem(int stateCount)
{
    public Complex Shift { get; set; }

    /// <summary>The 1-norm of the residual that an iteration may leave.</summary>
    public double Tolerance { get; set; }

    /// <summary>b before the solve, and x after it.</summary>
    public Complex[] Values { get; } = new Complex[stateCount];
}
