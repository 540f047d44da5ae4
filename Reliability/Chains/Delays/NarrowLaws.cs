using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Delays;

/// <summary>
/// A law's functions at a time with more digits than a double has. A narrow law magnifies the rounding of a plain time into noise
/// that no table can follow.
/// </summary>
internal static class NarrowLaws
{
    public static double LogSurvival(this DelayLaw law, DoubleDouble past) =>
        past.High <= 0 || law.IsFixed ? 0 : LawFunctions.LogSurvival(law.Kind, law.Shape, Scaled(past, law.Scale));

    public static double Density(this DelayLaw law, DoubleDouble past, double logFactor) => past.High <= 0 ? 0
        : Math.Exp(LawFunctions.LogDensityOfLog(law.Kind, law.Shape, Scaled(past, law.Scale)) + logFactor) / past.High;

    // Within a factor of two of the scale, the difference from it is exact.
    private static (double Value, double Log) Scaled(DoubleDouble past, double scale)
    {
        double x = past.High / scale;
        return (x, x is > 0.5 and < 2 ? LawFunctions.LogOneMinus((scale - past.High - past.Low) / scale) : Math.Log(x));
    }
}
