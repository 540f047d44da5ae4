using System.Numerics.Tensors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.Integrals;

/// <summary>Sets several quantities at a time, under a random demand. Each is a mean over its levels.</summary>
internal delegate void DemandIntegrand(Instant time, DemandMix demand, Span<double> values);

/// <summary>How to count the failures that a rising demand causes.</summary>
/// <param name="quantity">The integral that they are added to.</param>
/// <param name="down">Unavailability at a time, under a demand.</param>
/// <param name="exempt">The steps that start with an event, and are counted with it.</param>
internal sealed class StepFailures(int quantity, Func<Instant, DemandMix, double> down, Dictionary<int, double> exempt)
{
    public readonly int Quantity = quantity;
    public readonly Func<Instant, DemandMix, double> Down = down;
    public readonly Dictionary<int, double> Exempt = exempt;
}

/// <summary>
/// Integrates under a profile, by product integration. The system changes smoothly while the demand jumps, so only the system is
/// replaced by a polynomial in time, through a piece's Gauss points. Each point then stands for all the steps, weighted by the
/// integrals of its Lagrange polynomial over them, and thousands of steps take no more evaluations than a few.
/// </summary>
internal sealed class ProfileRule(DemandProfile profile, DemandIntegrand integrand, StepFailures? failures = null)
{
    private const int Points = 16;

    // So few steps take fewer evaluations one by one.
    private const int FewSteps = 4;

    // After a fixed delay that ends at an origin, and before anything else.
    private const double Immediately = 1e-300;

    private static readonly (double[] Nodes, double[] Weights) Gauss = GaussLegendre.Rule(Points);

    // A row for each point: the coefficients of its Lagrange polynomial in those of Legendre.
    private static readonly double[][] Lagrange =
    [
        .. Gauss.Nodes.Zip(Gauss.Weights, (x, w) =>
            Legendre(x, new double[Points]).Select((p, j) => (j + 0.5) * w * p).ToArray()),
    ];

    /// <inheritdoc cref="PieceRule"/>
    /// <remarks>A change of demand at the piece's start belongs to it, and one at its end does not.</remarks>
    public void Integrate(double origin, double start, double end, Span<double> sums, Span<double> errors)
    {
        var piece = new Piece(origin, start, end, profile.StepAt(new(origin, start)), profile.StepAt(new(origin, end)));
        if (piece.Last - piece.First < FewSteps)
            StepByStep(piece, sums, errors);
        else
            AllAtOnce(piece, sums, errors);
    }

    private static double[] Legendre(double x, double[] values)
    {
        (values[0], values[1]) = (1, x);
        for (int j = 2; j < values.Length; j++)
            values[j] = ((((2 * j) - 1) * x * values[j - 1]) - ((j - 1) * values[j - 2])) / j;
        return values;
    }

    /// <summary>Weights of either sign as the difference of two random demands, each with its total.</summary>
    private static IEnumerable<(double Total, DemandMix Mix)> Parts(Demand[] demands, double[] weights)
    {
        foreach (int sign in (int[])[1, -1])
        {
            var part = new double[weights.Length];
            TensorPrimitives.Multiply(weights, sign, part);
            TensorPrimitives.Max(part, 0, part);
            double total = TensorPrimitives.Sum<double>(part);
            TensorPrimitives.Divide(part, total, part);
            if (total > 0)
                yield return (sign * total, new(demands, part));
        }
    }

    private static double[] WeightsAt(int point, Matrix moments)
    {
        var weights = new double[moments.Rows];
        for (int level = 0; level < weights.Length; level++)
            weights[level] = TensorPrimitives.Dot<double>(moments.Row(level), Lagrange[point]);
        return weights;
    }

    private double StartWithin(Piece piece, int step) => step > piece.Last ? piece.End
        : step == piece.First || !TimeMesh.Precedes(piece.Origin, profile.StartOf(step)) ? piece.Start
        : Math.Clamp(profile.StartOf(step) - piece.Origin, piece.Start, piece.End);

    private bool MayFail(Piece piece, int step) => failures is not null && step > piece.First
        && profile.RankOf(step) > profile.RankOf(step - 1) && !failures.Exempt.ContainsKey(step);

    private void StepByStep(Piece piece, Span<double> sums, Span<double> errors)
    {
        for (int step = piece.First; step <= piece.Last; step++)
        {
            var demand = DemandMix.Of(profile[step]);
            (double start, double end) = (StartWithin(piece, step), StartWithin(piece, step + 1));
            if (end > start)
                TimeIntegral.Kronrod((time, values) => integrand(time, demand, values), piece.Origin, start, end, sums, errors);
            if (!MayFail(piece, step))
                continue;
            var change = new Instant(piece.Origin, Math.Max(start, Immediately));
            sums[failures!.Quantity] += failures.Down(change, demand) - failures.Down(change, DemandMix.Of(profile[step - 1]));
        }
    }

    private void AllAtOnce(Piece piece, Span<double> sums, Span<double> errors)
    {
        (Demand[] demands, Matrix held, Matrix risen) = Moments(piece);
        var mean = new DemandMix(demands, [.. Enumerable.Range(0, demands.Length).Select(level => held[level, 0] / 2)]);
        double half = (piece.End - piece.Start) / 2;
        double[] values = new double[sums.Length], odd = new double[sums.Length], even = new double[sums.Length];
        for (int point = 0; point < Points; point++)
        {
            var time = new Instant(piece.Origin, piece.Start + (half * (1 + Gauss.Nodes[point])));
            foreach ((double total, DemandMix mix) in Parts(demands, WeightsAt(point, held)))
            {
                integrand(time, mix, values);
                TensorPrimitives.MultiplyAdd(values, half * total, sums, sums);
            }
            foreach ((double total, DemandMix mix) in failures is null ? [] : Parts(demands, WeightsAt(point, risen)))
                sums[failures!.Quantity] += total * failures.Down(time, mix);

            // The polynomial's last two coefficients, under the piece's mean demand, tell what it misses.
            integrand(time, mean, values);
            TensorPrimitives.MultiplyAdd(values, Lagrange[point][^1], odd, odd);
            TensorPrimitives.MultiplyAdd(values, Lagrange[point][^2], even, even);
        }
        for (int i = 0; i < errors.Length; i++)
            errors[i] += half * (Math.Abs(odd[i]) + Math.Abs(even[i]));
    }

    /// <summary>
    /// With the piece mapped onto [−1, 1], a row for each of its demands and a column for each Legendre polynomial: its
    /// integral over the steps at that demand; and its values where the demand rises to that, less those where it rises from it.
    /// </summary>
    private (Demand[] Demands, Matrix Held, Matrix Risen) Moments(Piece piece)
    {
        var rows = new int[profile.Distinct.Length];
        for (int step = piece.First; step <= piece.Last; step++)
            rows[profile.RankOf(step)] = 1;
        var demands = new List<Demand>();
        for (int rank = 0; rank < rows.Length; rank++)
        {
            if (rows[rank] == 0)
                continue;
            rows[rank] = demands.Count;
            demands.Add(profile.Distinct[rank]);
        }

        Matrix held = new(demands.Count, Points), risen = new(demands.Count, Points);
        double[] p = new double[Points + 1], integrals = new double[Points];
        for (int step = piece.First; step <= piece.Last + 1; step++)
        {
            Legendre((2 * (StartWithin(piece, step) - piece.Start) / (piece.End - piece.Start)) - 1, p);
            for (int j = 0; j < Points; j++)
                integrals[j] = j == 0 ? p[1] : (p[j + 1] - p[j - 1]) / ((2 * j) + 1);
            if (step > piece.First)
                Add(held, step - 1, 1, integrals);
            if (step > piece.Last)
                break;
            Add(held, step, -1, integrals);
            if (!MayFail(piece, step))
                continue;
            Add(risen, step, 1, p);
            Add(risen, step - 1, -1, p);
        }
        return ([.. demands], held, risen);

        void Add(Matrix moments, int step, double sign, double[] terms)
        {
            Span<double> row = moments.Row(rows[profile.RankOf(step)]);
            TensorPrimitives.MultiplyAdd(terms.AsSpan(0, Points), sign, row, row);
        }
    }

    /// <summary>A piece, with the steps that hold just before its two ends.</summary>
    private readonly struct Piece(double origin, double start, double end, int first, int last)
    {
        public readonly double Origin = origin;
        public readonly double Start = start;
        public readonly double End = end;
        public readonly int First = first;
        public readonly int Last = last;
    }
}
