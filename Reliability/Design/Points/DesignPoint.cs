using MssPinn.Reliability.Design.Points;

namespace MssPinn.Reliability;

/// <summary>One set of parameter values and the results there, with each series at the horizon. Immutable.</summary>
public sealed class DesignPoint
{
    internal const string ParameterPrefix = "parameters.";

    // The parameters, then the results' values, then their errors.
    private readonly double[] numbers;

    internal DesignPoint(PointLayout layout, double[] numbers) => (Layout, this.numbers) = (layout, numbers);

    /// <summary>The values used: the varied ones first. A point that failed has those alone.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new OrderedDictionary<string, double>(Layout.Parameters.Select((name, i) => KeyValuePair.Create(name, numbers[i])));

    /// <summary>Why the model cannot be solved with these values; null if it was solved.</summary>
    public string? Failure { get; internal init; }

    /// <summary>How its solve ended; null if it failed.</summary>
    public SolveStatus? Status { get; internal init; }

    /// <summary>Its mission time, which may depend on the parameters; NaN if it failed.</summary>
    public double Horizon { get; internal init; } = double.NaN;

    /// <summary>As <see cref="Solution.ErrorBound"/>.</summary>
    public double? ErrorBound { get; internal init; }

    internal readonly PointLayout Layout;

    /// <summary>For the few results whose error reaches further one way than the other, by their place.</summary>
    internal Dictionary<int, (double, double)>? Limits { get; init; }

    internal ReadOnlySpan<double> ParameterValues => numbers.AsSpan(0, Layout.Parameters.Length);

    internal ReadOnlySpan<double> Values => numbers.AsSpan(Layout.Parameters.Length, Layout.Columns.Length);

    internal ReadOnlySpan<double> Errors => numbers.AsSpan(Layout.Parameters.Length + Layout.Columns.Length);

    /// <summary>
    /// The value under a key, such as <c>meanUnavailability</c> or <c>parameters.T1</c>; null if there is none.
    /// </summary>
    public double? Value(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        if (key.StartsWith(ParameterPrefix, StringComparison.Ordinal))
            return Array.IndexOf(Layout.Parameters, key[ParameterPrefix.Length..]) is >= 0 and int place ? numbers[place] : null;
        return Layout.IndexOf(key) is >= 0 and int index ? Values[index] : null;
    }

    /// <summary>The result with a key, which has its error too and answers at the horizon alone; null if there is none.</summary>
    public MeasureResult? Find(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        int index = Layout.IndexOf(key);
        (double, double)? limits = Limits is not null && Limits.TryGetValue(index, out var known) ? known : null;
        return index < 0 ? null : Layout.Columns[index].With(Horizon, Values[index], Errors[index], limits);
    }
}
