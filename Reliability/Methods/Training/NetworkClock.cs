using MssPinn.Engine;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// Turns the time within a phase into a network's input, which runs from −Reach to Reach in step with
/// log(1 + Compression · u) + EvenSpan · u, where u is the share of the phase that has passed, raised to Power.
/// </summary>
/// <remarks>
/// The logarithm gives fast transients their share of the inputs, and the power makes a hazard that is infinite at the start
/// finite. Neither depends on the time unit. With no compression the input follows u itself.
/// </remarks>
internal sealed record NetworkClock(double Start, double End, double Compression, double Power, double Reach)
{
    // A smaller power would put the earliest training times below the smallest double.
    private const double LeastPower = 0.03;

    // The logarithm sets in when this many transitions are due. Early probabilities grow as powers of time, so from then
    // on their logarithms, which are what a softmax layer is fed, are nearly straight in the input.
    private const double Onset = 0.04;

    // For the same reason it sets in early even in a phase where little happens.
    private const double LeastCompression = 50;

    /// <summary>Gives the turns of a periodic rate equal shares of the inputs, which the logarithm would not.</summary>
    public double EvenSpan { get; init; }

    /// <summary>The phase's length in the clock's own units.</summary>
    public double Span => LogSpan + EvenSpan;

    private double LogSpan => Math.Log(1 + Compression);

    public static NetworkClock For(Phase phase, double reach)
    {
        double length = phase.End - phase.Start, power = phase.IsSingularAtStart ? PowerAtStart(phase) : 1;

        // With a constant exit rate q, the compression comes to qT/Onset.
        double compression = LeastCompression;
        for (double share = 1; share > 1e-30; share *= 0.75)
        {
            double due = share * length * phase.Generator.ExitRateBound(ForRates(new(phase.Start, share * length), power));
            compression = double.MaxNumber(compression, Math.Min(1, due) / Onset / Math.Pow(share, power));
        }
        return new(phase.Start, phase.End, compression, power, reach);
    }

    public double InputAt(Instant time)
    {
        double u = Math.Pow(Math.Max(0, time.Since(Start)) / (End - Start), Power);
        return Reach * (2 * (Compression == 0 ? u : (Math.Log(1 + Compression * u) + EvenSpan * u) / Span) - 1);
    }

    /// <summary>The input at so many of the clock's own units from the start.</summary>
    public double InputAfter(double length) => Reach * (2 * length / Span - 1);

    /// <summary>κu/(1 + κu), which rises from 0 toward 1 as the logarithm sets in, and its derivative by the input.</summary>
    public Dual<double> Gate(double input)
    {
        double pace = Span / (2 * Reach), exponent = Logarithm(pace * (input + Reach)), closed = Math.Exp(-exponent);
        return new(exponent < 1e-5 ? exponent * (1 - (exponent / 2)) : 1 - closed, pace * closed / SpanPerLogarithm(exponent));
    }

    /// <summary>The instant at which training takes the rates, so long after the start.</summary>
    public Instant ForRates(double elapsed) => ForRates(new(Start, elapsed), Power);

    /// <summary>The point with a given input, for a residual written in that input.</summary>
    public CollocationPoint PointAt(double input)
    {
        (Instant time, double slope) = TimeAt(input);
        return new(time.Time > End ? End : ForRates(time, Power), input, 1, slope);
    }

    /// <summary>The instant with a given input, and the derivative of time by the input there.</summary>
    public (Instant Time, double Slope) TimeAt(double input)
    {
        double u = (input / Reach + 1) / 2, uSlope = 1 / (2 * Reach);
        if (Compression > 0)
        {
            double exponent = Logarithm(Span * u);
            u = ShareAt(exponent);
            uSlope *= (u + 1 / Compression) * Span / SpanPerLogarithm(exponent);
        }
        double elapsed = Math.Max((End - Start) * Math.Pow(u, 1 / Power), 1e-300);
        return (new(Start, elapsed), (End - Start) * Math.Pow(u, 1 / Power - 1) / Power * uSlope);
    }

    /// <summary>u, from log(1 + κu). The series keeps its digits near the start, where a singular hazard needs them.</summary>
    private double ShareAt(double exponent) =>
        (exponent < 1e-5 ? exponent * (1 + exponent / 2) : Math.Exp(exponent) - 1) / Compression;

    private double SpanPerLogarithm(double exponent) => EvenSpan == 0 ? 1 : 1 + EvenSpan * Math.Exp(exponent) / Compression;

    /// <summary>log(1 + κu) at a length from the start. The length is convex in it, so Newton's method descends to it.</summary>
    private double Logarithm(double length)
    {
        if (EvenSpan == 0)
            return length;
        double exponent = Math.Min(length, Math.Log(1 + Compression * length / EvenSpan));
        for (double step = 1; Math.Abs(step) > 1e-9 * exponent && exponent > 0; exponent -= step)
            step = (exponent + EvenSpan * ShareAt(exponent) - length) / SpanPerLogarithm(exponent);
        return exponent;
    }

    /// <summary>The least exponent with which a rate's integral grows from the start, if that is below 1.</summary>
    private static double PowerAtStart(Phase phase)
    {
        double power = 1, early = phase.Length * 1e-20;
        foreach (RateTerm term in phase.Generator.Varying)
            power = double.MinNumber(power, 1 + Math.Log2(At(term, 2 * early) / At(term, early)));
        return Math.Max(power, LeastPower);

        double At(RateTerm term, double elapsed) => ForRates(new(phase.Start, elapsed), power: 0).ValueOf(term.Rate);
    }

    /// <summary>
    /// Only a late singularity needs more digits of time than training reaches. Elsewhere rates are taken at the rounded time,
    /// since checkpoints depend on their last bit.
    /// </summary>
    private static Instant ForRates(Instant time, double power) => power < 1 && time.Origin > 0 ? time : time.Time;
}
