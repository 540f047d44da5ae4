using System.Numerics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>What a window adds to the error bound.</summary>
/// <param name="residual">The integral of the residual's 1-norm, with a margin for quadrature.</param>
/// <param name="rounding">The margin for rounding, in that integral and in the probabilities.</param>
/// <param name="activity">The size of the terms that rounding acts on, which no shorter window would reduce in total.</param>
internal readonly struct WindowError(double residual, double rounding, double activity)
{
    // At the first noise floor of 32 roundings, this comes to four: twice what handing on the probabilities is charged.
    private const double IdleActivity = 0.125;

    public readonly double Residual = residual;
    public readonly double Rounding = rounding;
    public readonly double Activity = activity;

    public double Bound => Residual + Rounding;

    /// <summary>The activity, with a part for the probabilities, which are rounded even where nothing happens.</summary>
    public double Scale => Activity + IdleActivity;

    public double Level => Bound / Scale;
}

/// <summary>
/// The Kolmogorov residual p̂′ − p̂Q of a window's network: tested against the features to fit it, and measured to bound it.
/// </summary>
internal sealed class WindowResidual
{
    // States go through in blocks whose rows stay in the first-level cache.
    private const int BlockSize = 32;

    // Roundings charged to every term, to the probabilities as they are handed on, and (at second order) to the compensated
    // sums. They are estimates, not a proof: the worst case grows with the length of a sum, but its errors mostly cancel.
    private const double TermRoundings = 8, HandOverRoundings = 2, CompensatedRoundings = 64;

    // The two rules' difference is about the coarser one's error. Doubling it is a safety factor for when they agree by chance.
    private const double QuadratureSafety = 2;

    private readonly NetFlows flows;
    private readonly VaryingFlow? fitFlow, checkFlow;
    private readonly StateParts parts;
    private readonly Scratch?[] scratch;

    // For each part: the magnitudes of its rows' entries, and then its residual's integral.
    private readonly Matrix sums;
    private readonly double[] testedSizes;
    private ClockTables tables = null!;
    private double length;

    public WindowResidual(Generator generator, StateParts parts)
    {
        flows = new(generator.Constant);
        if (!generator.IsConstant)
            (fitFlow, checkFlow) = (new(generator, Fit), new(generator, Check));
        (this.parts, scratch, sums) = (parts, new Scratch?[parts.SpinningPool.Threads], new(parts.Count, 2 * Width + 1));
        testedSizes = new double[parts.Count];
    }

    public void MoveTo(WindowClock clock, ClockTables clockTables)
    {
        (length, tables) = (clock.Length, clockTables);
        fitFlow?.Sample(clock, tables.Fit);
        checkFlow?.Sample(clock, tables.Check);
    }

    /// <summary>Each varying term's mean rate over the window.</summary>
    public double[] MeanRates() => [.. fitFlow!.Integrals().Select(integral => integral / length)];

    /// <summary>Integrates each state's residual against each feature. The result is linear in the weights.</summary>
    /// <returns>Its size: the sum of the states' 2-norms.</returns>
    public double Test(double[] high, Matrix? low, double[] tested)
    {
        fitFlow?.Compute(high);
        parts.Run(part =>
        {
            Scratch own = ScratchOf(part.Worker);
            for (int first = part.First; first < part.End; first += BlockSize)
            {
                int count = LoadRows(high, low, first, own);
                Span<double> block = tested.AsSpan(first * Width, count * Width);
                tables.Tested.MultiplyRows(own.Rows.RowRange(0, count), block);
                if (fitFlow is null)
                    continue;
                Tests.MultiplyRows(fitFlow.Residual.RowRange(first, count), own.Sampled.Values);
                Vectors.AddScaled(1, own.Sampled.Values.AsSpan(0, block.Length), block);
            }
            NoteSize(tested, part);
        });
        return TestedSize();
    }

    /// <summary>The same for weights that are constant in time, which leave the rates' constant part only one term.</summary>
    public double TestConstant(double[] high, double[] tested)
    {
        if (fitFlow is not null)
            return Test(high, null, tested);
        parts.Run(part =>
        {
            ReadOnlySpan<double> ofConstant = tables.Tested.Row(Width);
            for (int state = part.First; state < part.End; state++)
                Vectors.SetScaled(flows.OfStart(state, high) * length, ofConstant, tested.AsSpan(state * Width, Width));
            NoteSize(tested, part);
        });
        return TestedSize();
    }

    /// <summary>Each state's residual at the window's start, for a unit of time.</summary>
    public Complex[] AtStart(OutputWeights weights, Generator generator, WindowClock clock)
    {
        double[] start = new double[parts.StateCount], varying = new double[start.Length];
        for (int state = 0; state < start.Length; state++)
            start[state] = weights.High[state, 0];
        foreach (RateTerm term in generator.Varying)
            term.Weights.AddFlow(clock.First.ValueOf(term.Rate), start, varying);

        var residual = new Complex[start.Length];
        Matrix rows = ScratchOf(0).Rows;
        double pace = length * WindowClock.Pace(clock.Stretch, 0);
        for (int first = 0; first < start.Length; first += BlockSize)
        {
            for (int row = 0, count = LoadRows(weights.High.Values, weights.Low, first, ScratchOf(0)); row < count; row++)
            {
                double slope = Vectors.Dot(rows.Row(row)[..Width], SlopesAtStart) / pace;
                residual[first + row] = slope - rows[row, Width] / length - varying[first + row];
            }
        }
        return residual;
    }

    /// <param name="weights">The network.</param>
    /// <param name="moved">How far its start was moved, which is a rounding like any other.</param>
    /// <param name="tested">If given, gets what <see cref="Test"/> would put there. The rates must be constant.</param>
    /// <param name="unsolved">Its size.</param>
    public WindowError Measure(OutputWeights weights, double moved, double[]? tested, out double unsolved)
    {
        checkFlow?.Compute(weights.High.Values);
        parts.Run(part => Measure(weights, tested, part));
        unsolved = TestedSize();
        for (int part = 1; part < sums.Rows; part++)
            Vectors.AddScaled(1, sums.Row(part), sums.Row(0));
        ReadOnlySpan<double> magnitudes = sums.Row(0)[..^1];
        double integral = sums.Row(0)[^1];

        double activity = Vectors.Dot(Variation, magnitudes) + 2 * (checkFlow?.Traffic ?? 0);
        activity += moved / (TermRoundings * Roundoff.Unit);
        double moves = Vectors.Dot(tables.MeanMagnitude, magnitudes[Width..]);
        double compensated = CompensatedRoundings * Roundoff.Unit * flows.LargestInflowRate * length;
        double rounding = Roundoff.Unit * (TermRoundings * (activity + moves) + HandOverRoundings + compensated);
        return new(double.IsFinite(integral) ? integral : double.PositiveInfinity, rounding, activity);
    }

    private void Measure(OutputWeights weights, double[]? tested, StatePart part)
    {
        Scratch own = ScratchOf(part.Worker);
        Span<double> total = own.Sums;
        total.Clear();
        for (int first = part.First; first < part.End; first += BlockSize)
        {
            int count = LoadRows(weights.High.Values, weights.Low, first, own);
            if (tested is not null)
                tables.Tested.MultiplyRows(own.Rows.RowRange(0, count), tested.AsSpan(first * Width));
            tables.Check.Residual.MultiplyRows(own.Rows.RowRange(0, count), own.Sampled.Values);
            if (checkFlow is not null)
                Vectors.AddScaled(1, checkFlow.Residual.RowRange(first, count), own.Sampled.Values);
            for (int row = 0; row < count; row++)
            {
                total[^1] += AbsoluteIntegral(own.Sampled.Row(row));
                Vectors.AddMagnitudes(own.Rows.Row(row), total);
            }
        }
        total.CopyTo(sums.Row(part.Index));
        if (tested is not null)
            NoteSize(tested, part);
    }

    private void NoteSize(double[] tested, StatePart part)
    {
        double size = 0;
        for (int state = part.First; state < part.End; state++)
            size += Vectors.Norm(tested.AsSpan(state * Width, Width));
        testedSizes[part.Index] = size;
    }

    private double TestedSize()
    {
        double total = 0;
        foreach (double size in testedSizes)
            total += size;
        return total;
    }

    /// <summary>
    /// |r| has a kink at every zero, which quadrature handles badly, but r² is smooth. So this bounds ∫|r| by Cauchy–Schwarz
    /// in the angle θ, and adds a multiple of the amount by which the rule with half the points disagrees.
    /// </summary>
    private static double AbsoluteIntegral(ReadOnlySpan<double> residual)
    {
        ReadOnlySpan<Vector<double>> weights = Vectors.Lanes(Check.Weights.AsSpan()), values = Vectors.Lanes(residual);
        Vector<double> squares = default;
        for (int i = 0; i < weights.Length; i++)
        {
            Vector<double> term = weights[i] * values[i];
            squares = Fused.MultiplyAdd(term, term, squares);
        }
        double everySecond = Vector.Dot(squares, new Vector<double>([0.0, 1, 0, 1, 0, 1, 0, 1]));
        double fine = Math.Sqrt(residual.Length * Vector.Sum(squares)), coarse = Math.Sqrt(2 * residual.Length * everySecond);
        return fine + QuadratureSafety * Math.Abs(fine - coarse);
    }

    /// <summary>Fills rows with (w, h·wQ) for a block of states, Q being the constant part.</summary>
    /// <returns>How many states the block has.</returns>
    private int LoadRows(double[] high, Matrix? low, int first, Scratch into)
    {
        int count = Math.Min(BlockSize, parts.StateCount - first);
        for (int state = first; state < first + count; state++)
        {
            Span<double> row = into.Rows.Row(state - first);
            high.AsSpan(state * Width, Width).CopyTo(row);
            flows.OfRow(state, high, low, length, row[Width..]);
        }
        return count;
    }

    private Scratch ScratchOf(int worker) => scratch[worker] ??= new(Math.Min(BlockSize, parts.StateCount));

    private sealed class Scratch(int states)
    {
        public readonly double[] Sums = new double[2 * Width + 1];

        public readonly Matrix Rows = new(states, 2 * Width);

        public readonly Matrix Sampled = new(states, Check.Nodes.Length);
    }
}
