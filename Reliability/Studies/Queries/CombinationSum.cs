using System.Numerics;
using System.Numerics.Tensors;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Studies.Queries;

/// <summary>A weighted sum over every combination of a small plant's states, in all the lanes of a tile at once.</summary>
internal sealed class CombinationSum<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ChainCursor<T>[] copies;
    private readonly Rows<T> sums;

    /// <param name="plant">The plant.</param>
    /// <param name="cursors">One for each of its chains.</param>
    public CombinationSum(Plant plant, ChainCursor<T>[] cursors)
    {
        copies = [.. plant.Model.Components.SelectMany(
            (component, i) => Enumerable.Repeat(cursors[plant.Units[plant.UnitOf[i]].Chain], component.Count))];
        sums = new Rows<T>(copies.Length);
    }

    /// <returns>A number for each lane, good until the next call.</returns>
    public Span<T> Of(ReadOnlySpan<double> weights, double time)
    {
        sums.Width = copies[0].Inputs.Width;
        return From(0, weights, time);
    }

    /// <summary>The sum over one copy and those after it, given the states of those before.</summary>
    private Span<T> From(int copy, ReadOnlySpan<double> weights, double time)
    {
        Rows<T> p = copies[copy].At(time);
        Span<T> sum = sums[copy];
        sum.Clear();
        for (int state = 0, length = weights.Length / p.Count; state < p.Count; state++)
        {
            // Where the later copies make no difference, their probabilities sum to 1.
            ReadOnlySpan<double> own = weights.Slice(state * length, length);
            if (own.ContainsAnyExcept(own[0]))
                TensorPrimitives.MultiplyAdd(p[state], From(copy + 1, own, time), sum, sum);
            else if (own[0] != 0)
                TensorPrimitives.MultiplyAdd(p[state], T.CreateTruncating(own[0]), sum, sum);
        }
        return sum;
    }
}
