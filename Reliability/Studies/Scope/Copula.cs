using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Studies.Scope;

/// <summary>
/// A Gaussian copula: the correlated parameters have normal scores, which are jointly normal. Each parameter keeps its own
/// distribution, since its score only says at which quantile it lies.
/// </summary>
internal sealed class Copula
{
    // The normal quantile is accurate this far out, which is well beyond any box.
    private const double LeastShare = 1e-7;

    private readonly ParameterRange[] box;
    private readonly Matrix correlation, factor;

    private Copula(ParameterRange[] box, Correlation[] pairs)
    {
        this.box = box;
        Pairs = pairs;
        HashSet<string> named = [.. pairs.SelectMany(pair => (string[])[pair.First, pair.Second])];
        Members = [.. Enumerable.Range(0, box.Length).Where(i => named.Contains(box[i].Name))];
        correlation = Correlation.MatrixOf(pairs, Array.ConvertAll(Members, i => box[i].Name));

        // The model's whole matrix is positive definite, and so is any part of it.
        factor = correlation.Copy();
        _ = Cholesky.TryFactor(factor);
    }

    public readonly IReadOnlyList<Correlation> Pairs;

    /// <summary>The places in the box of the parameters that have a correlation. Scores are in this order.</summary>
    public readonly int[] Members;

    /// <returns>Null if the parameters of the box are independent.</returns>
    public static Copula? Of(ParameterRange[] box, IEnumerable<Correlation> correlations)
    {
        HashSet<string> names = [.. box.Select(range => range.Name)];
        Correlation[] pairs = [.. correlations.Where(p => p.Value != 0 && names.Contains(p.First) && names.Contains(p.Second))];
        return pairs.Length == 0 ? null : new(box, pairs);
    }

    /// <summary>Correlated scores, from an independent uniform share for each parameter of the box.</summary>
    public void Draw(ReadOnlySpan<double> shares, Span<double> scores)
    {
        var independent = new double[Members.Length];
        for (int i = 0; i < Members.Length; i++)
        {
            independent[i] = StandardNormal.Quantile(Math.Clamp(shares[Members[i]], LeastShare, 1 - LeastShare));
            scores[i] = Vectors.Dot(factor.Row(i), independent);
        }
    }

    /// <summary>Sets the correlated parameters in a row of the box's values.</summary>
    public void Place(ReadOnlySpan<double> scores, Span<double> values)
    {
        for (int i = 0; i < Members.Length; i++)
            values[Members[i]] = box[Members[i]].Quantile(Math.Clamp(StandardNormal.Below(scores[i]), 0, 1));
    }

    /// <summary>Gives one member the score that it has in another draw, and moves the rest as that leads them to.</summary>
    public void Lead(int member, Span<double> scores, ReadOnlySpan<double> other)
    {
        double change = other[member] - scores[member];
        for (int i = 0; i < scores.Length; i++)
            scores[i] += correlation[member, i] * change;
    }

    /// <summary>Takes from another draw only that part of one member's score which the rest leave open.</summary>
    public void Redraw(int member, Span<double> scores, ReadOnlySpan<double> other)
    {
        // That part is the member's row of the inverse matrix times the scores, over the row's own entry.
        var row = new double[scores.Length];
        row[member] = 1;
        Cholesky.SolveLower(factor, row);
        Cholesky.SolveUpper(factor, row);
        scores[member] += (Vectors.Dot(row, other) - Vectors.Dot(row, scores)) / row[member];
    }
}
