using MssPinn.Engine.LinearAlgebra;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Everything about a window that depends on its clock's stretch and not on the model. Stretches come in steps, so these
/// are a few tables of constants, each computed when first needed.
/// </summary>
internal sealed class ClockTables
{
    public const double StretchStep = 0.5;
    public const double MaxStretch = 10;

    private static readonly ClockTables?[] Known = new ClockTables[(int)(MaxStretch / StretchStep) + 1];

    private Decoupling? inTurn, inGroups;

    private ClockTables(double stretch)
    {
        Fit = new ClockSamples(HiddenLayer.Fit, stretch);
        Check = new ClockSamples(HiddenLayer.Check, stretch);
        Tested = Fit.Residual * Tests;
        for (int k = 0; k < Width; k++)
        {
            for (int i = 0; i < Fit.Pace.Length; i++)
                MeanMagnitude[k] += HiddenLayer.Fit.Weights[i] * Math.Abs(Fit.Residual[Width + k, i]);
        }
    }

    public readonly ClockSamples Fit;

    public readonly ClockSamples Check;

    /// <summary>Takes a state's row (w, h·wQ) to its residual's integral against each feature.</summary>
    public readonly Matrix Tested;

    /// <summary>The mean over time of each feature's absolute value.</summary>
    public readonly double[] MeanMagnitude = new double[Width];

    // Two threads may both compute a table; they get the same numbers.
    public static ClockTables For(double stretch) => Known[(int)(stretch / StretchStep)] ??= new ClockTables(stretch);

    /// <param name="groupSize">1, or <see cref="ConstantRateStep.SharedGroupSize"/>.</param>
    public Decoupling Decoupled(int groupSize) =>
        groupSize == 1 ? inTurn ??= new(Tested, 1) : inGroups ??= new(Tested, groupSize);
}

/// <summary>A clock at the points of a quadrature rule.</summary>
internal sealed class ClockSamples
{
    public ClockSamples(FeatureSamples features, double stretch)
    {
        Features = features;
        int count = features.Nodes.Length;
        (Elapsed, Pace, Residual) = (new double[count], new double[count], new Matrix(2 * Width, count));
        features.Derivatives.Values.CopyTo(Residual.Values, 0);
        for (int i = 0; i < count; i++)
        {
            Elapsed[i] = WindowClock.Elapsed(stretch, features.Nodes[i]);
            Pace[i] = WindowClock.Pace(stretch, features.Nodes[i]);
            for (int k = 0; k < Width; k++)
                Residual[Width + k, i] = -Pace[i] * features.Values[k, i];
        }
    }

    public readonly FeatureSamples Features;

    public readonly double[] Elapsed;

    public readonly double[] Pace;

    /// <summary>
    /// Takes a state's row (w, h·wQ) to its residual dp/dx − (dt/dx)·pQ at each point, for a window of length h.
    /// </summary>
    public readonly Matrix Residual;
}
