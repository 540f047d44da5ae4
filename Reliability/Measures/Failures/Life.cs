using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Failures;

/// <summary>Finds when reliability falls to a level.</summary>
internal static class Life
{
    /// <summary>How near to the time the search comes, as a share of it.</summary>
    public const double RelativeResolution = (double)Resolution / (1L << 52);

    // In units in the last place.
    private const long Resolution = 1 << 11;

    /// <returns>The first such time, or null if reliability is still above the level at the horizon.</returns>
    public static double? TimeTo(double level, Func<double, UpDown> survival, double horizon)
    {
        // The smaller of the two complements has more digits.
        bool HasFallen(double time) => level > 0.5 ? survival(time).Down >= 1 - level : survival(time).Up <= level;

        if (HasFallen(0))
            return 0;
        if (!HasFallen(horizon))
            return null;

        (double before, double after) = Bisection.Bracket(time => !HasFallen(time), 0, horizon, Resolution);
        return before == 0 ? 0 : after;
    }
}
