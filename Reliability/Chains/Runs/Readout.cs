namespace MssPinn.Reliability.Chains.Runs;

/// <summary>
/// The weighted sums of state probabilities that a caller wants over time. A method keeps only these, which is what lets
/// the solution of a large chain fit in memory.
/// </summary>
internal sealed class Readout
{
    private readonly List<(int[] States, double[] Weights)> outputs = [];

    public int Count => outputs.Count;

    /// <summary>
    /// The outputs whose digits matter however small they are, such as unavailability. If there are none, all do.
    /// </summary>
    public readonly List<int> Critical = [];

    public (int[] States, double[] Weights) this[int output] => outputs[output];

    /// <summary>A readout whose first outputs are the states' own probabilities.</summary>
    public static Readout OfStates(int stateCount)
    {
        var readout = new Readout();
        double[] one = [1];
        for (int state = 0; state < stateCount; state++)
            readout.Add([state], one);
        return readout;
    }

    /// <returns>The index of the new output.</returns>
    public int Add(int[] states, double[] weights)
    {
        outputs.Add((states, weights));
        return outputs.Count - 1;
    }

    /// <summary>Adds an output with a weight for every state.</summary>
    /// <returns>Its index.</returns>
    public int Add(ReadOnlySpan<double> weights)
    {
        var states = new List<int>();
        var nonzero = new List<double>();
        for (int state = 0; state < weights.Length; state++)
        {
            if (weights[state] == 0)
                continue;
            states.Add(state);
            nonzero.Add(weights[state]);
        }
        return Add([.. states], [.. nonzero]);
    }

    /// <summary>The same outputs over the states that have a place, and under that number.</summary>
    public Readout Restricted(int[] places)
    {
        var restricted = new Readout();
        foreach ((int[] states, double[] weights) in outputs)
        {
            (int[] keptStates, double[] keptWeights, int count) = (new int[states.Length], new double[states.Length], 0);
            for (int k = 0; k < states.Length; k++)
            {
                if (places[states[k]] >= 0)
                    (keptStates[count], keptWeights[count++]) = (places[states[k]], weights[k]);
            }
            restricted.Add(keptStates[..count], keptWeights[..count]);
        }
        return restricted;
    }

    public bool HasSameOutputs(Readout other) => Count == other.Count && Critical.SequenceEqual(other.Critical)
        && outputs.Zip(other.outputs, (a, b) => a.States.SequenceEqual(b.States) && a.Weights.SequenceEqual(b.Weights))
            .All(isSame => isSame);

    public void Apply(ReadOnlySpan<double> p, Span<double> result)
    {
        for (int output = 0; output < outputs.Count; output++)
        {
            (int[] states, double[] weights) = outputs[output];
            double sum = 0;
            for (int k = 0; k < states.Length; k++)
                sum += weights[k] * p[states[k]];
            result[output] = sum;
        }
    }
}
