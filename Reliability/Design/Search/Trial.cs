namespace MssPinn.Reliability.Design.Search;

/// <summary>A point that was tried, and what was found there.</summary>
/// <param name="point">A value for each axis.</param>
/// <param name="quantities">
/// The objective, which is to be made small, and then each constraint's excess, which must not be positive. Null where the
/// point could not be solved.
/// </param>
internal sealed class Trial(double[] point, double[]? quantities)
{
    /// <summary>
    /// Deb's (2000) rules, which need no penalty weight: feasible points by their objective, then the others by their violation.
    /// </summary>
    public static readonly Comparer<Trial> BestFirst =
        Comparer<Trial>.Create((a, b) => a.Standing != b.Standing ? a.Standing - b.Standing : a.Merit.CompareTo(b.Merit));

    public double[] Point => point;

    public double[] Quantities => quantities ?? [];

    public bool IsSolved => quantities is not null;

    public readonly bool IsFeasible = quantities is not null && quantities.Skip(1).All(excess => excess <= 0);

    public double Objective => Quantities[0];

    /// <summary>What ranks it among points of its own standing.</summary>
    public double Merit => IsFeasible ? Objective : Violation(Quantities);

    private int Standing => IsFeasible ? 0 : IsSolved ? 1 : 2;

    /// <summary>The sum of the squared excesses, which is smooth where constraints conflict.</summary>
    public static double Violation(double[] quantities)
    {
        double sum = 0;
        for (int i = 1; i < quantities.Length; i++)
            sum += quantities[i] > 0 ? quantities[i] * quantities[i] : 0;
        return sum;
    }

    /// <summary>The earlier of equals wins, so that a search does not drift.</summary>
    public static Trial BestOf(params IEnumerable<Trial> trials) => trials.Aggregate((a, b) => b.Beats(a) ? b : a);

    public bool Beats(Trial other) => BestFirst.Compare(this, other) < 0;

    /// <summary>Whether it is better than another, or worse by no more than a margin of merit.</summary>
    public bool IsAsGoodAs(Trial other, double margin) =>
        !other.Beats(this) || (Standing == other.Standing && Merit - other.Merit <= margin);

    /// <summary>Its point with one value changed.</summary>
    public double[] With(int axis, double value)
    {
        double[] moved = [.. point];
        moved[axis] = value;
        return moved;
    }
}
