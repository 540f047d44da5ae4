using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>A transition whose rate is a weight times the rate of one of a generator's varying terms.</summary>
internal readonly struct VaryingTransition(int from, int to, int term, double weight)
{
    public readonly int From = from;
    public readonly int To = to;
    public readonly int Term = term;
    public readonly double Weight = weight;

    public void Deconstruct(out int from, out int to, out int term, out double weight) =>
        (from, to, term, weight) = (From, To, Term, Weight);
}

/// <summary>Q(t) between two jumps of the rates: a constant matrix plus terms whose rates are single formulas in time.</summary>
internal sealed class Generator(RateMatrix constant, IReadOnlyList<RateTerm> varying)
{
    private RateMatrix? pattern;
    private VaryingTransition[]? varyingTransitions;

    public RateMatrix Constant => constant;

    public IReadOnlyList<RateTerm> Varying => varying;

    public int StateCount => constant.StateCount;

    public bool IsConstant => varying.Count == 0;

    /// <summary>Has an entry for every transition of any term.</summary>
    public RateMatrix Pattern => pattern ??= IsConstant
        ? constant
        : RateMatrix.Sum(StateCount, [(1, constant), .. varying.Select(term => (1.0, term.Weights))]);

    /// <summary>The entries of all varying terms in one list, since a model may have as many terms as transitions.</summary>
    public VaryingTransition[] VaryingTransitions => varyingTransitions ??= ListVaryingTransitions();

    /// <summary>Q with the given value for the rate of each varying term, in the layout of <see cref="Pattern"/>.</summary>
    public RateMatrix Frozen(ReadOnlySpan<double> termRates)
    {
        var values = new double[Pattern.EntryCount];
        for (int from = 0; from < StateCount; from++)
        {
            for (int k = constant.RowStarts[from]; k < constant.RowStarts[from + 1]; k++)
                values[Pattern.IndexOf(from, constant.Columns[k])] = constant.Values[k];
        }
        foreach ((int from, int to, int term, double weight) in VaryingTransitions)
            values[Pattern.IndexOf(from, to)] += termRates[term] * weight;
        return new(Pattern.RowStarts, Pattern.Columns, values);
    }

    /// <summary>Sets the derivative to p · Q(t).</summary>
    public void Flow(Instant time, ReadOnlySpan<double> p, Span<double> derivative)
    {
        derivative.Clear();
        constant.AddFlow(1, p, derivative);
        foreach (RateTerm term in varying)
            term.Weights.AddFlow(time.ValueOf(term.Rate), p, derivative);
    }

    /// <summary>At least the largest exit rate at a time.</summary>
    public double ExitRateBound(Instant time)
    {
        double bound = constant.MaxRowSum;
        foreach (RateTerm term in varying)
            bound += time.ValueOf(term.Rate) * term.Weights.MaxRowSum;
        return bound;
    }

    private VaryingTransition[] ListVaryingTransitions()
    {
        var list = new List<VaryingTransition>();
        for (int term = 0; term < varying.Count; term++)
        {
            RateMatrix weights = varying[term].Weights;
            for (int from = 0; from < StateCount; from++)
            {
                for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                    list.Add(new(from, weights.Columns[k], term, weights.Values[k]));
            }
        }
        return [.. list];
    }
}
