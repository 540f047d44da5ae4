using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Results;

namespace MssPinn.Reliability;

/// <summary>One number or one series of a solution, such as <c>mttf</c> or <c>states.failed</c>. Thread-safe.</summary>
/// <remarks>
/// Results that are found together, such as those of all states, share their work at one time. So to read many results at
/// many times, make time the outer loop. A time of null is the horizon, and a result that does not vary ignores the time.
/// </remarks>
public sealed class MeasureResult
{
    private const double Roundings = 4 * Roundoff.Unit;

    private readonly ResultGroup group;
    private readonly int index;
    private IReadOnlyList<string>? path;

    internal MeasureResult(ResultGroup group, int index) => (this.group, this.index) = (group, index);

    /// <summary>The parts of <see cref="Path"/> with dots between them. It heads the result's column in CSV.</summary>
    public string Key => string.Join('.', Path);

    /// <summary>The names that lead to it in JSON. One that the model gave may hold dots itself.</summary>
    public IReadOnlyList<string> Path => path ??= Array.AsReadOnly(group.PathOf(index));

    /// <summary>The measure that a solve must be asked for to give it.</summary>
    public Measure Measure => group.Measure;

    /// <summary>Whether it is a series over time.</summary>
    public bool VariesWithTime => group.VariesWithTime;

    /// <summary>Whether it is a probability.</summary>
    public bool IsProbability => group.IsProbability;

    /// <summary>The same as <see cref="Path"/>, for one use: it is not kept.</summary>
    internal string[] NewPath => group.PathOf(index);

    /// <summary>Its limits, where they do not follow from its error.</summary>
    internal (double Low, double High)? OwnLimits => group.Limits;

    /// <summary>Whether any interval that it has is that of a whole measure.</summary>
    internal bool IsWholeMeasure => group.Interval is not null;

    /// <inheritdoc cref="ResultList.EndReleasedColumns"/>
    internal bool IsLate => group.IsLate;

    /// <summary>The value at a time. It may be infinite, as is the MTTF of a system that may never fail.</summary>
    public double Value(double? time = null) => group.Values.At(group.TimeOf(time))[index];

    /// <summary>
    /// How far the value may be from the truth: by the error bound, or for a sampled one with 95% confidence. It is infinite
    /// where the bound sets no limit, and null where nothing is known, as where a network extrapolates.
    /// </summary>
    public double? Error(double? time = null)
    {
        double value = Value(time), error = Interval(time)?.ReachFrom(value) ?? group.Error(index, group.TimeOf(time), value);
        if (double.IsNaN(error))
            return null;

        // No value is nearer to the truth than its own rounding, unless it is a band or the like, which has exact limits.
        return group.Limits is null && double.IsFinite(value) ? Math.Max(error, Roundings * Math.Abs(value)) : error;
    }

    /// <summary>The least and the most that the error allows the truth to be; null where nothing is known.</summary>
    public (double Low, double High)? Limits(double? time = null)
    {
        if (group.Limits is not null || Error(time) is not double error)
            return group.Limits;
        double value = Value(time);
        return double.IsInfinity(value) ? (value, value)
            : IsProbability ? (Math.Max(0, value - error), Math.Min(1, value + error))
            : (value - error, value + error);
    }

    /// <summary>The 95% confidence interval of a Monte Carlo estimate, or null for a result that has none.</summary>
    public ConfidenceInterval? Interval(double? time = null) =>
        group.Interval?.Invoke(group.TimeOf(time)) ?? Sampled(group.TimeOf(time));

    /// <inheritdoc/>
    public override string ToString() => Key;

    private ConfidenceInterval? Sampled(double time)
    {
        if (group.Samples?.Invoke(time) is not { } samples || !samples.IsSampled(Path))
            return null;
        if (samples.Interval(Path, time) is ConfidenceInterval own)
            return own;
        double value = Value(time), error = group.Error(index, time, value);
        return IsProbability ? new(Math.Max(0, value - error), Math.Min(1, value + error)) : new(value - error, value + error);
    }
}
