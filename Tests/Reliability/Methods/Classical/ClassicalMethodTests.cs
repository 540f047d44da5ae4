using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Reproduction;
using static MssPinn.Tests.ChainCases;

namespace MssPinn.Tests.Reliability.Methods.Classical;

public sealed class ClassicalMethodTests
{
    private static readonly MethodOptions Tight = new() { Tolerance = 1e-12 };

    [Theory]
    [InlineData(SolveMethod.Ode, 1)]
    [InlineData(SolveMethod.Ode, 2)]
    [InlineData(SolveMethod.Ode, 3)]
    [InlineData(SolveMethod.Uniformization, 1)]
    [InlineData(SolveMethod.Uniformization, 3)]
    public void The_papers_examples_match_their_closed_forms(SolveMethod method, int number)
    {
        PaperExample example = PaperExample.Get(number);
        Trajectory result = Solve(method, new(example.Chain, example.Horizon, example.Scored, Tight));

        AssertWithinBound(result, t => number == 3 ? FlowLevels(t) : Propulsion(number == 2 ? t * t : t), 1e-12);
    }

    [Theory]
    [InlineData("stiff-triplex")]
    [InlineData("proof-tested-1oo2")]
    [InlineData("phased-mission")]
    public void The_two_methods_agree_in_every_digit_that_matters(string name)
    {
        ChainProblem problem = Problem(Example(name));
        Trajectory ode = RadauSolver.Solve(problem), series = Uniformization.Solve(problem);
        int states = problem.Chain.StateCount;

        AssertWithinBound(ode, t => series.At(t, states), 1e-8, series.Summary.ErrorBound!.Value);
        Assert.Equal(1, ode.At(problem.Horizon, states)[^1] / series.At(problem.Horizon, states)[^1], 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1501)]
    public void The_two_methods_agree_on_random_chains(int states)
    {
        ChainProblem problem = Problem(RandomChain(states, 4 * states), 5);
        Trajectory series = Uniformization.Solve(problem);

        AssertWithinBound(RadauSolver.Solve(problem), t => series.At(t, states), 1e-8, series.Summary.ErrorBound!.Value);
    }

    [Theory]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    public void A_tiny_probability_at_the_end_of_many_stages_keeps_its_digits(SolveMethod method)
    {
        const int Stages = 14;
        var rates = new RateMatrixBuilder();
        for (int stage = 0; stage <= Stages; stage++)
            rates.Add(stage, stage + 1, 1);
        var chain = new Chain([1, .. new double[Stages + 1]], [new(Rate.One, rates.Build(Stages + 2))], []);
        double poisson = Enumerable.Range(1, Stages).Aggregate(Math.Exp(-1), (p, k) => p / k);

        Assert.Equal(1, Solve(method, Problem(chain, 1)).At(1, Stages + 2)[Stages] / poisson, 1e-5);
    }

    [Theory]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    public void Results_at_an_event_are_those_just_before_it(SolveMethod method)
    {
        Model model = new ModelBuilder("Tested").Horizon(3).State("up", up: true).State("down", up: false)
            .Transition("up", "down", 0.5).EventEvery(0.7, ("down", "up", 1)).Build();
        Trajectory result = Solve(method, Problem(model));

        Assert.Equal(Math.Exp(-0.35), result.At(3 * 0.7, 2)[0], 1e-9);
        Assert.Equal(Math.Exp(-0.05), result.At(2.2, 2)[0], 1e-9);
    }

    [Theory]
    [InlineData(3, 5)]
    [InlineData(5, 9)]
    [InlineData(7, 13)]
    public void Radau_has_its_order(int stages, int order)
    {
        // A cycle's complex eigenvalues keep the error well above rounding at step lengths where the order shows.
        const int States = 12;
        var rates = new RateMatrixBuilder();
        for (int state = 0; state < States; state++)
            rates.Add(state, (state + 1) % States, 1);
        var chain = new Chain([1, .. new double[States - 1]], [new(Rate.One, rates.Build(States))], []);
        double horizon = 2.0 * stages;
        double[] exact = Uniformization.Solve(Problem(chain, horizon)).At(horizon, States);

        double ErrorAfter(int steps)
        {
            var step = new RadauStep(new RadauTableau(stages), States, 1e-13);
            double[] p = chain.Initial;
            for (int i = 0; i < steps; i++)
            {
                step.Take(chain.Phases(horizon)[0].Generator, p, horizon * i / steps, horizon / steps, 0);
                p = [.. p.Zip(step.Increments[^1], (a, b) => a + b)];
            }
            return p.Zip(exact, (a, b) => Math.Abs(a - b)).Sum();
        }

        Assert.Equal(order, Math.Log2(ErrorAfter(4) / ErrorAfter(8)), 0.6);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.3)]
    [InlineData(1.5)]
    [InlineData(5)]
    public void The_ode_follows_Weibull_hazards(double shape)
    {
        Trajectory result = RadauSolver.Solve(Problem(Unit(20, FormattableString.Invariant($"weibull({shape}, 10)"))));

        AssertWithinBound(result, t => Repairable(1, 0, Math.Pow(t / 10, shape)), 1e-8);
    }

    [Fact]
    public void The_ode_does_not_step_over_a_narrow_spike()
    {
        Trajectory result = RadauSolver.Solve(Problem(Unit(1000, "exp(-((t - 617.3)/0.01)^2)")));

        Assert.Equal(Math.Exp(-0.01 * Math.Sqrt(Math.PI)), result.At(1000, 2)[0], 1e-9);
    }

    [Fact]
    public void The_ode_follows_stiff_periodic_rates()
    {
        Trajectory result = RadauSolver.Solve(Problem(Unit(100, "1e-3*(1.1 + sin(t))", "1e4*(1.1 + sin(t))")));

        AssertWithinBound(result, t => Repairable(1e-3, 1e4, 1.1 * t + 2 * Math.Pow(Math.Sin(t / 2), 2)), 1e-8);
    }

    [Fact]
    public void The_ode_takes_few_steps_and_stays_accurate_at_a_qT_of_1e10()
    {
        // Two states swap so fast that they fail as one, at the mean of their rates.
        Model model = new ModelBuilder("Fast").Horizon(1e4).State("a", up: true).State("b", up: true).State("down", up: false)
            .Transition("a", "b", 1e6).Transition("b", "a", 1e6).Transition("b", "down", 2e-4).Build();
        Trajectory result = RadauSolver.Solve(Problem(model));

        Assert.Equal(1 - Math.Exp(-1), result.At(1e4, 3)[2], 1e-9);
        Assert.InRange(result.Summary.Iterations, 1, 200);

        // The bound must allow for a rounding in each of those swaps, and says so.
        Assert.Equal(SolveStatus.NotConverged, result.Summary.Status);
    }

    [Theory]
    [InlineData("t", "varies with t")]
    [InlineData("1e9", "matrix products")]
    public void Uniformization_refuses_what_it_cannot_do(string rate, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Uniformization.Solve(Problem(Unit(100, rate)))).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-30)]
    [InlineData(2.5)]
    [InlineData(1e7)]
    public void Poisson_weights_have_their_mean_and_variance(double mean)
    {
        var window = new PoissonWindow(mean);
        double Moment(int power) => window.Weights.Select((weight, k) => weight * Math.Pow(window.First + k - mean, power)).Sum();

        Assert.Equal(0, Moment(1), 1e-12 * Math.Sqrt(mean));
        Assert.Equal(mean, Moment(2), 1e-12 * mean + PoissonWindow.Tail);
    }

    private static Trajectory Solve(SolveMethod method, ChainProblem problem) =>
        method == SolveMethod.Ode ? RadauSolver.Solve(problem) : Uniformization.Solve(problem);

    private static void AssertWithinBound(Trajectory result, Func<double, double[]> exact, double tolerance, double slack = 1e-15)
    {
        Assert.InRange(result.Summary.ErrorBound!.Value, 0, tolerance);
        Assert.Equal(SolveStatus.Converged, result.Summary.Status);
        Assert.InRange(result.ErrorAgainst(exact), 0, result.Summary.ErrorBound!.Value + slack);
    }

    private static Chain RandomChain(int states, int transitions)
    {
        var random = new SeededRandom(states);
        var rates = new RateMatrixBuilder();
        for (int i = 0; i < transitions; i++)
            rates.Add(random.Next(states), random.Next(states), Math.Pow(10, random.NextDouble(-3, 1)));
        return new([1, .. new double[states - 1]], [new(Rate.One, rates.Build(states))], []);
    }
}
