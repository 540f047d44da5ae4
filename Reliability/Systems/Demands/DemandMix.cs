namespace MssPinn.Reliability.Systems.Demands;

/// <summary>Demands with probabilities, and what they make of each level of performance. No sum here subtracts.</summary>
/// <param name="demands">In increasing order.</param>
/// <param name="weights">They sum to 1.</param>
internal sealed class DemandMix(Demand[] demands, double[] weights)
{
    public readonly Demand[] Demands = demands;
    public readonly double[] Weights = weights;

    public static DemandMix Of(Demand demand) => new([demand], [1]);

    /// <summary>A random demand, or a profile's levels with their shares of the time. Null for a plain demand.</summary>
    public static DemandMix? Of(Model model)
    {
        if (model.VaryingDemand is not { Levels: var levels, Probabilities: var probabilities })
            return null;
        double[] sorted = [.. levels], weights = [.. probabilities ?? Enumerable.Repeat(1.0 / levels.Count, levels.Count)];
        Array.Sort(sorted, weights);
        int count = 1;
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] == sorted[count - 1])
                weights[count - 1] += weights[i];
            else
                (sorted[count], weights[count++]) = (sorted[i], weights[i]);
        }
        return new(Demand.At(model, sorted[..count]), weights[..count]);
    }

    /// <summary>The probabilities that each of some increasing performances meets the demand, and that it does not.</summary>
    public (double[] Met, double[] Missed) Chances(double[] levels)
    {
        double[] met = new double[levels.Length], missed = new double[levels.Length];
        double sum = 0;
        for (int i = 0, next = 0; i < levels.Length; met[i++] = sum)
        {
            while (next < Demands.Length && Demands[next].IsMetBy(levels[i]))
                sum += Weights[next++];
        }
        sum = 0;
        for (int i = levels.Length - 1, next = Demands.Length - 1; i >= 0; missed[i--] = sum)
        {
            while (next >= 0 && !Demands[next].IsMetBy(levels[i]))
                sum += Weights[next--];
        }
        return (met, missed);
    }

    /// <summary>The mean shortfall of each of some increasing performances.</summary>
    public double[] Shortfalls(double[] levels)
    {
        var shortfalls = new double[levels.Length];
        double missed = 0, sum = 0;
        for (int i = levels.Length - 1, next = Demands.Length - 1; i >= 0; shortfalls[i--] = sum)
        {
            sum += missed == 0 ? 0 : missed * (levels[i + 1] - levels[i]);
            for (; next >= 0 && !Demands[next].IsMetBy(levels[i]); next--)
                (sum, missed) = (sum + (Weights[next] * Demands[next].Shortfall(levels[i])), missed + Weights[next]);
        }
        return shortfalls;
    }

    /// <summary>The demand whose share of the interval from 0 to 1 holds a point.</summary>
    public Demand Pick(double point)
    {
        int index = 0;
        while (index < Demands.Length - 1 && (point -= Weights[index]) >= 0)
            index++;
        return Demands[index];
    }

    public void Deconstruct(out Demand[] demands, out double[] weights) =>
        (demands, weights) = (Demands, Weights);
}
