using System.Globalization;
using static MssPinn.Reliability.Results.Writing.Digits;

namespace MssPinn.Cli.Output;

/// <summary>Numbers with no more digits than their error supports.</summary>
internal static class ErrorDigits
{
    /// <summary>An error bound, to two digits and never less than it is.</summary>
    public static string Bound(double bound) =>
        bound == 0 || !double.IsFinite(bound) ? Exact(bound) : Scientific(Toward(1, bound, Exponent(bound) - 1), 2);

    /// <summary>Two limits, as in 0.918..0.923, rounded outward to about two digits of their distance.</summary>
    public static string Range(double low, double high)
    {
        if (!(high > low && double.IsFinite(high - low)))
            return $"{General(low, 6)}..{General(high, 6)}";
        int place = LastPlace(low, high);
        return $"{Exact(Toward(-1, low, place))}..{Exact(Toward(1, high, place))}";
    }

    /// <summary>An estimate that stands beside its interval, to the same place as that <see cref="Range"/>.</summary>
    public static string Estimate(double value, double low, double high) =>
        high > low && double.IsFinite(high - low) ? ToPlace(value, LastPlace(low, high)) : General(value, 6);

    /// <summary>An estimate that stands alone, with how far its interval reaches from it, as in 0.0420±0.0014.</summary>
    public static string PlusOrMinus(double value, double reach)
    {
        int place = LastPlace(value - reach, value + reach);
        string shown = ToPlace(value, place);
        double rounding = Math.Abs(double.Parse(shown, CultureInfo.InvariantCulture) - value);
        return $"{shown}±{ToPlace(Toward(1, reach + rounding, place), place)}";
    }

    /// <summary>
    /// A value without the digits that its error leaves in doubt: the truth is within one unit of the last digit shown.
    /// Where no digit is certain, it is an upper limit such as "&lt;3.0e-9", or a range.
    /// </summary>
    /// <param name="value">As computed.</param>
    /// <param name="error">The most that it can be off.</param>
    /// <param name="ceiling">What the truth cannot exceed: 1 for a probability.</param>
    public static string Supported(double value, double error, double ceiling = double.PositiveInfinity)
    {
        if (!double.IsFinite(value) || !double.IsFinite(error))
            return double.IsPositiveInfinity(value) ? "infinite" : "?";
        if (value == 0 && error == 0)
            return "0";
        if (Math.Abs(value) <= error)
            return value + error < ceiling ? $"<{Exact(Toward(1, value + error, Exponent(error) - 1))}" : "?";

        // Nine decimals at most keep a column of probabilities aligned.
        bool isFixed = Math.Abs(value) is >= 1e-3 and < 1e9;
        int finest = !isFixed ? Exponent(value) - 5 : Math.Abs(value) <= 1 ? -9 : Exponent(value) - 8;

        // Rounding adds half a unit, which leaves the other half for the error.
        int place = error > 0 ? Math.Max(finest, (int)Math.Ceiling(Math.Log10(2 * error))) : finest;
        int digits = Exponent(value) + 1 - place;
        if (digits < 1)
            return Range(value - error, Math.Min(ceiling, value + error));
        return isFixed && place <= 0 ? Format(value, $"F{-place}") : Scientific(value, digits);
    }

    private static int LastPlace(double low, double high) =>
        Math.Max(Exponent(high - low) - 1, Exponent(Math.Max(-low, high)) - 14);

    // Written as the limits of a range are, but with the zeros that reach the place.
    private static string ToPlace(double value, int place)
    {
        if (value == 0)
            return "0";
        int digits = Exponent(value) + 1 - place;
        if (digits < 1 || place > 0)
            return General(value, Math.Max(1, digits));
        return Math.Abs(value) >= 1e-4 ? Format(value, $"F{-place}") : Scientific(value, digits);
    }

    // Rounds to a multiple of a power of ten: up for a direction of 1, and down for -1.
    private static double Toward(int direction, double value, int place)
    {
        double Multiple(double count) =>
            double.Parse($"{Format(count, "F0")}e{Format(place, "F0")}", CultureInfo.InvariantCulture);

        place = Math.Max(place, -320);
        double nearest = Math.Round(value / Multiple(1));
        return direction * (Multiple(nearest) - value) >= 0 ? Multiple(nearest) : Multiple(nearest + direction);
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
