using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability;

/// <summary>A demand of several levels: random and independent of the system, or a profile over time that repeats.</summary>
public sealed class VaryingDemand
{
    internal const int MostSteps = 10_000_000;

    internal VaryingDemand(double[] levels, double[]? probabilities, double? step, SourceLocation location)
    {
        Levels = Array.AsReadOnly(levels);
        Probabilities = probabilities is null ? null : Array.AsReadOnly(probabilities);
        (Step, Location) = (step, location);
    }

    /// <summary>In the model's order, and multiplied by any scale that it gives.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>That of each level of a random demand. Null for a profile.</summary>
    public IReadOnlyList<double>? Probabilities { get; }

    /// <summary>How long each level of a profile holds. Null for a random demand.</summary>
    public double? Step { get; }

    /// <summary>The path of the sheet that held the levels, if one did. A saved model keeps no folder.</summary>
    public string? FilePath { get; internal init; }

    /// <summary>What the model says of it.</summary>
    public string? Description { get; internal init; }

    internal readonly SourceLocation Location;

    /// <summary>The number of the step of a profile that holds just before a time, counted from 0 through every repeat.</summary>
    /// <exception cref="ModelException">It is too high.</exception>
    internal int StepBefore(double time)
    {
        double step = Step!.Value, nearest = Math.Round(time / step);
        if (nearest > MostSteps)
            throw Location.Error(Invariant($"the demand takes more than {MostSteps:N0} steps of {step} in {time}."));
        return (int)Math.Max(0, TimeMesh.Precedes(nearest * step, time) ? nearest : nearest - 1);
    }
}
