using FsCheck;
using FsCheck.Fluent;
using MssPinn.Reliability;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Methods;

/// <summary>
/// Work for a fixed period, then a short test of uniform length, over and over. The numbers are decimals that no double holds, so
/// the breakpoints differ from the sums of delays by rounding. It shrinks to fewer cycles.
/// </summary>
internal sealed record UniformCycle(double Period, double Shortest, double Longest, int Cycles)
{
    public static Arbitrary<UniformCycle> Any { get; } = Arb.From(
        from period in Gen.Elements(24, 100.1, 168, 720, 730.5, 2190, 8760)
        from tenths in Gen.Choose(0, 30)
        from hundredths in Gen.Choose(5, 300)
        from cycles in Gen.Choose(1, 10)
        select new UniformCycle(period, tenths / 10.0, ((10 * tenths) + hundredths) / 100.0, cycles),
        cycle => Enumerable.Range(1, cycle.Cycles - 1).Select(fewer => cycle with { Cycles = fewer }));

    public double Horizon => (Cycles + 0.5) * (Period + Longest);

    public Model Model => new ModelBuilder().Horizon(Horizon).State("working", up: true).State("testing", up: false)
        .After("working", "testing", Invariant($"{Period}"))
        .After("testing", "working", Invariant($"uniform({Shortest}, {Longest})")).Build();

    /// <summary>Some within the span of each test, where all the change is, and the horizon.</summary>
    public double[] Times =>
    [
        .. from test in Enumerable.Range(1, Cycles)
           from share in new[] { 0.13, 0.42, 0.61, 0.9 }
           select (test * Period) + double.Lerp((test - 1) * Shortest, test * Longest, share),
        Horizon,
    ];

    /// <summary>A test is under way if those before it have ended in time, and it has not.</summary>
    public double[] Truth(double time)
    {
        double testing = 0;
        for (int test = 1; test * Period < time; test++)
        {
            DoubleDouble left = new DoubleDouble(time) - (new DoubleDouble(test) * new DoubleDouble(Period));
            testing += TestsEndWithin(test - 1, left) - TestsEndWithin(test, left);
        }
        return [1 - testing, testing];
    }

    // The Irwin–Hall distribution. Its terms alternate, which twice the digits can afford.
    private double TestsEndWithin(int tests, DoubleDouble time)
    {
        DoubleDouble x = (time - (new DoubleDouble(tests) * new DoubleDouble(Shortest))) / new DoubleDouble(Longest - Shortest);
        if (x.High >= tests)
            return 1;
        DoubleDouble sum = default, signedBinomial = new(1);
        for (int k = 0; k < x.High; k++)
        {
            DoubleDouble term = signedBinomial;
            for (int power = 1; power <= tests; power++)
                term *= (x - new DoubleDouble(k)) / new DoubleDouble(power);
            sum += term;
            signedBinomial *= new DoubleDouble(k - tests) / new DoubleDouble(k + 1);
        }
        return sum.High;
    }
}
