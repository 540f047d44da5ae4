namespace MssPinn.Engine.Autodiff;

/// <summary>What <see cref="Power"/> needs of a machine. A device has its own, since it cannot call the processor's.</summary>
internal interface IPowerMath
{
    static abstract double Pow(double x, double z);

    static abstract double Log(double x);

    static abstract bool IsNormal(double x);

    /// <summary>The product, but zero whenever <paramref name="amount"/> is, even if the factor is infinite or NaN.</summary>
    static abstract double Scale(double amount, double factor);
}

internal readonly struct HostMath : IPowerMath
{
    public static double Pow(double x, double z) => Math.Pow(x, z);

    public static double Log(double x) => Math.Log(x);

    public static bool IsNormal(double x) => double.IsNormal(x);

    public static double Scale(double amount, double factor) => amount == 0 ? 0 : amount * factor;
}

/// <summary>The rule of <see cref="Opcode.Pow"/>: xᶻ and its two partial derivatives, each with its tangent.</summary>
internal readonly struct Power(
    double value, double tangent, double byBase, double byBaseTangent, double byExponent, double byExponentTangent)
{
    public readonly double Value = value;
    public readonly double Tangent = tangent;
    public readonly double ByBase = byBase;
    public readonly double ByBaseTangent = byBaseTangent;
    public readonly double ByExponent = byExponent;
    public readonly double ByExponentTangent = byExponentTangent;

    public static Power Of<TMath>(double x, double xDot, double z, double zDot)
        where TMath : struct, IPowerMath
    {
        // xᶻ, xᶻ⁻¹ and xᶻ⁻². Each is the one before over x, unless that has vanished or overflowed.
        // As a loop, it puts one copy of Pow into a device's kernel and not three.
        double value = 0, lower = 0, lowest = 0;
        for (int k = 0; k < 3; k++)
        {
            value = lower;
            lower = lowest;
            lowest = TMath.IsNormal(lower) ? lower / x : TMath.Pow(x, z - k);
        }

        // At x = 0 these would be 0·∞, though x⁰ is constant in x and 0ᶻ is constant in z.
        double log = TMath.Log(x), byBase = TMath.Scale(z, lower), byExponent = TMath.Scale(value, log);
        double byBaseTwice = TMath.Scale(z * (z - 1), lowest), mixed = TMath.Scale(lower, 1 + TMath.Scale(z, log));
        return new Power(
            value,
            TMath.Scale(xDot, byBase) + TMath.Scale(zDot, byExponent),
            byBase,
            TMath.Scale(xDot, byBaseTwice) + TMath.Scale(zDot, mixed),
            byExponent,
            TMath.Scale(xDot, mixed) + TMath.Scale(zDot, TMath.Scale(byExponent, log)));
    }
}
