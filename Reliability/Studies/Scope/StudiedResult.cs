namespace MssPinn.Reliability;

/// <summary>A number or a series whose spread a study gives: a measure, or one of the results of a cost or reward.</summary>
public sealed class StudiedResult
{
    internal StudiedResult(Measure measure)
        : this(measure, [MeasureTraits.Of(measure).Name], MeasureTraits.Of(measure).VariesWithTime)
    {
    }

    internal StudiedResult(Measure measure, IReadOnlyList<string> path, bool variesWithTime)
    {
        Measure = measure;
        Path = path;
        Key = string.Join('.', path);
        VariesWithTime = variesWithTime;
    }

    /// <summary>As in a solve's results, such as <c>unavailability</c> or <c>rewards.cost.presentValue</c>.</summary>
    public string Key { get; }

    /// <inheritdoc cref="MeasureResult.Path"/>
    public IReadOnlyList<string> Path { get; }

    /// <summary>The measure that it is, or is part of.</summary>
    public Measure Measure { get; }

    /// <summary>Whether it is a series over time.</summary>
    public bool VariesWithTime { get; }

    /// <inheritdoc/>
    public override string ToString() => Key;
}
