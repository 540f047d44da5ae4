using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.Integrals;

/// <summary>Sets several quantities at a time.</summary>
internal delegate void Integrand(Instant time, Span<double> values);

/// <summary>Adds several integrals over a piece, whose ends count from an origin, and estimates of their errors.</summary>
internal delegate void PieceRule(double origin, double start, double end, Span<double> integrals, Span<double> errors);

/// <summary>
/// Integrals from the start of a mesh to any time, by adaptive Gauss–Kronrod quadrature, each to its own digits.
/// </summary>
/// <remarks>Each piece counts time from its origin, so a late transient or singularity is resolved as one at zero is.</remarks>
internal sealed class TimeIntegral
{
    /// <summary>The relative error that is claimed for an integral.</summary>
    public const double Accuracy = 1e-9;

    // This bounds the error of the 7-point rule. The 15-point rule, whose value is used, is far better, except on a faint
    // transient that neither resolves.
    private const double Tolerance = 1e-10;

    // The mesh already resolves the solution, so splitting much beyond it would only chase the noise of the method.
    private const int SpareSplits = 60;

    // A piece that spans more than this factor is integrated in log time, where powers of t and transients are smooth.
    private const double WideRatio = 4;
    private const double FirstPieceShare = 1e-3;

    // A piece is not split where its nodes would near underflow, or be only some thousands of doubles apart.
    private const double EarliestSplit = 1e-280, NarrowestSplit = 1e-11;

    private readonly PieceRule rule;
    private readonly int width;
    private readonly List<Instant> ends = [];
    private readonly List<double[]> sums = [];

    /// <param name="integrand">Smooth within each piece of the mesh. It may be infinite just after an origin.</param>
    /// <param name="width">The number of quantities.</param>
    /// <param name="mesh">Increasing times.</param>
    /// <param name="report">Told the share of the work that is done.</param>
    public TimeIntegral(Integrand integrand, int width, IReadOnlyList<Instant> mesh, Action<double>? report = null)
        : this(KronrodOn(integrand), width, mesh, report)
    {
    }

    /// <summary>The same with another rule for each piece.</summary>
    public TimeIntegral(PieceRule rule, int width, IReadOnlyList<Instant> mesh, Action<double>? report = null)
    {
        this.rule = rule;
        this.width = width;
        var pieces = new List<Piece>();
        for (int i = 1; i < mesh.Count; i++)
        {
            report?.Invoke((i - 1.0) / mesh.Count);
            pieces.Add(Integrate(mesh[i - 1], mesh[i]));
        }
        pieces = Refine(pieces, report);

        sums.Add(new double[width]);
        foreach (Piece piece in pieces)
        {
            for (int i = 0; i < width; i++)
                piece.Values[i] += sums[^1][i];
            ends.Add(new(piece.Origin, piece.Start));
            sums.Add(piece.Values);
        }
        ends.Add(mesh[^1]);
    }

    /// <summary>The integrals over the whole mesh.</summary>
    public double[] Total => sums[^1];

    private static ReadOnlySpan<double> Nodes =>
    [
        0.991455371120812639, 0.949107912342758525, 0.864864423359769073, 0.741531185599394440,
        0.586087235467691130, 0.405845151377397167, 0.207784955007898468, 0,
    ];

    private static ReadOnlySpan<double> KronrodWeights =>
    [
        0.022935322010529225, 0.063092092629978553, 0.104790010322250184, 0.140653259715525919,
        0.169004726639267903, 0.190350578064785410, 0.204432940075298892, 0.209482141084727828,
    ];

    private static ReadOnlySpan<double> GaussWeights =>
        [0, 0.129484966168869693, 0, 0.279705391489276668, 0, 0.381830050505118945, 0, 0.417959183673469388];

    /// <summary>The integral of one quantity up to a time, which may lie past the mesh if the integrand goes on.</summary>
    public double Until(int quantity, Instant time)
    {
        if (time == ends[^1])
            return Total[quantity];
        if (TimeMesh.Precedes(ends[^1].Time, time.Time))
            return Total[quantity] + new TimeIntegral(rule, width, [ends[^1], time]).Total[quantity];
        int piece = TimeMesh.PieceAt(ends, time);
        if (time.Since(ends[piece + 1]) >= 0)
            return sums[piece + 1][quantity];
        return sums[piece][quantity] + (time.Since(ends[piece]) > 0 ? Integrate(ends[piece], time).Values[quantity] : 0);
    }

    public static PieceRule KronrodOn(Integrand integrand) =>
        (origin, start, end, sums, errors) => Kronrod(integrand, origin, start, end, sums, errors);

    /// <summary>The 15-point rule, with its difference from the 7-point one as the error: a <see cref="PieceRule"/>.</summary>
    public static void Kronrod(
        Integrand integrand, double origin, double start, double end, Span<double> sums, Span<double> errors)
    {
        int width = sums.Length;
        double[] values = new double[width], differences = new double[width];
        bool wide = IsWide(start, end);
        double half = (wide ? Math.Log(end / start) : end - start) / 2;
        for (int k = 0; k < 15; k++)
        {
            int node = k < 8 ? k : k - 8;
            double offset = half * (k < 8 ? 1 - Nodes[node] : 1 + Nodes[node]);
            double time = wide ? start * Math.Exp(offset) : start + offset;
            integrand(new(origin, time), values);
            for (int i = 0; i < width; i++)
            {
                double value = values[i] * (wide ? half * time : half);
                sums[i] += KronrodWeights[node] * value;
                differences[i] += (KronrodWeights[node] - GaussWeights[node]) * value;
            }
        }
        for (int i = 0; i < width; i++)
            errors[i] += Math.Abs(differences[i]);
    }

    private static bool IsWide(double start, double end) => start > 0 && end > WideRatio * start;

    private List<Piece> Refine(List<Piece> pieces, Action<double>? report)
    {
        var sizes = new double[width];
        foreach (Piece piece in pieces)
        {
            for (int i = 0; i < width; i++)
                sizes[i] += Math.Abs(piece.Values[i]);
        }

        var done = new List<Piece>();
        var pending = new List<Piece>();
        pieces.ForEach(File);
        for (int splitsLeft = SpareSplits + pieces.Count; pending.Count > 0;)
        {
            report?.Invoke(done.Count / (double)(done.Count + pending.Count));
            Piece worst = pending[^1];
            (double start, double end) = (worst.Start, worst.End);
            pending.RemoveAt(pending.Count - 1);

            // Closing in on a singularity at an origin ends by itself, so it is not charged.
            if (start > 0 && !IsWide(start, end) && --splitsLeft < 0)
            {
                done.Add(worst);
                continue;
            }
            double middle = start == 0 ? end * FirstPieceShare
                : IsWide(start, end) ? Math.Sqrt(start) * Math.Sqrt(end) : (start + end) / 2;
            File(Integrate(worst.Origin, start, middle));
            File(Integrate(worst.Origin, middle, end));
        }
        done.Sort((a, b) => a.Origin == b.Origin ? a.Start.CompareTo(b.Start) : a.Origin.CompareTo(b.Origin));
        return done;

        void File(Piece piece)
        {
            for (int i = 0; i < width; i++)
                piece.RelativeError = double.MaxNumber(piece.RelativeError, piece.Errors[i] / sizes[i]);
            bool isAccurate = piece.RelativeError <= Tolerance / Math.Sqrt(pieces.Count);
            bool isTooSmallToSplit = piece.End < EarliestSplit || piece.Start > piece.End * (1 - NarrowestSplit);
            if (isAccurate || isTooSmallToSplit)
            {
                done.Add(piece);
                return;
            }
            int place = pending.BinarySearch(piece);
            pending.Insert(place < 0 ? ~place : place, piece);
        }
    }

    private Piece Integrate(Instant start, Instant end) => Integrate(start.Origin, start.Elapsed, end.Since(start.Origin));

    private Piece Integrate(double origin, double start, double end)
    {
        var piece = new Piece(origin, start, end, new double[width], new double[width]);
        rule(origin, start, end, piece.Values, piece.Errors);
        return piece;
    }

    private sealed class Piece(double origin, double start, double end, double[] values, double[] errors) : IComparable<Piece>
    {
        public readonly double Origin = origin;
        public readonly double Start = start;
        public readonly double End = end;
        public readonly double[] Values = values;
        public readonly double[] Errors = errors;

        /// <summary>The largest error, relative to its quantity's whole integral.</summary>
        public double RelativeError;

        public int CompareTo(Piece? other) => RelativeError.CompareTo(other!.RelativeError);
    }
}
