using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Reliability.Methods;

/// <summary>
/// The bytes that a method is sure to hold at once, beyond the chain itself. A solve may need several times as much, as its
/// linear systems and its steps turn out, but never less: so what this refuses could not have fitted.
/// </summary>
/// <param name="perState">For each state.</param>
/// <param name="perOutput">For each output in each phase, since a phase takes a window or step at the least.</param>
internal sealed class Footprint(int perState, int perOutput)
{
    // Every method keeps the transitions again, by the states that they enter.
    private const int PerTransition = sizeof(int) + sizeof(double);

    // The objects that describe a phase and hold its outputs.
    private const int PerPhase = 200;

    public readonly int PerState = perState;
    public readonly int PerOutput = perOutput;

    /// <summary>The weights and the tested residual, and a dozen vectors for the linear systems.</summary>
    public static readonly Footprint GaussNewton =
        new(((2 * HiddenLayer.Width) + 12) * sizeof(double), HiddenLayer.Width * sizeof(double));

    /// <summary>Three sets of seven stages, and the same dozen. A step keeps its start and its stages.</summary>
    public static readonly Footprint Radau = new(((3 * 7) + 12) * sizeof(double), 8 * sizeof(double));

    /// <summary>Three distributions. A phase keeps the outputs after no jump, and after one or more.</summary>
    public static readonly Footprint Uniformization = new(3 * sizeof(double), sizeof(double));

    public double OfChain(int states, long transitions) => ((double)states * PerState) + ((double)transitions * PerTransition);

    public double OfPhases(double phases, int outputs) => phases * (PerPhase + ((double)outputs * PerOutput));
}
