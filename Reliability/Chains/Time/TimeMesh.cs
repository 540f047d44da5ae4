using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>The one rule for times that fall on a boundary: results there are those just before it.</summary>
internal static class TimeMesh
{
    // A computed time such as 3 * 0.1 misses the boundary that it means by a few roundings, and a period's multiples are
    // rounded to 15 digits.
    private const double SameInstant = 6e-15;

    /// <summary>A time within the piece that a given one means, though that may miss the piece's end by a rounding.</summary>
    public static double JustBefore(double time) => time * (1 - SameInstant);

    /// <summary>How far two computed times near this one can differ and still mean the same instant.</summary>
    public static double Resolution(double time) => 1.5 * SameInstant * time;

    /// <summary>Whether one time lies before another by more than rounding.</summary>
    public static bool Precedes(double time, double other) => time < other * (1 - SameInstant);

    /// <summary>The index i of the piece (mesh[i], mesh[i + 1]] that holds a time; the first or last for one outside.</summary>
    public static int PieceAt(IReadOnlyList<double> mesh, double time)
    {
        var search = new Bisection(mesh.Count - 2);
        while (search.IsOpen)
            search.Narrow(Precedes(mesh[search.Middle + 1], time));
        return search.Passed;
    }

    /// <summary>
    /// The same among instants. Only a plain time can miss a boundary by a rounding; any other is taken exactly.
    /// </summary>
    public static int PieceAt(IReadOnlyList<Instant> mesh, Instant instant)
    {
        int piece = ExactPieceAt(mesh, instant);
        while (piece > 0 && instant.Elapsed == 0 && !Precedes(mesh[piece].Origin, instant.Origin))
            piece = Math.Min(piece - 1, ExactPieceAt(mesh, mesh[piece].Origin));
        return piece;
    }

    /// <summary>The ends of the pieces of two meshes, each counted from the last boundary of either.</summary>
    public static List<Instant> Union(IEnumerable<Instant> first, IEnumerable<Instant> second)
    {
        List<Instant> union = [0];
        foreach (Instant end in first.Concat(second).OrderBy(end => (end.Time, end.Origin, end.Elapsed)))
        {
            Instant next = end.Elapsed == 0 ? end : new(union[^1].Origin, end.Since(union[^1].Origin));
            if (next.Since(union[^1]) > 0)
                union.Add(next);
        }
        return union;
    }

    /// <summary>The same with no allowance for rounding.</summary>
    public static int ExactPieceAt(IReadOnlyList<Instant> mesh, Instant instant)
    {
        // An array is read directly, since calls through the interface would be most of the search.
        var array = mesh as Instant[];
        var search = new Bisection(mesh.Count - 2);
        while (search.IsOpen)
            search.Narrow(instant.Since(array is null ? mesh[search.Middle + 1] : array[search.Middle + 1]) > 0);
        return search.Passed;
    }
}
