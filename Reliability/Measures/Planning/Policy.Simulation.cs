using MssPinn.Reliability.Measures.Selection;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Planning;

// The budgets of a simulation. They count steps, not seconds, so that a seed settles its result.
internal sealed partial class Policy
{
    public const string MoreHistories =
        $"Allow more histories with {Mention.Samples}, or ask for a larger {Mention.RelativeError}.";

    // Under a minute on two cores, and ten times that for an accuracy that the user chose.
    private const double StepsToTarget = 2e8, StepsToChosenTarget = 10 * StepsToTarget;

    /// <summary>So many exponential lives give their mean to 1%.</summary>
    public const int LivesByDefault = 40_000;

    private const double StepsInUnnamedLongRun = 2e7;
    private const int FewestToTarget = 64;

    /// <summary>Unless told how many, a simulation draws as many histories as these steps allow, within these numbers.</summary>
    private const double SimulatedSteps = 3e7;
    public const int FewestHistories = 1_000, UsualHistories = 100_000;

    private const int MostHistories = 100_000_000;
    private const long MostCounts = 50_000_000;

    /// <summary>For the histories that run on until they fail.</summary>
    public long JumpsToFailure => 20_000_000L * Raised(10, Measure.Mttf);

    /// <summary>Whether the failure frequency is worth probing many parts at each time.</summary>
    public bool ProbesMore => IsNamed(Measure.FailureFrequency);

    /// <summary>Whether the rewards in the long run were named by their own key, and not just among the rewards.</summary>
    public bool NamesLongRunRewards => measures.WasRequested(MeasurePart.LongRun) && measures.NamesKey(MeasurePart.LongRun.Name);

    public string LongRunTooLong => "its delays or events are too long beside its jumps for a simulation to settle"
        + AllowsMore(Measure.SteadyState, IsNamed(Measure.SteadyState));

    /// <exception cref="ModelException">There are too many.</exception>
    public static void CheckHistories(int? count)
    {
        if (count > MostHistories)
            throw new ModelException(Invariant($"Monte Carlo takes at most {MostHistories:N0} samples."));
    }

    /// <exception cref="ModelException">A simulation would keep too many.</exception>
    public static void CheckCounts(long count)
    {
        if (count > MostCounts)
            throw new ModelException("Monte Carlo cannot count so many states or levels at so many times; ask for fewer times.");
    }

    /// <summary>A round number of histories, at so many steps each.</summary>
    public static int HistoriesByDefault(double steps)
    {
        double affordable = Math.Clamp(SimulatedSteps / steps, FewestHistories, UsualHistories);
        int round = affordable < 10_000 ? 1_000 : 10_000;
        return (int)affordable / round * round;
    }

    /// <summary>The most histories to draw for a relative error, at so many steps each.</summary>
    public static int HistoriesToTarget(SamplingOptions options, double steps) =>
        options.Samples ?? (int)Math.Clamp(Steps(options) / steps, FewestToTarget, MostHistories);

    public double StepsInLongRun(bool isTarget, SamplingOptions options) =>
        isTarget ? Steps(options) : StepsInUnnamedLongRun * Raised(10, Measure.SteadyState);

    private static double Steps(SamplingOptions options) => options.IsRelativeErrorChosen ? StepsToChosenTarget : StepsToTarget;
}
