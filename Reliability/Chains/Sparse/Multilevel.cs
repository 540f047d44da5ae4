using System.Numerics;
using System.Runtime.Intrinsics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// An approximate inverse of σI − Q. Sweeps alone settle the states that probability passes through, but not its slow drift
/// between clusters of fast transitions. Where that matters, ever smaller chains of groups carry the drift.
/// </summary>
internal sealed class Multilevel(RateMatrix rates, SymmetricGaussSeidel? sweeps = null)
{
    private Level? next;

    public readonly SymmetricGaussSeidel Smoother = sweeps ?? new(rates);

    /// <summary>Another on the same chain, for another thread. It has no levels yet.</summary>
    public Multilevel Twin() => new(rates, Smoother.Twin());

    /// <inheritdoc cref="Coarsening.TryBuild"/>
    public void AddLevels(int[] classes, double[] weights, double slowRate)
    {
        if (Coarsening.TryBuild(rates, classes, weights, slowRate) is not Coarsening groups)
            return;
        next = new Level(groups);
        next.Inverse.AddLevels(groups.Classes, groups.Weights, slowRate);
    }

    public void SetShift(Complex shift)
    {
        Smoother.SetShift(shift);
        next?.Inverse.SetShift(shift);
    }

    /// <summary>Sets z ≈ A⁻¹·r and image = A·z, by one V-cycle.</summary>
    public void Apply(double[] r, double[] z, double[] image)
    {
        Smoother.Apply(r, z, image);
        if (next is null)
            return;

        (double[] rest, double[] correction, double[] effect) = (next.Rest, next.Correction, next.Effect);
        r.CopyTo(rest, 0);
        Vectors.AddScaled(-1, image, rest);
        next.Correct();
        Smoother.Multiply(correction, effect);
        Vectors.AddScaled(1, correction, z);
        Vectors.AddScaled(1, effect, image);
        Vectors.AddScaled(-1, effect, rest);

        Smoother.Apply(rest, correction, effect);
        Vectors.AddScaled(1, correction, z);
        Vectors.AddScaled(1, effect, image);
    }

    /// <summary>The chain of groups, with vectors over its groups and over the states above it.</summary>
    private sealed class Level(Coarsening coarsening)
    {
        private readonly double[] residual = new double[2 * coarsening.Weights.Length];
        private readonly double[] solution = new double[2 * coarsening.Weights.Length];
        private readonly double[] image = new double[2 * coarsening.Weights.Length];

        public readonly Multilevel Inverse = new(coarsening.Rates);

        public readonly double[] Rest = new double[2 * coarsening.Groups.Length];

        public readonly double[] Correction = new double[2 * coarsening.Groups.Length];

        public readonly double[] Effect = new double[2 * coarsening.Groups.Length];

        /// <summary>Solves for each group's part of <see cref="Rest"/>, and shares that out as the correction.</summary>
        public void Correct()
        {
            (int[] groups, double[] shares) = (coarsening.Groups, coarsening.Shares);
            Span<Vector128<double>> rest = ComplexLanes.Of(Rest), correction = ComplexLanes.Of(Correction);
            Span<Vector128<double>> gathered = ComplexLanes.Of(residual), solved = ComplexLanes.Of(solution);
            gathered.Clear();
            for (int i = 0; i < groups.Length; i++)
                gathered[groups[i]] += rest[i];
            Inverse.Apply(residual, solution, image);
            for (int i = 0; i < groups.Length; i++)
                correction[i] = solved[groups[i]] * shares[i];
        }
    }
}
