using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Measures.Planning;

// The limits on results that look past the horizon.
internal sealed partial class Policy
{
    /// <summary>
    /// Multiplications of dense matrices over a cycle of events, for each multiple of the effort: a few seconds for the rewards
    /// in the long run, and some tenths of a second for a lifetime, which has another route.
    /// </summary>
    public const double RewardCycleWork = 1e10, LifetimeCycleWork = 5e8;

    public const string TooMuchWork = "it takes more than its budget of work";

    private const string Unsettled = "on this chain it did not settle within its budget of work";
    private const int EffortOnRequest = 20;

    // In states times windows.
    private const double WorkPastHorizon = 20_000, WorkPastHorizonOnRequest = 200 * WorkPastHorizon;

    public LongRunEffort EffortForRewards => Effort(measures.WasRequested(MeasurePart.LongRun));

    public string RewardsUnsettled => Unsettled + AllowsMore(Measure.Rewards, measures.WasRequested(MeasurePart.LongRun));

    /// <summary>What to try where the search for the B10 life has stopped short.</summary>
    public string LateLifeAdvice =>
        IsNamed(Measure.B10Life) ? "; give a longer horizon" : $"; {Mention.Measure(Measure.B10Life)} looks further";

    public static FurtherWork PastHorizon(bool isRaised) => new(isRaised ? WorkPastHorizonOnRequest : WorkPastHorizon);

    /// <summary>The end of a sentence on a budget that has run out.</summary>
    public static string AllowsMore(Measure measure, bool isRaised) =>
        isRaised ? "" : $"; {Mention.Measure(measure)} allows it more";

    public LongRunEffort Effort(bool isRaised) => new(isRaised ? EffortOnRequest : 1, cancellation);

    public LongRunEffort EffortFor(Measure measure) => Effort(IsNamed(measure));

    public string WhyUnsettled(Measure measure) => Unsettled + AllowsMore(measure, IsNamed(measure));

    /// <summary>Solves past the horizon can be long, so only the measures that are about nothing else are allowed more.</summary>
    public bool RaisesLifetime(bool isHomogeneous) => IsNamed(Measure.Mttf, Measure.TimeBeforeFailure)
        || (isHomogeneous && (measures.WasRequested(MeasurePart.Eventually) || measures.WasRequested(MeasurePart.UntilFailure)));

    /// <summary>The budget of the search for the B10 life past the horizon, or null if it has no limit.</summary>
    /// <param name="isHomogeneous">Whether a longer mission costs little more.</param>
    /// <param name="isDoubtful">Whether the search may be in vain, or cost more than the budget can see.</param>
    public FurtherWork? ForLateLife(bool isHomogeneous, bool isDoubtful) =>
        IsNamed(Measure.B10Life) ? (isHomogeneous ? null : PastHorizon(isRaised: true))
        : isDoubtful ? new FurtherWork(0)
        : PastHorizon(isRaised: false);
}
