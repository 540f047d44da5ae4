using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>The networks of a window's outputs, and how far they and its entry rates are from the equation.</summary>
internal sealed class RenewalFit
{
    // The points sample |r| without following its zeros, and see only the flank of a singularity at the window's start.
    private const double QuadratureSafety = 2;

    // What a state needs to keep four digits of 1e-12 through a hundred windows. These are estimates, and only ask for more work.
    private const double RelativeError = 1e-6, AbsoluteError = 1e-17;

    // A probability that falls to nothing within a window cannot keep more digits than the window's arithmetic has.
    private const double DynamicRange = 1e-12;

    // A misfit below this share of a state's probability and flows is not worth explaining.
    private const double Rounding = 1e-14;

    // A breakpoint is a double, and so is the entry that it echoes. Each misses its time by up to half a unit in the last place.
    private const double RoundingOfBreakpoints = 4 * Roundoff.Unit;

    private double worstScore;

    /// <param name="equation">Just fitted.</param>
    /// <param name="stays">Of its chain.</param>
    /// <param name="window">On which it was fitted.</param>
    /// <param name="outputCount">The chain's states and delays together.</param>
    public RenewalFit(RenewalEquation equation, SemiMarkovKernel stays, TrialWindow window, int outputCount)
    {
        Weights = new Matrix(outputCount, EntryLayer.Width);
        double residual = 0, flowMisfit = 0;
        for (int state = 0; state < equation.States.Length; state++)
        {
            double entering = window.Length * EntryLayer.Magnitude(equation.States[state].Entries);
            double misplaced = window.Length * EntryLayer.Magnitude(equation.Residuals.Row(state));
            (Activity, residual) = (Activity + entering, residual + misplaced);
            Imbalance += QuadratureSafety * equation.Imbalances[state];
            SmallOutputRatio = Math.Max(SmallOutputRatio, misplaced / ((RelativeError * entering) + AbsoluteError));
            double blur = RoundingOfBreakpoints * AtBreakpoints(equation.States[state], window);
            BreakpointNoise += QuadratureSafety * blur;
            PossibleJump += TimeMesh.Resolution(window.End.Time) * SteadyFlow(equation.States[state], window);
            flowMisfit += FitOutputs(equation, state, stays.DelaysFrom(state), window.Length, blur);
        }

        // Errors of flows into one state could cancel in its residual, yet each counts in the failures and the costs.
        Residual = QuadratureSafety * Math.Max(residual, flowMisfit);
    }

    /// <summary>A row of output weights for each state's probability, and then for each delay's flow.</summary>
    public readonly Matrix Weights;

    /// <summary>The sum over the delays of the furthest that the network of a flow strays at the points.</summary>
    public double FlowError { get; private set; }

    /// <summary>The integral of the residual's 1-norm.</summary>
    public readonly double Residual;

    /// <summary>The probability that the states' own equations misplace.</summary>
    public readonly double Imbalance;

    /// <summary>The expected number of transitions in the window.</summary>
    public readonly double Activity;

    /// <summary>How far the networks of the probabilities stray from the convolutions. Later windows do not inherit it.</summary>
    public double OutputError { get; private set; }

    /// <summary>How much of those two errors is what flows in the time by which rounding moves the window's ends.</summary>
    public readonly double BreakpointNoise;

    /// <summary>The most of them that the rounding of any time could explain, such as an echo's within the window.</summary>
    public readonly double PossibleJump;

    /// <summary>Above 1 if a state too small for the bound to vouch for may have lost its digits.</summary>
    public double SmallOutputRatio { get; private set; }

    /// <summary>The state whose outputs are fitted worst, and the share of the window that has passed where they are.</summary>
    public (int State, double Place) Worst { get; private set; }

    /// <returns>The integral of the misfit of the state's flows.</returns>
    private double FitOutputs(RenewalEquation equation, int state, IReadOnlyList<int> delays, double length, double blur)
    {
        StateResponse response = equation.States[state];
        Span<double> misfit = stackalloc double[EntryLayer.PointCount], local = stackalloc double[EntryLayer.PointCount];
        double flows = 0, moved = 0;
        for (int place = 0; place < delays.Count; place++)
        {
            FitRow(response.Values.Row(place + 1), Weights.Row(equation.States.Length + delays[place]), misfit);
            flows += length * EntryLayer.Magnitude(misfit);
            moved += length * EntryLayer.Magnitude(response.Values.Row(place + 1));
            FlowError += QuadratureSafety * Largest(misfit);
            Vectors.AddMagnitudes(misfit, local);
        }

        ReadOnlySpan<double> probabilities = response.Values.Row(0);
        FitRow(probabilities, Weights.Row(state), misfit);
        double stray = Largest(misfit);
        double size = Largest(probabilities);
        OutputError += QuadratureSafety * Math.Max(stray, Math.Abs(Weights[state, 0] - response.Probability));
        double bearable = (RelativeError * Math.Abs(probabilities[^1])) + (DynamicRange * size) + AbsoluteError + blur;
        double handled = moved + Math.Max(size, Math.Max(response.Probability, response.ProbabilityBefore));
        double ofImbalance = equation.Imbalances[state] / ((RelativeError * handled) + AbsoluteError + blur);
        SmallOutputRatio = Math.Max(SmallOutputRatio, Math.Max(stray / bearable, ofImbalance));

        // The rounding of a likely state must not hide the misfit of a rare one.
        double score = flows + equation.Imbalances[state] - (Rounding * handled);
        if (delays.Count > 0 && score > worstScore)
            (worstScore, Worst) = (score, (state, equation.Imbalances[state] > 4 * flows ? 0 : Peak(local)));
        return flows;
    }

    /// <summary>The flow just before each end of the window that is a breakpoint, times its time.</summary>
    private static double AtBreakpoints(StateResponse state, TrialWindow window) =>
        (window.Start.Elapsed == 0 ? state.FlowBefore * window.Start.Origin : 0)
        + (window.End.Elapsed == 0 ? state.FlowAtEnd * window.End.Origin : 0);

    // Just after a breakpoint a flow may be singular, and its time has all its digits there.
    private static double SteadyFlow(StateResponse state, TrialWindow window) =>
        window.Start.Elapsed == 0 ? state.FlowBefore : Math.Max(state.FlowBefore, state.FlowAtEnd);

    private static void FitRow(ReadOnlySpan<double> values, Span<double> weights, Span<double> misfit)
    {
        // Projecting the change alone keeps the digits of a probability near 1.
        Span<double> change = stackalloc double[Panel.Size], coefficients = stackalloc double[EntryLayer.Width];
        double level = values[Panel.Size / 2];
        for (int k = 0; k < Panel.Size; k++)
            change[k] = values[k] - level;
        EntryLayer.Projection.MultiplyRows(change, coefficients);
        EntryLayer.Values.MultiplyRows(coefficients, misfit);
        for (int i = 0; i < misfit.Length; i++)
            misfit[i] -= values[i] - level;
        EntryLayer.ToOutputWeights.MultiplyRows(coefficients, weights);
        weights[0] += level;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    // A projection strays most at the window's ends whatever the cause, which the weights make up for.
    private static double Peak(ReadOnlySpan<double> misfit)
    {
        int peak = 0;
        for (int i = 1; i < misfit.Length; i++)
            peak = misfit[i] * Math.Sqrt(EntryLayer.Weights[i]) > misfit[peak] * Math.Sqrt(EntryLayer.Weights[peak]) ? i : peak;
        return EntryLayer.Points[peak];
    }
}
