using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// (I − h·Q)⁻¹, the matrix of one implicit Euler step, whose rows are distributions. The networks of a solve and of a study
/// both take their scales and the preconditioner of their residual from it.
/// </summary>
internal static class Resolvent
{
    /// <param name="stateCount">The order of the matrix.</param>
    /// <param name="terms">h·Q, as a sum of matrices with a factor for each.</param>
    public static Matrix Of(int stateCount, IEnumerable<(double Factor, RateMatrix Weights)> terms)
    {
        var rates = new Matrix(stateCount, stateCount);
        foreach ((double factor, RateMatrix weights) in terms)
        {
            for (int from = 0; from < stateCount; from++)
            {
                for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                    rates[from, weights.Columns[k]] += factor * weights.Values[k];
            }
        }
        return Invert(rates);
    }

    /// <param name="generator">Q.</param>
    /// <param name="steps">The times at which Q is taken, each with its part of h.</param>
    public static Matrix Of(Generator generator, params (Instant Time, double Length)[] steps) => Of(generator.StateCount,
    [
        (steps.Sum(step => step.Length), generator.Constant),
        .. generator.Varying.Select(term => (steps.Sum(step => step.Length * step.Time.ValueOf(term.Rate)), term.Weights)),
    ]);

    /// <summary>Eliminates one state after another with no subtraction, so that rare states keep their digits.</summary>
    private static Matrix Invert(Matrix rates)
    {
        int n = rates.Rows;
        var inverse = Matrix.Identity(n);
        for (int state = 0; state < n; state++)
        {
            // Each row says: x = (its share of the identity + Σ rate·x of the states not yet eliminated) / their total.
            double total = 0;
            rates[state, state] = 0;
            for (int j = 0; j < n; j++)
                total += rates[state, j] + inverse[state, j];
            Vectors.Scale(1 / total, rates.Row(state));
            Vectors.Scale(1 / total, inverse.Row(state));
            for (int other = 0; other < n; other++)
            {
                double rate = rates[other, state];
                if (rate == 0)
                    continue;
                rates[other, state] = 0;
                Vectors.AddScaled(rate, rates.Row(state), rates.Row(other));
                Vectors.AddScaled(rate, inverse.Row(state), inverse.Row(other));
            }
        }
        return inverse;
    }
}
