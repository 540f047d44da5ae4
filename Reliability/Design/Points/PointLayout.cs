using MssPinn.Reliability.Results;

namespace MssPinn.Reliability.Design.Points;

/// <summary>What is known of a result apart from its value.</summary>
internal sealed class Column(string[] path, Measure measure, bool variesWithTime, bool isProbability, bool hasOwnLimits)
{
    public readonly string[] Path = path;
    public readonly Measure Measure = measure;
    public readonly bool VariesWithTime = variesWithTime;
    public readonly bool IsProbability = isProbability;
    public readonly bool HasOwnLimits = hasOwnLimits;

    public readonly string Key = string.Join('.', path);

    /// <inheritdoc cref="ResultList.EndReleasedColumns"/>
    public bool IsLate { get; private init; }

    /// <summary>Whether it was simulated. Its interval is then kept as its error to either side.</summary>
    public bool IsEstimate { get; private init; }

    public static Column Of(MeasureResult result) =>
        new([.. result.Path], result.Measure, result.VariesWithTime, result.IsProbability, result.OwnLimits is not null)
        {
            IsLate = result.IsLate,
            IsEstimate = result.Interval() is not null,
        };

    /// <summary>A result that holds one value, and no solution.</summary>
    public MeasureResult With(double horizon, double value, double error, (double, double)? limits)
    {
        double[] ValueAt(double time) => time == horizon
            ? [value]
            : throw new ArgumentOutOfRangeException(nameof(time), time, "A point keeps its results at the horizon alone.");

        var group = new ResultGroup(Measure, Path, null, new(ValueAt), (_, _, _) => error)
        {
            Horizon = horizon,
            IsLate = IsLate,
            VariesWithTime = VariesWithTime,
            IsProbability = IsProbability,
            Interval = IsEstimate ? _ => IntervalOf(value, error) : null,
            Limits = limits ?? (HasOwnLimits ? (value, value) : null),
        };
        return new MeasureResult(group, 0);
    }

    public ConfidenceInterval IntervalOf(double value, double error) =>
        IsProbability ? new(Math.Max(0, value - error), Math.Min(1, value + error)) : new(value - error, value + error);

    public bool Fits(MeasureResult result) => result.Path.SequenceEqual(Path) && IsEstimate == (result.Interval() is not null);
}

/// <summary>The names behind a point's numbers. Points share it, so that each costs little more than its numbers.</summary>
/// <param name="parameters">The varied ones first.</param>
/// <param name="columns">The results.</param>
internal sealed class PointLayout(string[] parameters, Column[] columns)
{
    private readonly Dictionary<string, int> places =
        columns.Index().DistinctBy(c => c.Item.Key).ToDictionary(c => c.Item.Key, c => c.Index);

    public string[] Parameters => parameters;

    public Column[] Columns => columns;

    public ResultTree Tree => field ??= ResultTree.OfNumbers(columns.Select(column => column.Path));

    /// <returns>-1 if there is no such result.</returns>
    public int IndexOf(string key) => places.GetValueOrDefault(key, -1);

    public bool Fits(string[] names, List<MeasureResult> results) => names.AsSpan().SequenceEqual(parameters)
        && results.Count == columns.Length && columns.Zip(results).All(pair => pair.First.Fits(pair.Second));
}
