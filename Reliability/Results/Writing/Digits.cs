using System.Globalization;

namespace MssPinn.Reliability.Results.Writing;

/// <summary>Numbers as text, with as many digits as they deserve.</summary>
internal static class Digits
{
    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value) => Compact(Format(value + 0.0, "R"));

    /// <summary>The double nearest to a short decimal, in place of one that arithmetic left an ulp beside it.</summary>
    public static double Decimal(double value) => double.Parse(Format(value, "G15"), CultureInfo.InvariantCulture);

    /// <summary>As in 1.23e-5.</summary>
    public static string Scientific(double value, int digits = 3) => Compact(Format(value, $"E{digits - 1}"));

    /// <summary>At most some significant digits, with an exponent only for the very small and very large.</summary>
    public static string General(double value, int digits = 4) => Exact(Rounded(value, digits));

    /// <summary>The double nearest to a value's first significant digits.</summary>
    public static double Rounded(double value, int digits) =>
        double.IsFinite(value) ? double.Parse(Scientific(value, digits), CultureInfo.InvariantCulture) : value;

    public static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    // 1.5E-007 becomes 1.5e-7.
    private static string Compact(string number)
    {
        int e = number.IndexOf('E', StringComparison.Ordinal);
        return e < 0
            ? number
            : $"{number[..e]}e{(number[e + 1] == '-' ? "-" : "")}{number[(e + 2)..].TrimStart('0').PadLeft(1, '0')}";
    }
}
