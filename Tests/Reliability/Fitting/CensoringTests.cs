using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Fitting;

/// <summary>Intervals, counts, modes and running clocks, against their likelihoods in closed form.</summary>
public class CensoringTests
{
    private const string Mixed = "entry,from,to,count\n0,,2,3\n0,2,5,2\n1,3,3,1\n2,6,,4\n1,,4,1";

    [Theory]
    [InlineData("0>1 after weibull(k, s)")]
    [InlineData("0>1 weibull(k, s)")]
    public void Intervals_mix_with_exact_times_and_late_entry(string law)
    {
        static double S(double t) => Math.Exp(-Math.Pow(t / 4, 0.7));
        double density = S(3) * 0.7 / 4 * Math.Pow(0.75, -0.3);
        new FitCase("k=0.7 s=4", law, Mixed).HasLogLikelihood((3 * Math.Log(1 - S(2))) + (2 * Math.Log(S(2) - S(5)))
            + Math.Log(density / S(1)) + (4 * Math.Log(S(6) / S(2))) + Math.Log(1 - (S(4) / S(1))));
    }

    [Fact]
    public void Intervals_suit_a_life_of_several_stages()
    {
        static double S(double t) => (2 * Math.Exp(-0.5 * t)) - Math.Exp(-t);
        new FitCase("a=0.5 b=1", "0>1 a; 1>2 b", "from,to\n,2\n2,5\n6,").HasLogLikelihood(
            Math.Log((1 - S(2)) * (S(2) - S(5)) * S(6)), 1e-10);
    }

    [Fact]
    public void A_short_interval_keeps_its_digits() =>
        new FitCase("a=1e-12", "0>1 a", "from,to\n0,1").HasLogLikelihood(Math.Log(1e-12));

    // Hazards of one shape are proportional, so a mode takes the same share of the failures at any time.
    [Theory]
    [InlineData("after ", 0.6)]
    [InlineData("after ", 6)]
    [InlineData("", 0.6)]
    public void A_mode_takes_its_share_of_a_density_or_of_an_interval(string kind, double shape)
    {
        var modes =
            new FitCase(FormattableString.Invariant($"k={shape} s=4 r=5"), $"0>1 {kind}weibull(k, s); 0>2 {kind}weibull(k, r)",
            "from,to,mode\n,2,1\n2,5,2\n3,3,2\n1,4,\n4,,")
            { DownStates = 2 };
        double first = Math.Pow(4, -shape), second = Math.Pow(5, -shape), both = first + second;
        double S(double t) => Math.Exp(-both * Math.Pow(t, shape));
        modes.HasLogLikelihood(Math.Log(first / both * (1 - S(2))) + Math.Log(second / both * (S(2) - S(5)))
            + Math.Log(second * shape * Math.Pow(3, shape - 1) * S(3)) + Math.Log(S(1) - S(4)) + Math.Log(S(4)), 1e-9);
    }

    [Fact]
    public void A_mode_must_be_a_down_state() => Assert.Contains("records.csv:3: 'mode' has the unknown down state '0'",
        new FitCase("a=1", "0>1 a; 0>2 a", "time,event,mode\n1,1,1\n2,1,0") { DownStates = 2 }.Refusal());

    // Crow's estimates for a power law process that is watched until a fixed time.
    [Fact]
    public void A_log_of_repairs_gives_the_power_law_process()
    {
        ModelFit fit = new FitCase(
            "k=1 s=1", "0>1 after weibull(k, s)", "id,time,event\nu,20,1\nv,50,1\nu,70,1\nu,70,1\nu,100,0\nv,100,0").Fit();
        double shape = 4 / Math.Log(100.0 / 20 * 100 / 50 * 100 / 70 * 100 / 70);
        Assert.Equal(shape, fit["k"].Value, 1e-6);
        Assert.Equal(100 / Math.Pow(2, 1 / shape), fit["s"].Value, 1e-4);
        Assert.Equal(2, fit.UnitCount);
        Assert.Contains(fit.Notes, note => note.Contains("one running clock", StringComparison.Ordinal));
    }

    // Of units that are each seen once, the share found failed is the estimate, once those that fall are pooled.
    [Fact]
    public void Turnbulls_estimate_pools_adjacent_violators()
    {
        FitCurve curve =
            new FitCase("a=1", "0>1 a", "from,to,count\n,25,2\n25,,8\n,50,6\n50,,4\n,100,4\n100,,6").Fit().Curves()[0];
        Assert.Equal(FitCurveKind.IntervalSurvival, curve.Kind);
        foreach ((double time, double survival) in new[] { (25.0, 0.8), (50, 0.5), (100, 0.5) })
            Assert.Equal(survival, curve.Observed[curve.Times.ToList().IndexOf(time)], 1e-4);
    }
}
