using MssPinn.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Reproduction;
using static MssPinn.Tests.ChainCases;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Methods.Training;

public sealed class NetworkSolverTests
{
    private static readonly MethodTraits PCGrad = MethodTraits.Of(SolveMethod.PCGrad);
    private static readonly MethodOptions OneThread = new() { Threads = 1 };
    private static readonly MethodOptions Brief = OneThread with { Iterations = 2000 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_defaults_beat_the_papers_figure_in_the_median_of_five_seeds(int number)
    {
        PaperExample example = PaperExample.Get(number);
        var score = new PaperScore(example);
        double[] errors = [.. Enumerable.Range(1, 5).Select(seed =>
        {
            Trajectory result =
                PCGrad.Solve(new(example.Chain, example.Horizon, example.Scored, OneThread with { Seed = seed }));
            double error = result.ErrorAgainst(t => number == 3 ? FlowLevels(t) : Propulsion(number == 2 ? t * t : t));
            Assert.InRange(result.Summary.ErrorBound!.Value, error, 30 * error);
            Assert.InRange(result.Summary.Iterations, 1, example.Iterations);
            return score.Errors(score.Sample(result))[0];
        })];

        Assert.InRange(PaperScore.Median(errors), 0, example.Ranges[0].PaperPCGrad);
    }

    [Theory]
    [InlineData(1e-40)]
    [InlineData(3600)]
    [InlineData(1e40)]
    public void The_time_unit_changes_nothing(double unit)
    {
        static double[] Solve(double unit) => PCGrad
            .Solve(Problem(Unit(5 * unit, Invariant($"weibull(0.7, {3 * unit})"), Invariant($"{2 / unit}")), Brief))
            .At(2 * unit, 2);

        Assert.Equal(Solve(1)[1], Solve(unit)[1], 1e-9);
    }

    [Theory]
    [InlineData("phased-mission")]
    [InlineData("proof-tested-1oo2")]
    [InlineData("stiff-triplex")]
    public void Jumps_and_stiffness_keep_a_useful_bound(string name)
    {
        ChainProblem problem = Problem(Example(name), OneThread with { Iterations = 4000 });
        Trajectory exact = RadauSolver.Solve(problem), result = PCGrad.Solve(problem);

        Assert.InRange(result.Summary.ErrorBound!.Value, result.ErrorAgainst(t => exact.At(t, problem.Chain.StateCount)), 0.1);
    }

    [Fact]
    public void A_hazard_that_is_infinite_at_zero_is_followed()
    {
        Trajectory result = PCGrad.Solve(Problem(Unit(20, "weibull(0.3, 10)"), OneThread));

        Assert.InRange(result.Summary.ErrorBound!.Value, result.ErrorAgainst(t => Repairable(1, 0, Math.Pow(t / 10, 0.3))), 5e-3);
    }

    [Fact]
    public void A_spike_between_the_training_points_shows_in_the_bound()
    {
        Trajectory result = PCGrad.Solve(Problem(Unit(1000, "50*exp(-((t - 617.3)/0.01)^2)"), Brief));

        double error = 2 * Math.Abs(result.At(1000, 2)[0] - Math.Exp(-0.5 * Math.Sqrt(Math.PI)));
        Assert.InRange(result.Summary.ErrorBound!.Value, error, 2);
        Assert.Contains("do not rely", Assert.Single(result.Summary.Notes));
    }

    [Theory]
    [InlineData(null, SolveStatus.Completed)]
    [InlineData(0.1, SolveStatus.Converged)]
    [InlineData(1e-8, SolveStatus.NotConverged)]
    public void Only_the_bound_makes_a_solve_converged(double? tolerance, SolveStatus expected)
    {
        RunSummary summary = PCGrad.Solve(Problem(Unit(1, "1", "3"), Brief with { Tolerance = tolerance })).Summary;

        Assert.Equal(expected, summary.Status);
        Assert.Equal(["initial", "residual"], summary.Losses.Select(curve => curve.Task));
    }

    [Fact]
    public void Divergence_is_reported()
    {
        // Only the plain residual of a large chain has the rates on its tape, where these overflow.
        ModelBuilder ring = new ModelBuilder("Ring").Horizon(1);
        for (int state = 0; state <= 100; state++)
            ring.State($"{state}").Transition($"{state}", $"{(state + 1) % 101}", 1e100);
        RunSummary summary = PCGrad.Solve(Problem(ring.Build(), Brief)).Summary;

        Assert.Equal(SolveStatus.NotConverged, summary.Status);
        Assert.Contains("diverged", summary.Notes[^1]);
    }

    [Fact]
    public void Too_many_phases_are_refused_at_once()
    {
        Model model = new ModelBuilder("Daily").Horizon(1000).State("up").State("down")
            .Transition("up", "down", 0.1).EventEvery(1, ("down", "up", 1)).Build();

        Assert.Contains("has 1,000", Assert.Throws<ModelException>(() => PCGrad.Solve(Problem(model, OneThread))).Message);
    }

    [Theory]
    [InlineData(1, 5000, 2)]
    [InlineData(2, 300, 4)]
    [InlineData(3, 500, 2)]
    public void The_protocol_feeds_the_network_standardised_times(int number, int points, int tasks)
    {
        PaperExample example = PaperExample.Get(number);
        Tape tape = example.BuildTape();
        Node inputs = tape.Nodes.First(node => node.Points > 1);

        Assert.Equal((points, tasks), (inputs.Points, tape.TaskNames.Count));
        Assert.Equal(0, inputs.Values.Average(), 1e-12);
        Assert.Equal(1, inputs.Values.Average(x => x * x), 1e-12);
        Assert.Equal(inputs.Values[^1] - inputs.Values[0], inputs.Tangents[0] * example.Horizon, 1e-12);
    }

    [Fact]
    public void The_papers_score_is_the_mean_Euclidean_distance_over_each_range()
    {
        var score = new PaperScore(PaperExample.Get(1));
        double[][] values = Array.ConvertAll(
            score.Times, t => Propulsion(t).Zip([3e-3, -4e-3, 0], (p, off) => t > 60_000 ? p + off : p).ToArray());

        Assert.Equal((16, 80_000), (score.Times[0], score.Times[^1]));
        Assert.Equal([1.25e-3, 0, 5e-3], score.Errors(values), (a, b) => Math.Abs(a - b) < 1e-11);
    }
}
