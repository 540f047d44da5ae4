using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Motion;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>
/// Finds the limits that the records themselves set: a location cannot exceed the shortest life, nor a uniform delay end before
/// the longest. As limits of a scale, they are approached smoothly, and an estimate that lies on one is told as such.
/// </summary>
internal static class Walls
{
    // The guess is within a factor of two of a wall, unless another law could have caused the shortest stay.
    private const int MostDoublings = 30;

    /// <param name="surface">The likelihood.</param>
    /// <param name="values">They make every row possible.</param>
    public static Scale[] Narrow(Surface surface, double[] values)
    {
        Scale[] scales = [.. surface.Scales];
        string[] estimated = surface.Likelihood.Family.Estimated;
        OpenDelay[] delays = surface.Likelihood.Family.Frames[0].Delays;
        foreach (Expression edge in delays.SelectMany(delay => new[] { delay.Onset, delay.Limit }).OfType<Expression>())
        {
            // Where several parameters set an edge, each one's wall moves with the others.
            if (ParameterScales.SymbolsOf(edge).Intersect(estimated).ToArray() is not [string name])
                continue;
            int i = Array.IndexOf(estimated, name);
            if (!scales[i].IsSigned)
                scales[i] = new(Wall(i, 0.5) ?? scales[i].Low, Wall(i, 2) ?? scales[i].High);
        }
        return scales;

        // The last value that is possible, on the way from the guess by powers of a factor.
        double? Wall(int i, double factor)
        {
            double inside = Math.Abs(values[i]), sign = Math.Sign(values[i]);
            for (int doublings = 1; Allows(i, sign * inside * factor); doublings++)
            {
                if (doublings == MostDoublings)
                    return null;
                inside *= factor;
            }
            return sign * (factor > 1
                ? Bisection.Bracket(size => Allows(i, sign * size), inside, inside * factor).Passing
                : Bisection.Bracket(size => !Allows(i, sign * size), inside * factor, inside).Failing);
        }

        bool Allows(int i, double value) =>
            surface.TallyAt([.. values.Select((other, k) => k == i ? value : other)]).Impossible == 0;
    }
}
