using MssPinn.Cli.Output;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>A line of the summary: a result that is one number, or a series at the horizon.</summary>
/// <param name="Key">The result's.</param>
/// <param name="Label">Its name for people.</param>
/// <param name="Text">The value for people, with the digits that are certain and any unit.</param>
/// <param name="Interval">Null unless it was sampled.</param>
internal sealed record Scalar(string Key, string Label, string Text, ConfidenceInterval? Interval)
{
    public string IntervalText => Interval is var (low, high) ? ErrorDigits.Range(low, high) : "";
}
