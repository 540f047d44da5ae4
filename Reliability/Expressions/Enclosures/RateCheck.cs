using static System.FormattableString;

namespace MssPinn.Reliability.Expressions.Enclosures;

/// <summary>Searches a stretch of time for a moment at which a rate is negative or not finite.</summary>
/// <remarks>Sampling would miss a short dip, so intervals clear what they can and the rest is bisected.</remarks>
internal static class RateCheck
{
    // Intervals never quite clear a formula that touches zero through a cancellation, such as t*t - 2*t + 1.
    private const int MaxStretches = 50_000;

    // How far below zero such a cancellation can round, as a share of the rate's size.
    private const double Rounding = 1e-13;

    // The hazard of a Weibull law with a shape below 1 is infinite at its start, yet valid. So the check starts after it.
    private const double StartShare = 1e-30;

    /// <exception cref="ModelException">The rate is negative or not finite between the two times.</exception>
    public static void Verify(Rate rate, double start, double end)
    {
        Expression formula = rate.FormulaAt(end);
        bool isSingular = start == 0 || !double.IsFinite(formula.At(start));
        double origin = isSingular ? start : 0;
        (start, end) = isSingular ? ((end - start) * StartShare, end - start) : (start, end);
        double size = 0;
        for (int i = 1; i <= 7; i++)
            size = double.MaxNumber(size, Math.Abs(At(start + (end - start) * i / 7)));
        double floor = double.IsFinite(size) ? -Rounding * size : 0;

        Sample(end);
        var undecided = new PriorityQueue<(double Start, double End), double>();
        Examine(start, end);
        for (int count = 0; count < MaxStretches && undecided.TryDequeue(out var stretch, out double lowest); count++)
        {
            double middle = (stretch.Start + stretch.End) / 2;
            Sample(middle);
            if (middle > stretch.Start && middle < stretch.End)
            {
                Examine(stretch.Start, middle);
                Examine(middle, stretch.End);
            }
            else if (double.IsNegativeInfinity(lowest) && IsPole(middle))
            {
                throw rate.Invalid(double.PositiveInfinity, When(origin + middle));
            }
        }

        double At(double time) => origin == 0 ? formula.At(time) : formula.At(origin, time);

        void Examine(double from, double to)
        {
            (Interval range, _) = origin == 0 ? Enclosure.Of(formula, from, to) : new Stretch(origin, from, to).Enclose(formula);
            if (!range.IsFinite || range.Low < floor)
                undecided.Enqueue((from, to), range.IsFinite ? range.Low : double.NegativeInfinity);
        }

        void Sample(double time)
        {
            double value = At(time);
            if (!(value >= floor) || double.IsInfinity(value))
                throw rate.Invalid(value, When(origin + time));
        }

        // A pole may fall between two doubles, where no sample is infinite. It still dwarfs its neighbourhood.
        bool IsPole(double time) => At(time) > 2 * At(Math.Clamp(time * (1 - 1e-6), start, end))
            || At(time) > 2 * At(Math.Clamp(time * (1 + 1e-6), start, end));
    }

    private static string When(double time) => Invariant($" at t = {time:G6}");
}
