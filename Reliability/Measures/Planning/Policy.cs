using MssPinn.Reliability.Measures.Selection;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Planning;

/// <summary>
/// Every limit on what a solve's measures may cost, with the sentence that explains it. By default a measure adds a few seconds
/// at most. To name a result raises the limits that stand in its way, and no others.
/// </summary>
/// <remarks>This part has the limits on listings.</remarks>
internal sealed partial class Policy(MeasureSelection measures, MethodTraits method, CancellationToken cancellation)
{
    /// <summary>Each mode of failure is an output of a solve.</summary>
    private const int ListedModes = 100, MostModes = 10_000;

    // States that the user named one by one are worth more.
    private const int ListedNamedStates = 1000, ListedGeneratedStates = 200;
    private const int ListedLevels = 10_000;

    /// <summary>The most states for which a measure with a value for each is given unasked.</summary>
    public static int ListedStates(Model model) =>
        !model.IsPlant && model.Source is { NamesStates: true } ? ListedNamedStates : ListedGeneratedStates;

    public static string OnRequest(string what, Measure measure) => $"{what} only on request ({Mention.Measure(measure)})";

    /// <summary>Why the down states are not listed as modes of failure, or null if they are.</summary>
    public string? WhyNoModes(int downStates, bool listsStates) =>
        downStates > MostModes ? Invariant($"more than {MostModes:N0} states are down; name labels in {Mention.Down}")
        : IsNamed(Measure.FailureModes) || (downStates <= ListedModes && listsStates) ? null
        : OnRequest("a large system lists its down states", Measure.FailureModes);

    /// <summary>Leaves the levels of performance out if they are too many to list.</summary>
    public void LimitLevels(int count)
    {
        if (count > ListedLevels && !IsNamed(Measure.Levels))
            measures.LeaveOut(OnRequest(Invariant($"there are {count:N0}, which are listed"), Measure.Levels), Measure.Levels);
    }

    private bool IsNamed(params ReadOnlySpan<Measure> any)
    {
        foreach (Measure measure in any)
        {
            if (measures.WasRequested(measure))
                return true;
        }
        return false;
    }

    /// <summary>The multiple of a limit: 1 unless one of some measures was named.</summary>
    private int Raised(int multiple, params ReadOnlySpan<Measure> by) => IsNamed(by) ? multiple : 1;
}
