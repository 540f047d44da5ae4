using MssPinn.Reliability.Solving.Settings;

namespace MssPinn.Reliability.Solving.Running;

/// <summary>Shares a tolerance among independent chains, and bounds the error of their product.</summary>
/// <param name="target">The bound that the product has to meet, or null if the method only runs its budget.</param>
/// <param name="copies">The number of chains, each counted as often as the system has it.</param>
internal readonly struct ProductBudget(double? target, long copies)
{
    // The tenth held back pays for rounding in the convolutions.
    private const double SharedOut = 0.9;

    // Each copy costs a convolution, which rounds a probability up to about four times.
    private const double RoundingOfCopy = 4e-16;

    // No two distributions are further apart in the 1-norm.
    private const double Worst = 2;

    public readonly double? Target = target;
    public readonly long Copies = copies;

    /// <summary>The tolerance of each copy. Their errors add, so all get the same.</summary>
    public double? Share => Target is double whole && Copies > 1
        ? Math.Max(OptionCheck.FinestTolerance, SharedOut * double.LogP1(whole) / Copies)
        : Target;

    /// <summary>The product's bound, from the sum of the copies' bounds: ∏(1 + eᵢ) − 1 is at most Σeᵢ · exp(Σeᵢ).</summary>
    public double? BoundOfProduct(double? sum) =>
        Copies > 1 && sum is double total ? Math.Min(Worst, (total * Math.Exp(total)) + (Copies * RoundingOfCopy)) : sum;
}
