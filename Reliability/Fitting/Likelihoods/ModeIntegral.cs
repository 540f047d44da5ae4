using MssPinn.Engine.Autodiff;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// The probability of failing in one mode within an interval, where delays compete. The tanh-sinh rule suits a density that is
/// infinite at an end, as a Weibull's is for a shape below 1.
/// </summary>
internal static class ModeIntegral
{
    // The outermost nodes lie within 1e-160 of the ends.
    private const double Reach = 5.5;
    private const int FirstLevel = 3, LastLevel = 11;
    private const double Tolerance = 1e-10, ToleranceAtLast = 1e-6;

    /// <param name="newDensity">Makes the density, which is then asked at rising times. It is smooth inside the interval.</param>
    /// <param name="from">The first time.</param>
    /// <param name="to">The second.</param>
    /// <returns>NaN if the rule does not settle.</returns>
    public static WideDual Over(Func<Func<double, WideDual>> newDensity, double from, double to)
    {
        WideDual total = 0;
        for (int level = FirstLevel; ; level++)
        {
            // Each level halves the step, so only its odd nodes are new.
            double step = Math.ScaleB(1, -level);
            int last = (int)(Reach / step), stride = level == FirstLevel ? 1 : 2;
            Func<double, WideDual> density = newDensity();
            WideDual previous = total;
            total = 0.5 * total;
            for (int k = stride - 1 - last; k <= last; k += stride)
            {
                double share = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(Math.Abs(k * step))));
                double time = k < 0 ? from + ((to - from) * share) : to - ((to - from) * share);
                if (time > from && time < to)
                    total += step * (to - from) * Math.PI * Math.Cosh(k * step) * share * (1 - share) * density(time);
            }

            double tolerance = level == LastLevel ? ToleranceAtLast : Tolerance;
            if (!total.IsFinite || (level > FirstLevel && (total - previous).Magnitude <= tolerance * total.Magnitude))
                return total;
            if (level == LastLevel)
                return double.NaN;
        }
    }
}
