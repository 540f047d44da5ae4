using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Training;
using static MssPinn.Tests.ChainCases;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Methods.Training;

public sealed class RepairableChainTests
{
    private static readonly SolveOptions Exact = new() { Measures = [Measure.Unavailability], Tolerance = 1e-13 };
    private static readonly SolveOptions PCGrad = Exact with { Method = SolveMethod.PCGrad, Tolerance = null, Threads = 1 };

    [Theory]
    [InlineData(SolveMethod.PCGrad, "1e-5", 87_600, 0)]
    [InlineData(SolveMethod.Adam, "1e-5", 87_600, 0)]
    [InlineData(SolveMethod.PCGrad, "1e-5", 87_600, 3)]
    [InlineData(SolveMethod.PCGrad, "weibull(0.5, 50000)", 87_600, 0)]
    [InlineData(SolveMethod.PCGrad, "1e-4*(1 + 0.8*sin(2*pi*t/8760))", 17_520, 0)]
    public void A_tiny_unavailability_is_within_a_hundredth(SolveMethod method, string failure, double horizon, int failedAtStart)
    {
        Model model = Redundant(3, failure, horizon, failedAtStart).Build();
        Solution exact = model.Solve(Exact), trained = model.Solve(PCGrad with { Method = method });

        foreach (double time in Enumerable.Range(1, 100).Select(i => horizon * i / 100))
            Assert.Equal(1, trained.Unavailability(time) / exact.Unavailability(time), 0.01);
        Assert.InRange(trained.ErrorBoundBeforeTraining!.Value / trained.ErrorBound!.Value, 100, double.MaxValue);
    }

    [Fact]
    public void Small_probabilities_have_errors_that_hold_and_leave_them_digits_in_a_saved_file_too()
    {
        using var folder = new TempFolder();
        Model model = Redundant(2, "1e-5", 17_520).EventAt([8760], ("0", "1", 0.01)).Build();
        Solution exact = model.Solve(Exact), trained = model.Solve(PCGrad);
        trained.Save(folder.PathOf("saved.mss"));
        Solution loaded = Solution.Load(folder.PathOf("saved.mss"));

        foreach (double time in new[] { 100, 8760, 8761, 8800, 9000, 17_520 })
        {
            double value = trained.Unavailability(time), error = trained.ErrorOfProbability(time, trained.Unavailability);
            Assert.InRange(error, Math.Abs(value - exact.Unavailability(time)), value / 20);
            Assert.Equal((value, error), (loaded.Unavailability(time), loaded.ErrorOfProbability(time, loaded.Unavailability)));
        }
        Assert.Equal(trained.ErrorBoundBeforeTraining, loaded.ErrorBoundBeforeTraining);
    }

    [Fact]
    public void The_errors_of_a_plants_small_probabilities_hold()
    {
        Model model = Example("flow-transmission");
        SolveOptions brief = PCGrad with { Iterations = 300, Measures = [Measure.Levels] };
        Solution exact = model.Solve(Exact with { Measures = brief.Measures }), trained = model.Solve(brief);

        foreach (double time in new[] { 1e-4, 1e-3, 0.01, 0.2 })
        {
            foreach ((double value, double truth) in trained.LevelProbabilities(time).Zip(exact.LevelProbabilities(time)))
                Assert.InRange(trained.ErrorOfShare(time, value), Math.Abs(value - truth), trained.ErrorBound!.Value);
        }
    }

    /// <summary>The truth is steady, which an implicit Euler step finds to many digits.</summary>
    [Fact]
    public void The_scale_alone_gives_the_magnitude_and_no_digit()
    {
        ChainProblem problem = Problem(Unit(1e6, "3e-7", "0.1"));
        Segment segment = Segment.Whole(problem.Chain.Phases(1e6)[0]);
        double ratio = PhaseTape.Scaled(segment, problem.Chain.Initial, seed: 1).Untrained.At(1e6)[1] / 3e-6;

        Assert.InRange(Math.Abs(Math.Log2(ratio)), 0.1, 1);
    }

    [Fact]
    public void Past_the_horizon_a_decay_carries_on()
    {
        Solution trained = Unit(3, "1").Solve(PCGrad with { Iterations = 3000, Measures = [Measure.Availability] });

        Assert.Equal(1, trained.Availability(4) / Math.Exp(-4), 0.05);
    }

    [Fact]
    public void A_chain_too_large_for_the_preconditioner_says_so()
    {
        Solution trained = Redundant(PhaseTape.MaxScaledStates, "1e-5", 100).Build().Solve(PCGrad with { Iterations = 10 });

        Assert.Contains(trained.Notes, note => note.Contains("more than 100 states", StringComparison.Ordinal));
    }

    /// <summary>Units in parallel with one repair crew. A state is the number that have failed.</summary>
    private static ModelBuilder Redundant(int units, string failure, double horizon, int failedAtStart = 0)
    {
        ModelBuilder builder = new ModelBuilder("Redundant").Horizon(horizon);
        for (int failed = 0; failed <= units; failed++)
            builder.State($"{failed}", up: failed < units);
        for (int failed = 0; failed < units; failed++)
        {
            builder.Transition($"{failed}", $"{failed + 1}", Invariant($"{units - failed}*{failure}"));
            builder.Transition($"{failed + 1}", $"{failed}", 0.125);
        }
        return builder.Initial(($"{failedAtStart}", 1));
    }
}
