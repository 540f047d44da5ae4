namespace MssPinn.Reliability.Chains.Errors;

/// <summary>
/// A bound that shrinks with the probability that it is for. Each of its lines says that at every time the states' errors
/// exceed Share times their computed probabilities by no more than Floor in all. So a set of states with the computed
/// probability p is off by at most Share·p + Floor, and the best line for p counts.
/// </summary>
internal sealed class RelativeBound((double Share, double Floor)[] lines)
{
    public readonly (double Share, double Floor)[] Lines = lines;

    /// <summary>For a probability, or its mean over time. Its complement has the same error.</summary>
    public double ErrorOf(double probability)
    {
        double smaller = Math.Max(0, Math.Min(probability, 1 - probability)), least = double.PositiveInfinity;
        foreach ((double share, double floor) in Lines)
            least = Math.Min(least, (share * smaller) + floor);
        return least;
    }

    /// <summary>One that holds wherever either does.</summary>
    public RelativeBound Or(RelativeBound other) =>
        new([.. Lines.Zip(other.Lines, (a, b) => (Math.Max(a.Share, b.Share), Math.Max(a.Floor, b.Floor)))]);

    /// <summary>For independent chains together, from ∏((1 + share)·p + excess) multiplied out. Null if one has none.</summary>
    /// <param name="chains">Their bounds, and how many copies of each there are.</param>
    /// <param name="rounding">What the product adds to any probability's error.</param>
    public static RelativeBound? OfProduct(IReadOnlyList<(RelativeBound? Bound, long Copies)> chains, double rounding)
    {
        if (chains.Count == 0 || chains.Any(chain => chain.Bound is null))
            return null;
        return new([.. Enumerable.Range(0, chains.Min(chain => chain.Bound!.Lines.Length)).Select(line =>
        {
            double growth = Math.Exp(chains.Sum(chain => chain.Copies * double.LogP1(chain.Bound!.Lines[line].Share)));
            double floors = chains.Sum(chain => chain.Copies * chain.Bound!.Lines[line].Floor);
            return growth < 2 ? (growth - 1, (growth * floors * Math.Exp(floors)) + rounding) : (1, double.PositiveInfinity);
        })]);
    }
}
