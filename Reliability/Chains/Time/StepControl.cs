namespace MssPinn.Reliability.Chains.Time;

/// <summary>
/// The elementary step-size controller: Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.4.
/// </summary>
/// <param name="order">How many digits the error gains when the step shrinks tenfold.</param>
/// <param name="safety">The share of the longest acceptable step to try, so that few are rejected.</param>
internal readonly struct StepControl(double order, double safety)
{
    public readonly double Order = order;
    public readonly double Safety = safety;

    /// <summary>
    /// For the windows of a fitted network. The order is empirical. With it, a safety within the textbook's 0.8 to 0.9 aims at a
    /// tenth of the tolerance.
    /// </summary>
    public static StepControl OfWindows => new(order: 14, safety: 0.85);

    /// <summary>By what factor to change a step, within limits, since the order holds only near the last one.</summary>
    /// <param name="errorRatio">The step's error over what was allowed. NaN counts as the worst.</param>
    /// <param name="least">The smallest factor.</param>
    /// <param name="most">The largest.</param>
    public double Factor(double errorRatio, double least, double most) =>
        double.IsNaN(errorRatio) ? least : Math.Clamp(Safety * Math.Pow(errorRatio, -1 / Order), least, most);
}
