using System.Numerics;
using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>What is known of the accuracy of a step.</summary>
/// <param name="error">The largest estimated error of a state, over what that state is allowed.</param>
/// <param name="residual">A bound on the integral of the residual's 1-norm, as computed.</param>
/// <param name="rounding">How much of such an integral rounding can hide or make up.</param>
internal readonly struct StepAccuracy(double error, double residual, double rounding)
{
    public readonly double Error = error;
    public readonly double Residual = residual;
    public readonly double Rounding = rounding;
}

/// <summary>One step of Radau IIA. Slopes and residuals are taken with respect to the place in the step, from 0 to 1.</summary>
internal sealed class RadauStep
{
    // Probabilities below this are held to an absolute error; those of 1e-12 keep six digits in each step.
    private const double AbsoluteTolerance = 1e-18;
    private const int MaxIterations = 24;

    // What is asked of the linear solves of a chain too large to factor, relative to their right-hand sides.
    private const double CorrectionAccuracy = 1e-8;
    private const double EstimateAccuracy = 1e-5;

    // Between two nodes the residual is one hump, whose area is about 0.65 of its width times its middle's height.
    private const double HumpSafety = 1.25;

    // The weights of a slope add up to about this much, and each is off by a rounding.
    private const double SlopeRoundings = 200;

    private readonly RadauTableau tableau;
    private readonly double relativeTolerance;
    private readonly CancellationToken cancellation;
    private readonly ConservativeFlow flow;
    private readonly double[][] defects;
    private readonly double[][] corrections;
    private readonly double[] point;
    private readonly double[] allowed;
    private readonly Complex[] solved;
    private readonly (double Place, double Width, double[] Weights, double[] Slopes)[] probes;
    private Generator generator = null!;
    private ShiftedSystem system = null!;
    private double[] origin = [];
    private double[][] stageRates = [];
    private Instant start;
    private double length;
    private double traffic;

    public RadauStep(RadauTableau tableau, int stateCount, double relativeTolerance, CancellationToken cancellation = default)
    {
        this.tableau = tableau;
        this.relativeTolerance = relativeTolerance;
        this.cancellation = cancellation;
        flow = new ConservativeFlow(stateCount);
        (Increments, defects, corrections) = (Rows(), Rows(), Rows());
        (point, allowed) = (new double[stateCount], new double[stateCount]);
        solved = new Complex[stateCount];

        // The first probe is the step's start, where the residual is largest. The others lie between the nodes.
        probes = new (double, double, double[], double[])[tableau.Nodes.Length];
        for (int i = 0; i < probes.Length; i++)
        {
            double before = i == 0 ? 0 : tableau.Nodes[i - 1], place = i == 0 ? 0 : (before + tableau.Nodes[i]) / 2;
            probes[i] = (place, tableau.Nodes[i] - before, new double[probes.Length], tableau.SlopesAt(place));
            tableau.WeightsAt(place, probes[i].Weights);
        }

        double[][] Rows() => Array.ConvertAll(tableau.Nodes, _ => new double[stateCount]);
    }

    /// <summary>Each stage less the step's start. The last stage is the step's end.</summary>
    public readonly double[][] Increments;

    private double Rounding =>
        Roundoff.Unit * (2 + 6 * traffic + SlopeRoundings * TensorPrimitives.SumOfMagnitudes<double>(Increments[^1]));

    /// <summary>Solves for the stages, until their residual is a small part of <paramref name="residualBudget"/>.</summary>
    /// <returns>Null if the rates change too much over the step for the iteration to converge.</returns>
    public StepAccuracy? Take(Generator rates, double[] p, Instant time, double span, double residualBudget)
    {
        if (rates != generator)
        {
            system = new ShiftedSystem(rates, tableau.Modes.Length, cancellation);
            stageRates = Array.ConvertAll(tableau.Nodes, _ => new double[rates.Varying.Count]);
        }
        (generator, origin, start, length, traffic) = (rates, p, time, span, 0);
        system.Freeze(time.Plus(span / 2));
        for (int i = 0; i < Increments.Length; i++)
        {
            Array.Clear(Increments[i]);
            SampleRates(tableau.Nodes[i], stageRates[i]);
        }

        // The equations are linear, but their matrix is taken at one time and may be solved roughly, so they are iterated.
        double change = double.PositiveInfinity, residual = StageResidual();
        for (int iteration = 1; ; iteration++)
        {
            (double lastChange, double lastResidual) = (change, residual);
            change = Correct();
            residual = StageResidual();
            if (change <= 0.1 && residual <= 0.1 * residualBudget + Rounding / 2)
                return Assess(residual);
            bool stalled = iteration > 3 && change > 0.7 * lastChange && residual > 0.7 * lastResidual;
            if (stalled || iteration == MaxIterations || !double.IsFinite(change))
                return change <= 1 ? Assess(residual) : null;
        }
    }

    private double[] SampleRates(double place, double[] termRates)
    {
        for (int term = 0; term < termRates.Length; term++)
            termRates[term] = start.ValueOf(generator.Varying[term].Rate, place * length);
        return termRates;
    }

    private double StageResidual()
    {
        double largest = 0;
        for (int i = 0; i < defects.Length; i++)
        {
            TensorPrimitives.Add(origin, Increments[i], point);
            largest = Math.Max(largest, Defect(stageRates[i], tableau.Slopes[i], defects[i]));
        }
        return largest;
    }

    /// <summary>Writes the flow at <see cref="point"/> less the polynomial's slope there, and returns its 1-norm.</summary>
    private double Defect(double[] termRates, double[] slopes, double[] defect)
    {
        traffic = Math.Max(traffic, flow.Compute(generator, termRates, length, point, defect));
        for (int j = 0; j < slopes.Length; j++)
            TensorPrimitives.MultiplyAdd(Increments[j], -slopes[j], defect, defect);
        return TensorPrimitives.SumOfMagnitudes<double>(defect);
    }

    /// <returns>The largest correction of a state, over the error that it is allowed.</returns>
    private double Correct()
    {
        foreach (double[] correction in corrections)
            Array.Clear(correction);
        foreach ((Complex shift, Complex[] gather, Complex[] spread) in tableau.Modes)
        {
            Array.Clear(solved);
            for (int i = 0; i < defects.Length; i++)
            {
                for (int state = 0; state < solved.Length; state++)
                    solved[state] += gather[i] * defects[i][state];
            }
            Solve(shift, CorrectionAccuracy);
            for (int i = 0; i < defects.Length; i++)
            {
                for (int state = 0; state < solved.Length; state++)
                    corrections[i][state] += spread[i].Real * solved[state].Real - spread[i].Imaginary * solved[state].Imaginary;
            }
        }

        for (int i = 0; i < corrections.Length; i++)
            TensorPrimitives.Add(Increments[i], corrections[i], Increments[i]);
        double change = 0;
        for (int state = 0; state < allowed.Length; state++)
        {
            double size = Math.Abs(origin[state]), largest = 0;
            for (int i = 0; i < corrections.Length; i++)
            {
                size = Math.Max(size, Math.Abs(origin[state] + Increments[i][state]));
                largest = Math.Max(largest, Math.Abs(corrections[i][state]));
            }
            allowed[state] = AbsoluteTolerance + relativeTolerance * size;
            change = Math.Max(change, largest / allowed[state]);
        }
        return change;
    }

    /// <summary>
    /// Replaces b, in <see cref="solved"/>, by the x of x(shift − hQ) = b. A solve that falls short shows in the residual.
    /// </summary>
    private void Solve(Complex shift, double accuracy)
    {
        double size = 0;
        for (int state = 0; state < solved.Length; state++)
        {
            solved[state] /= length;
            size += Math.Abs(solved[state].Real) + Math.Abs(solved[state].Imaginary);
        }
        _ = system.Solve(shift / length, solved, accuracy * size);
    }

    private StepAccuracy Assess(double stageResidual)
    {
        double residual = stageResidual;
        for (int i = 0; i < probes.Length; i++)
        {
            (double place, double width, double[] weights, double[] slopes) = probes[i];
            origin.CopyTo(point, 0);
            for (int j = 0; j < weights.Length; j++)
                TensorPrimitives.MultiplyAdd(Increments[j], weights[j], point, point);
            residual += HumpSafety * width * Defect(SampleRates(place, stageRates[i]), slopes, defects[i]);
        }

        // The defect at the start, filtered as Hairer and Wanner do, estimates the error in slow and stiff states alike.
        for (int state = 0; state < solved.Length; state++)
            solved[state] = defects[0][state];
        Solve(tableau.Modes[0].Shift, EstimateAccuracy);
        double error = 0;
        for (int state = 0; state < solved.Length; state++)
            error = Math.Max(error, Math.Abs(solved[state].Real) / allowed[state]);
        return new(error, residual, Rounding);
    }
}
