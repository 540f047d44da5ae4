using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Sparse;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Finite state projection (Munsky and Khammash, 2006). Most states of a large reliable system are all but never entered, so
/// they get no output weights, and one absorbing state stands for them all. Its probability is exactly the error of doing so,
/// and is added to the bound. A poor choice of states therefore costs time, and never accuracy.
/// </summary>
internal sealed class StateProjection
{
    // A projection that keeps more would not repay the risk of having to fit the whole chain after it.
    private const double LargestKeptShare = 0.75;

    // The visits to the states left out overstate the probability that they take, which makes up for their roughness.
    private const double ToleranceShare = 0.01, OutputShare = 1e-6;

    // The estimate does not follow the states that a smaller output would need.
    private const double SmallestOutput = 1e10 * Occupancy.Negligible;

    // Five digits of an output, down to the smallest whose digits are kept.
    private const double AcceptedShare = 1e-5, AcceptedLoss = 100 * SmallOutputs.AbsoluteError;

    // States are ranked by the binary exponent of their visits.
    private const int ExponentCount = 2048, MantissaBits = 52;

    private readonly ChainProblem whole;
    private readonly List<int> watched;
    private readonly int[] places;
    private readonly int kept;

    private StateProjection(ChainProblem problem, List<int> watched, double[] visits, double visitsLeftOut)
    {
        (whole, this.watched, places) = (problem, watched, new int[visits.Length]);
        int firstKept = FirstKeptExponent(visits, visitsLeftOut);
        for (int state = 0; state < places.Length; state++)
            places[state] = Exponent(visits[state]) >= firstKept || problem.Chain.Initial[state] > 0 ? kept++ : -1;
    }

    public double KeptShare => (double)kept / places.Length;

    /// <summary>
    /// The projections worth trying, in turn. The first suits the outputs' mean sizes. The second is for an output that is far
    /// smaller at some time, and leaves out less than any digit that is kept.
    /// </summary>
    /// <param name="problem">The whole chain.</param>
    /// <param name="occupancy">Tells which states matter.</param>
    /// <param name="depths">The fewest transitions that lead to each state.</param>
    public static List<StateProjection> Plan(ChainProblem problem, Occupancy occupancy, int[] depths)
    {
        List<int> watched = SmallOutputs.Watched(problem.Readout, problem.Chain.StateCount);
        double smallest = 1;
        foreach (int output in watched)
            smallest = Math.Min(smallest, Size(problem.Readout[output], occupancy.Mean));
        bool listsStates = problem.Readout.Count >= problem.Chain.StateCount;
        if (listsStates || smallest < SmallestOutput)
            return [];

        double allowed = Math.Min(ToleranceShare * Tolerance(problem), OutputShare * smallest);
        List<StateProjection> projections = [new(problem, watched, occupancy.Visits, allowed)];
        if (allowed > SmallOutputs.AbsoluteError)
        {
            projections.Add(new(problem, watched, occupancy.Visits, SmallOutputs.AbsoluteError));
            if (projections[0].LosesBeforeAnOutputRises(depths))
                projections.RemoveAt(0);
        }
        return projections.FindAll(projection => projection.KeptShare <= LargestKeptShare);
    }

    /// <summary>Fits the states that are kept and the absorbing one, which is also the last output.</summary>
    /// <returns>Null if that one took enough to spoil the tolerance or the digits of a small output.</returns>
    public WindowedNetwork? TrySolve(Func<ChainProblem, WindowedNetwork> fit)
    {
        Readout readout = whole.Readout.Restricted(places);
        readout.Critical.AddRange(watched);
        readout.Add([kept], [1]);
        WindowedNetwork network = fit(whole with { Chain = whole.Chain.Restricted(places, kept, kept + 1), Readout = readout });

        // The fit's own bound covers the error in the loss, which is one of its probabilities.
        double bound = network.Summary.ErrorBound!.Value + LargestLoss(network);
        bool spoilsTolerance = network.Summary.Status == SolveStatus.Converged && !(bound <= Tolerance(whole));
        return spoilsTolerance || !KeepsDigits(network) ? null : WithoutLoss(network, Math.Min(bound, ErrorBudget.LargestError));
    }

    private static double Tolerance(ChainProblem problem) => problem.Options.Tolerance ?? MethodOptions.DefaultTolerance;

    /// <summary>At first a probability grows like time to the power of its depth, so a nearer loss swamps an output.</summary>
    private bool LosesBeforeAnOutputRises(int[] depths)
    {
        int nearestLoss = int.MaxValue;
        for (int state = 0; state < places.Length; state++)
            nearestLoss = places[state] < 0 && depths[state] > 0 ? Math.Min(nearestLoss, depths[state]) : nearestLoss;
        return watched.Exists(output => Array.TrueForAll(whole.Readout[output].States, state => depths[state] > nearestLoss));
    }

    private bool KeepsDigits(WindowedNetwork network)
    {
        double[] outputs = new double[whole.Readout.Count + 1], scales = SmallOutputs.Scales(whole.Readout);
        for (int i = 0; i < network.Mesh.Count; i++)
        {
            network.Evaluate(network.Mesh[i], outputs);
            foreach (int output in watched)
            {
                if (!(Math.Abs(outputs[^1]) <= AcceptedShare * Math.Abs(outputs[output]) / scales[output] + AcceptedLoss))
                    return false;
            }
        }
        return true;
    }

    private WindowedNetwork WithoutLoss(WindowedNetwork network, double bound)
    {
        int count = whole.Readout.Count;
        List<Window> windows = [];
        foreach (Window window in network.Windows)
        {
            windows.Add(window with { Outputs = new Matrix(count, HiddenLayer.Width) });
            window.Outputs.RowRange(0, count).CopyTo(windows[^1].Outputs.Values);
        }
        return new(network.Layer, network.Initial[..count], windows, whole.Horizon)
        {
            Summary = network.Summary with { ErrorBound = bound },
        };
    }

    /// <summary>At least the fitted probability of the absorbing state at any time: no feature exceeds its variation.</summary>
    private static double LargestLoss(WindowedNetwork network)
    {
        double largest = 0;
        foreach (Window window in network.Windows)
        {
            ReadOnlySpan<double> weights = window.Outputs.Row(window.Outputs.Rows - 1);
            double loss = Math.Abs(weights[0]);
            for (int k = 1; k < weights.Length; k++)
                loss += Math.Abs(weights[k]) * HiddenLayer.Variation[k];
            largest = Math.Max(largest, loss);
        }
        return largest;
    }

    /// <summary>An output as a probability: without signs, and over its largest weight.</summary>
    private static double Size((int[] States, double[] Weights) output, double[] p)
    {
        double sum = 0, largest = 0;
        for (int k = 0; k < output.States.Length; k++)
        {
            sum += Math.Abs(output.Weights[k]) * p[output.States[k]];
            largest = Math.Max(largest, Math.Abs(output.Weights[k]));
        }
        return largest > 0 ? sum / largest : 0;
    }

    private static int FirstKeptExponent(double[] visits, double allowed)
    {
        var totals = new double[ExponentCount];
        foreach (double count in visits)
            totals[Exponent(count)] += count;
        int exponent = 0;
        while (exponent < ExponentCount - 1 && (allowed -= totals[exponent]) >= 0)
            exponent++;
        return exponent;
    }

    private static int Exponent(double value) => (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> MantissaBits);
}
