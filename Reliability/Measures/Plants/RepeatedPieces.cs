using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>
/// Spares an integral the pieces on which every component goes the way that it went on an earlier one, as in each cycle of
/// perfect proof tests. It changes no bit. For one thread.
/// </summary>
internal sealed class RepeatedPieces(Trajectory[] trajectories)
{
    // A few megabytes, with what an entry costs besides its numbers.
    private const int MostNumbers = 500_000, NumbersPerEntry = 24;

    // Past the last node of the quadrature, and yet clear of the rounding at the piece's end.
    private const double LateInPiece = 0.999;

    private readonly Dictionary<double[], double[]> known = new(new SameNumbers());

    /// <summary>Whether there are events to bring the probabilities back, and the integrand depends on nothing else.</summary>
    public static bool Suits(Plant plant) => plant.Profile is null && plant.Chains.Exists(chain => chain.Events.Count > 0)
        && plant.Chains.TrueForAll(chain => !chain.IsSemiMarkov && chain.Terms.All(term => term.Rate.IsConstant));

    public PieceRule Around(PieceRule rule) => (origin, start, end, integrals, errors) =>
    {
        double[]? key = KeyOf(origin, start, end);
        if (key is not null && known.TryGetValue(key, out double[]? earlier))
        {
            earlier.AsSpan(0, integrals.Length).CopyTo(integrals);
            earlier.AsSpan(integrals.Length).CopyTo(errors);
            return;
        }
        rule(origin, start, end, integrals, errors);
        if (key is not null && (long)known.Count * (key.Length + 2 * integrals.Length + NumbersPerEntry) < MostNumbers)
            known[key] = [.. integrals, .. errors];
    };

    private double[]? KeyOf(double origin, double start, double end)
    {
        List<double> key = new(2 + 3 * trajectories.Length) { start, end };
        foreach (Trajectory trajectory in trajectories)
        {
            if (trajectory.CourseAt(new(origin, start + LateInPiece * (end - start))) is not var (first, age, until))
                return null;
            key.AddRange(first, age, until);
        }
        return [.. key];
    }

    private sealed class SameNumbers : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] numbers)
        {
            var hash = default(HashCode);
            foreach (double number in numbers)
                hash.Add(number.GetHashCode());
            return hash.ToHashCode();
        }
    }
}
