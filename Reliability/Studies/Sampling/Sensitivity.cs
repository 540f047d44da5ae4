namespace MssPinn.Reliability;

/// <summary>How much of a measure's uncertainty comes from one parameter.</summary>
/// <remarks>
/// The indices are estimates, so a small one may come out below zero, within its sampling error. To know a correlated parameter
/// tells of others too, so its first-order index may exceed its total one.
/// </remarks>
public sealed class Sensitivity
{
    internal Sensitivity()
    {
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// The first-order Sobol index: the share of the variance that would go, on average, if the parameter were known.
    /// </summary>
    public double First { get; internal init; }

    /// <summary>The standard error of <see cref="First"/>.</summary>
    public double FirstError { get; internal init; }

    /// <summary>
    /// The total Sobol index: the share of the variance that would stay, on average, if all the others were known.
    /// </summary>
    public double Total { get; internal init; }

    /// <summary>The standard error of <see cref="Total"/>.</summary>
    public double TotalError { get; internal init; }

    /// <summary>The measure with this parameter at its 5th percentile, and the others at their stated values.</summary>
    public double Low { get; internal init; }

    /// <summary>The same at its 95th percentile.</summary>
    public double High { get; internal init; }
}
