using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Delays;

/// <summary>The families of delays.</summary>
internal enum LawKind
{
    Fixed,
    Weibull,
    LogNormal,
    Gamma,
    Uniform,
}

/// <summary>
/// The distribution of a delay: a wait until its onset, and then a random part. Its functions take the time past the onset, which
/// keeps its digits where a hazard is infinite there.
/// </summary>
/// <param name="Kind">The family. An exponential delay is a Weibull one of shape 1.</param>
/// <param name="Shape">That of a Weibull or gamma law, or a lognormal's sigma.</param>
/// <param name="Scale">
/// That of a Weibull or gamma law, a lognormal's median, or a uniform's width. Zero for a fixed delay.
/// </param>
/// <param name="Onset">The shortest that the delay can be.</param>
internal readonly record struct DelayLaw(LawKind Kind, double Shape, double Scale, double Onset = 0)
{
    public bool IsFixed => Kind == LawKind.Fixed;

    /// <summary>The longest that the delay can be.</summary>
    public double Limit => Kind is LawKind.Fixed or LawKind.Uniform ? Onset + Scale : double.PositiveInfinity;

    public static DelayLaw Fixed(double delay) => new(LawKind.Fixed, 0, 0, delay);

    /// <summary>The logarithm of the probability that the delay lasts until so long after its onset.</summary>
    /// <remarks>A fixed delay is taken to last: whoever asks stops at its <see cref="Limit"/>.</remarks>
    public double LogSurvival(double past) => past <= 0 || IsFixed ? 0 : LawFunctions.LogSurvival(Kind, Shape, Scale, past);

    /// <summary>The density so long after the onset, times exp(<paramref name="logFactor"/>). A fixed delay has none.</summary>
    public double Density(double past, double logFactor) =>
        past <= 0 ? 0 : Math.Exp(LawFunctions.LogDensityOfLog(Kind, Shape, Scale, past) + logFactor) / past;

    /// <summary>The limit of the hazard just after the onset.</summary>
    public double FirstHazard => Kind switch
    {
        LawKind.Weibull or LawKind.Gamma => Shape < 1 ? double.PositiveInfinity : Shape == 1 ? 1 / Scale : 0,
        LawKind.Uniform => 1 / Scale,
        _ => 0,
    };

    /// <summary>The time past the onset at which the logarithm of survival falls to a level.</summary>
    public double PastOnsetAt(double logSurvival)
    {
        DelayLaw law = this;
        return Bisection.Bracket(past => law.LogSurvival(past) > logSurvival, 0, double.MaxValue).Failing;
    }

    /// <summary>Draws what is left of the delay, given that it has lasted to an age.</summary>
    public double Draw(SeededRandom random, double age)
    {
        if (age > Onset)
            return PastOnsetAt(LogSurvival(age - Onset) + Math.Log(random.NextDouble())) - (age - Onset);
        return Onset - age + (Scale * Kind switch
        {
            LawKind.Weibull => Math.Pow(-Math.Log(random.NextDouble()), 1 / Shape),
            LawKind.LogNormal => Math.Exp(Shape * DrawNormal(random)),
            LawKind.Gamma => DrawGamma(random, Shape),
            LawKind.Uniform => random.NextDouble(),
            _ => 0,
        });
    }

    // Box and Muller's transform.
    private static double DrawNormal(SeededRandom random) =>
        Math.Sqrt(-2 * Math.Log(random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    // Marsaglia and Tsang's rejection from a cubed normal.
    private static double DrawGamma(SeededRandom random, double shape)
    {
        if (shape < 1)
            return DrawGamma(random, shape + 1) * Math.Pow(random.NextDouble(), 1 / shape);
        double centre = shape - (1.0 / 3);
        while (true)
        {
            double normal = DrawNormal(random), cube = Math.Pow(1 + (normal / Math.Sqrt(9 * centre)), 3);
            if (cube > 0 && Math.Log(random.NextDouble()) < (normal * normal / 2) + (centre * (1 - cube + Math.Log(cube))))
                return centre * cube;
        }
    }
}
