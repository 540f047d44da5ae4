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
    // Both ends of an interval so close to 1 would not fit on a line.
    private const double Narrowest = 1e-8;

    public string IntervalText => Interval is not var (low, high) ? ""
        : high - low > 0 && high - low < Narrowest * high ? $"±{ErrorDigits.Bound((high - low) / 2)}"
        : ErrorDigits.Range(low, high);
}
