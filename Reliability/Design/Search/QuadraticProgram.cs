using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Design.Search;

/// <summary>Requires that Normal · step ≤ Slack.</summary>
internal readonly struct HalfSpace(double[] normal, double slack)
{
    public readonly double[] Normal = normal;
    public readonly double Slack = slack;
}

/// <summary>
/// Minimises g·d + d·H·d/2 within half-spaces, by the dual active-set method of Goldfarb and Idnani (1983). With a handful of
/// variables, its factors are made afresh at each step.
/// </summary>
internal static class QuadraticProgram
{
    // The squared sine below which a normal counts as lying in the span of the active ones.
    private const double Dependent = 1e-14;

    // A half-space is met to this share of the unconstrained step, which is the rounding of the sums.
    private const double Rounding = 1e-14;

    // Each half-space enters about once; only rounding could make the method cycle.
    private const int MostVisits = 8;

    /// <param name="factor">The Cholesky factor of H.</param>
    /// <param name="gradient">g.</param>
    /// <param name="limits">The half-spaces.</param>
    /// <returns>The step and each half-space's multiplier, or null if they have no point in common.</returns>
    public static (double[] Step, double[] Multipliers)? Solve(Matrix factor, double[] gradient, IReadOnlyList<HalfSpace> limits)
    {
        // In these coordinates H is the identity, and the problem is to project a point.
        double[] step = Whiten(factor, Array.ConvertAll(gradient, slope => -slope));
        double[][] normals = [.. limits.Select(limit => Whiten(factor, limit.Normal))];
        double[] multipliers = new double[limits.Count];
        double tolerance = Rounding * Vectors.Norm(step);
        List<int> active = [];

        for (int visit = 0; visit < MostVisits * limits.Count; visit++)
        {
            int worst = Enumerable.Range(0, limits.Count).Except(active)
                .Where(i => Excess(i) > tolerance * Vectors.Norm(normals[i]))
                .OrderByDescending(i => Excess(i) / Vectors.Norm(normals[i])).FirstOrDefault(-1);
            if (worst < 0)
            {
                Cholesky.SolveUpper(factor, step);
                return (step, multipliers);
            }
            if (!TryEnter(worst))
                break;
        }
        return null;

        double Excess(int i) => Vectors.Dot(normals[i], step) - limits[i].Slack;

        // Raises one multiplier until its half-space is met, and releases those whose own multipliers reach zero on the way.
        bool TryEnter(int entering)
        {
            while (Split(normals[entering], active.ConvertAll(i => normals[i])) is var (shares, rest))
            {
                double squared = Vectors.Dot(rest, rest);
                bool canMove = squared > Dependent * Vectors.Dot(normals[entering], normals[entering]);
                (double rise, int leaving) = (canMove ? Excess(entering) / squared : double.PositiveInfinity, -1);
                for (int k = 0; k < active.Count; k++)
                {
                    if (shares[k] > 0 && multipliers[active[k]] / shares[k] < rise)
                        (rise, leaving) = (multipliers[active[k]] / shares[k], k);
                }
                if (!double.IsFinite(rise))
                    return false;

                Vectors.AddScaled(-rise, rest, step);
                multipliers[entering] += rise;
                for (int k = 0; k < active.Count; k++)
                    multipliers[active[k]] = k == leaving ? 0 : multipliers[active[k]] - (rise * shares[k]);
                if (leaving < 0)
                {
                    active.Add(entering);
                    return true;
                }
                active.RemoveAt(leaving);
            }
            return false;
        }
    }

    /// <summary>A vector as a combination of some others, and a rest at right angles to them.</summary>
    private static (double[] Shares, double[] Remainder)? Split(double[] vector, List<double[]> basis)
    {
        var gram = new Matrix(basis.Count, basis.Count);
        for (int i = 0; i < basis.Count; i++)
        {
            for (int j = 0; j <= i; j++)
                gram[i, j] = Vectors.Dot(basis[i], basis[j]);
        }
        if (!Cholesky.TryFactor(gram))
            return null;

        double[] shares = [.. basis.Select(member => Vectors.Dot(member, vector))], rest = [.. vector];
        Cholesky.SolveLower(gram, shares);
        Cholesky.SolveUpper(gram, shares);
        for (int i = 0; i < basis.Count; i++)
            Vectors.AddScaled(-shares[i], basis[i], rest);
        return (shares, rest);
    }

    private static double[] Whiten(Matrix factor, double[] vector)
    {
        double[] whitened = [.. vector];
        Cholesky.SolveLower(factor, whitened);
        return whitened;
    }
}
