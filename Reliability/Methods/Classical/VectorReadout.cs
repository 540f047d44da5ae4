using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>
/// A readout for use after every product, where summing its long outputs state by state would cost more than the product.
/// </summary>
internal sealed class VectorReadout
{
    // A vectorised dot product passes over about this many zeros in the time of one indexed term.
    private const int ZerosPerTerm = 12;

    private readonly Readout sparse = new();
    private readonly List<(int Output, double[] Weights)> dense = [];
    private readonly Matrix sumsOfParts;

    public VectorReadout(Readout readout, StateParts parts)
    {
        int stateCount = parts.StateCount;
        for (int output = 0; output < readout.Count; output++)
        {
            (int[] states, double[] weights) = readout[output];
            if (states.Length <= Math.Max(ZerosPerTerm, stateCount / ZerosPerTerm))
            {
                sparse.Add(states, weights);
                continue;
            }
            sparse.Add([], []);
            dense.Add((output, new double[stateCount]));
            for (int k = 0; k < states.Length; k++)
                dense[^1].Weights[states[k]] += weights[k];
        }
        sumsOfParts = new(dense.Count, parts.Count);
    }

    /// <summary>Takes one part's share of the long outputs.</summary>
    public void Sum(double[] p, StatePart part)
    {
        for (int i = 0; i < dense.Count; i++)
            sumsOfParts[i, part.Index] = Vectors.Dot(p.AsSpan(part.First..part.End), dense[i].Weights.AsSpan(part.First));
    }

    /// <summary>Gives the outputs, once every part is summed.</summary>
    public void Complete(double[] p, Span<double> result)
    {
        sparse.Apply(p, result);
        for (int i = 0; i < dense.Count; i++)
        {
            foreach (double sum in sumsOfParts.Row(i))
                result[dense[i].Output] += sum;
        }
    }
}
