namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>
/// A guess at each state's worth γ, its chance of failing soon. It should solve the backward Kolmogorov equation
/// Qγ = (discount + rate of marks)·γ, with γ equal to the payoff where the system is down.
/// </summary>
/// <remarks>
/// Marks cut a history into episodes. They come at random, but never in a state that is worth much more than most, so an episode
/// starts in an ordinary state and holds a whole approach to failure.
/// </remarks>
/// <param name="Weights">The network's.</param>
/// <param name="Discount">Stands for the horizon, which the network is not told of.</param>
/// <param name="MarkRate">That of marks in the most ordinary states. It is zero if nothing is repaired.</param>
/// <param name="Ordinary">The worth from which on there are no marks.</param>
internal sealed record Guide(float[] Weights, double Discount, double MarkRate, double Ordinary)
{
    /// <summary>
    /// Whether the network is set aside for balanced failure biasing, the classical scheme that it is measured against.
    /// </summary>
    public bool IsBalanced { get; init; }

    /// <summary>The share of the rate of marks that is left at a worth.</summary>
    public static double Marked(double worth, double ordinary) => worth < ordinary ? Math.Pow(1 - (worth / ordinary), 2) : 0;

    public double MarkRateAt(double worth) => MarkRate * Marked(worth, Ordinary);
}
