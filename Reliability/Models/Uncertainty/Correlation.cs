using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability;

/// <summary>How two uncertain parameters go together.</summary>
/// <param name="First">The name of one.</param>
/// <param name="Second">The name of the other.</param>
/// <param name="Value">
/// The correlation of their normal scores, between −1 and 1. For lognormal parameters it is that of their logarithms.
/// </param>
public sealed record Correlation(string First, string Second, double Value)
{
    /// <summary>The correlation matrix of some parameters. Pairs that name any other are passed over.</summary>
    internal static Matrix MatrixOf(IEnumerable<Correlation> correlations, string[] names)
    {
        var matrix = new Matrix(names.Length, names.Length);
        for (int i = 0; i < names.Length; i++)
            matrix[i, i] = 1;
        foreach ((string first, string second, double value) in correlations)
        {
            if (Array.IndexOf(names, first) is >= 0 and int i && Array.IndexOf(names, second) is >= 0 and int j)
                matrix[i, j] = matrix[j, i] = value;
        }
        return matrix;
    }
}
