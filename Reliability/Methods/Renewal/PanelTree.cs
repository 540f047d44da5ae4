using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// One or more distributions over a stretch of time: a tree whose leaves are smooth densities or point masses. Every node has a
/// quadrature rule that stands for all below it against any polynomial of a <see cref="Panel"/>'s degree. So a long history, or a
/// singular density, costs one rule wherever the other side of a convolution is smooth.
/// </summary>
internal sealed class PanelTree
{
    private PanelTree(Instant start, Instant end, Matrix rules) =>
        (Start, End, Length, Rules) = (start, end, end.Since(start), rules);

    public readonly Instant Start;

    public readonly Instant End;

    public double Length { get; }

    /// <summary>A row of masses at the nodes for each distribution.</summary>
    public readonly Matrix Rules;

    /// <summary>For a leaf that is no point mass, a row for each density.</summary>
    public Matrix? Series { get; private init; }

    public PanelTree? Earlier { get; private init; }

    public PanelTree? Later { get; private init; }

    public bool IsLeaf => Earlier is null;

    /// <summary>A factor on all that it holds, so that thinning a whole history takes one multiplication.</summary>
    public double Scale = 1;

    public static PanelTree PointMass(Instant time, double mass) => new(time, time, new Matrix(1, Panel.Size) { [0, 0] = mass });

    /// <summary>A leaf, from a row of values at the nodes for each density.</summary>
    public static PanelTree Density(Instant start, Instant end, Matrix values)
    {
        var leaf = new PanelTree(start, end, values.Copy()) { Series = values * Panel.ToSeries };
        for (int i = 0; i < values.Values.Length; i++)
            leaf.Rules.Values[i] *= leaf.Length * Panel.Weights[i % Panel.Size];
        return leaf;
    }

    public static PanelTree? Join(PanelTree? earlier, PanelTree? later)
    {
        if (earlier is null || later is null)
            return earlier ?? later;
        var tree = new PanelTree(earlier.Start, later.End, new Matrix(earlier.Rules.Rows, Panel.Size))
        {
            Earlier = earlier,
            Later = later,
        };
        Span<double> moments = stackalloc double[Panel.Size], masses = stackalloc double[Panel.Size];
        for (int row = 0; row < tree.Rules.Rows; row++)
        {
            moments.Clear();
            foreach (PanelTree part in (ReadOnlySpan<PanelTree>)[earlier, later])
            {
                part.Rules.Row(row).CopyTo(masses);
                Vectors.Scale(part.Scale, masses);
                Panel.AddMoments(masses, part.Start.Since(tree.Start) / tree.Length, part.Length / tree.Length, moments);
            }
            Panel.ToRule.MultiplyRows(moments, tree.Rules.Row(row));
        }
        return tree;
    }
}
