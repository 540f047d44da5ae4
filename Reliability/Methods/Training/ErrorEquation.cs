using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Classical;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// Bounds the error of networks by solving its own equation, e′ = e·Q + r, and adding the bound of that solve. The integral of
/// the residual alone is far too large on a repairable chain, where repair wipes out an error as fast as it is made.
/// </summary>
/// <remarks>
/// The equation is linear, and the network p̂ solves it exactly from its own start. So e is p̂ less the solution without r from
/// the chain's start, and one ODE solve serves any number of networks. Nothing of it reaches a loss or an answer.
/// </remarks>
internal sealed class ErrorEquation
{
    // The solve's own bound is the floor under every relative error. Chains too large for a scale need no such floor.
    private const double FineTolerance = 1e-14, CoarseTolerance = 1e-8;

    // The error is smooth within a step of the solve and a piece of the network's input, so this many samples of each miss
    // its peak by a few hundredths. The margin covers that.
    private const int SamplesPerStep = 8, SamplesPerPhase = 512;
    private const double Margin = 1.25;

    // For sums of the states' probabilities, and products of the components'.
    private const double Rounding = 8 * Roundoff.Unit;

    // Relative errors from a half down to what single precision can hold.
    private static readonly double[] Shares = [.. Enumerable.Range(1, 24).Select(k => Math.ScaleB(1, -k))];

    private readonly Trajectory homogeneous;
    private readonly ChainProblem problem;

    private ErrorEquation(ChainProblem problem) => (this.problem, homogeneous) = (problem, RadauSolver.Solve(problem));

    /// <summary>Null if the ODE solver cannot follow the rates.</summary>
    public static ErrorEquation? TrySolve(ChainProblem problem)
    {
        int states = problem.Chain.StateCount;
        double tolerance = states <= PhaseTape.MaxScaledStates ? FineTolerance : CoarseTolerance;
        var options = new MethodOptions { Tolerance = tolerance, Threads = problem.Options.Threads };
        try
        {
            return new(problem with { Readout = Readout.OfStates(states), Options = options, Progress = null });
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>How much of any bound is that of the solve itself.</summary>
    public double OwnBound => homogeneous.Summary.ErrorBound!.Value + Rounding;

    /// <summary>The bound in the 1-norm, and that for small probabilities, of a network for each phase.</summary>
    public (double Absolute, RelativeBound Relative) Bound(IReadOnlyList<PhaseNetwork> networks)
    {
        int states = problem.Chain.StateCount;
        double[] other = new double[states], errors = new double[states], floors = new double[Shares.Length];
        double largest = 0;
        foreach (PhaseNetwork network in networks)
        {
            foreach (Instant time in Samples(network.Clock))
            {
                problem.Cancellation.ThrowIfCancellationRequested();
                double[] p = network.At(time);
                homogeneous.Evaluate(time, other);
                for (int state = 0; state < states; state++)
                    errors[state] = Margin * Math.Abs(p[state] - other[state]);
                largest = Math.Max(largest, errors.Sum());
                for (int line = 0; line < Shares.Length; line++)
                    floors[line] = Math.Max(floors[line], Excess(errors, p, Shares[line]));
            }
        }
        return (Completed(largest), new([.. Shares.Zip(floors, (share, floor) => (share, Completed(floor)))]));

        double Completed(double part) => double.MinNumber(part + OwnBound, ResidualBound.Worst);
    }

    private static double Excess(double[] errors, double[] p, double share)
    {
        double sum = 0;
        for (int state = 0; state < p.Length; state++)
            sum += Math.Max(0, errors[state] - (share * p[state]));
        return sum;
    }

    private IEnumerable<Instant> Samples(NetworkClock clock)
    {
        // Toward the start probabilities are powers of time, which even steps would pass over.
        double piece = 2 * clock.Reach / SamplesPerPhase;
        for (double offset = 8 * piece; offset > 1e-12; offset *= 0.8)
            yield return clock.TimeAt(offset - clock.Reach).Time;
        for (int i = 1; i < SamplesPerPhase; i++)
            yield return clock.TimeAt((i * piece) - clock.Reach).Time;
        yield return clock.End;

        IReadOnlyList<Instant> mesh = homogeneous.Mesh;
        int first = TimeMesh.PieceAt(mesh, new Instant(clock.Start, double.Epsilon)), last = TimeMesh.PieceAt(mesh, clock.End);
        for (int step = first; step <= last; step++)
        {
            double length = mesh[step + 1].Since(mesh[step]);
            for (int i = 0; i < SamplesPerStep; i++)
            {
                Instant time = mesh[step].Plus(length * (i + 0.5) / SamplesPerStep);
                if (time.Since(clock.Start) > 0 && time.Since(clock.End) < 0)
                    yield return time;
            }
        }
    }
}
