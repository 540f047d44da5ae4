using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Tests.Reliability.Methods;

public sealed class LargeChainTests
{
    // Three banks of units with one repairer each: 4,913 states, of which a few hundred are ever likely.
    private const string Banks = """
        ctmc
        const double fail;
        const int worst;
        module a
          x : [0..16];
          [] x<16 -> fail*(16-x) : (x'=x+1);
          [] x>0 -> 1 : (x'=x-1);
        endmodule
        module b = a[x=y] endmodule
        module c = a[x=z] endmodule
        label "failed" = x+y+z>=worst;
        """;

    // A wave of probability that runs along the first queue.
    private const string Queues = """
        ctmc
        module line
          a : [0..40];
          b : [0..40];
          [] a<40 -> 120 : (a'=a+1);
          [] a>0 & b<40 -> 2.5 : (a'=a-1) & (b'=b+1);
          [] b>0 -> 3 : (b'=b-1);
        endmodule
        label "failed" = a=40;
        """;

    [Theory]
    [InlineData(1e-3, 2)]
    [InlineData(1e-3, 7)]
    [InlineData(1e-2, 12)]
    public void Leaving_out_unlikely_states_keeps_the_bound_and_the_digits(double fail, int worst)
    {
        Model model = Load(Banks, ("fail", fail), ("worst", worst));
        var options = new SolveOptions { Horizon = 50, Measures = [Measure.Unavailability, Measure.Unreliability] };
        Solution fitted = model.Solve(options), exact = model.Solve(options with { Method = SolveMethod.Uniformization });

        Assert.Equal(SolveStatus.Converged, fitted.Status);
        foreach (Measure measure in options.Measures!)
        {
            foreach (double time in new[] { 3, 10, 50.0 })
            {
                double truth = exact.Value(measure, time), error = Math.Abs(fitted.Value(measure, time) - truth);
                Assert.InRange(error, 0, fitted.ErrorBound!.Value + exact.ErrorBound!.Value);
                Assert.InRange(error, 0, 1e-4 * Math.Max(truth, 1e-12));
            }
        }
    }

    [Fact]
    public void Most_states_of_a_reliable_system_get_no_weights()
    {
        ChainProblem problem = Problem(1e-3);
        Assert.InRange(Plan(problem, problem)[0].KeptShare, 0.01, 0.2);
    }

    [Fact]
    public void A_wrong_choice_of_states_is_found_out()
    {
        ChainProblem problem = Problem(1e-2);
        StateProjection tooSmall = Plan(problem, Problem(1e-4))[0];
        Assert.Null(tooSmall.TrySolve(part => (WindowedNetwork)GaussNewtonSolver.Solve(part)));
    }

    [Fact]
    public void Events_can_lead_to_states_that_the_rates_never_reach()
    {
        const int Stages = 1200;
        var builder = new ModelBuilder().Horizon(10);
        for (int stage = 0; stage < Stages; stage++)
            builder.State($"s{stage}", up: stage != 900);
        for (int stage = 0; stage + 1 < Stages; stage++)
            builder.Transition($"s{stage}", $"s{stage + 1}", 0.1);
        Solution solution =
            builder.EventAt([5], ("s0", "s899", 1.0)).Build().Solve(new() { Measures = [Measure.Unavailability] });

        // No move in the first five hours, and exactly one in the last five.
        Assert.Equal(0.5 * Math.Exp(-1), solution.Unavailability(10), solution.ErrorBound!.Value);
    }

    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.Uniformization)]
    public void Threads_do_not_change_the_bits(SolveMethod method)
    {
        Model model = Load(Banks.Replace("16", "25", StringComparison.Ordinal), ("fail", 0.02), ("worst", 9));
        var options = new SolveOptions { Method = method, Horizon = 2, Measures = [Measure.Unavailability] };
        Solution one = model.Solve(options with { Threads = 1 }), three = model.Solve(options with { Threads = 3 });
        Assert.Equal((one.Unavailability(2), one.ErrorBound), (three.Unavailability(2), three.ErrorBound));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(30)]
    [InlineData(1e7)]
    public void Factors_that_are_made_side_by_side_give_the_same_exact_answer_on_any_threads(double horizon)
    {
        // A line of states, so that elimination adds no entry. Each unit is on its own, which gives a closed form.
        const int Units = 4100;
        const double Fail = 0.2, Repair = 1.8;
        var transitions = Enumerable.Range(0, Units)
            .SelectMany(down => new[] { (down, down + 1, (Units - down) * Fail), (down + 1, down, (down + 1) * Repair) });
        double[] failed = [.. Enumerable.Range(0, Units + 1).Select(down => (double)down / Units)];
        Model model = Model.FromTriplets(Units + 1, transitions, new() { Performance = failed, Demand = 0.1 });
        var options = new SolveOptions { Horizon = horizon, Measures = [Measure.ExpectedPerformance] };
        Solution one = model.Solve(options with { Threads = 1 }), two = model.Solve(options with { Threads = 2 });

        double share = one.Value(Measure.ExpectedPerformance, horizon);
        Assert.Equal(SolveStatus.Converged, one.Status);
        Assert.Equal(Fail / (Fail + Repair) * (1 - Math.Exp(-(Fail + Repair) * horizon)), share, one.ErrorBound!.Value);
        Assert.Equal((share, one.ErrorBound), (two.Value(Measure.ExpectedPerformance, horizon), two.ErrorBound));
    }

    [Fact]
    public void Auto_sums_a_large_chain_that_is_not_stiff()
    {
        var options = new SolveOptions { Method = SolveMethod.Auto, Horizon = 0.3, Measures = [Measure.Unavailability] };
        Solution summed = Load(Queues).Solve(options), fitted = Load(Queues).Solve(options with { Iterations = 1000 });

        Assert.Equal((SolveMethod.Uniformization, "uniformization"), (summed.Method, summed.MethodName));
        Assert.Equal(SolveMethod.GaussNewton, fitted.Method);
        Assert.Equal(summed.Unavailability(0.3), fitted.Unavailability(0.3), 1e-8);
    }

    [Fact]
    public void Auto_fits_a_stiff_chain_and_a_small_one()
    {
        var options = new SolveOptions { Method = SolveMethod.Auto, Horizon = 1e5, Measures = [Measure.Unavailability] };
        Assert.Equal(SolveMethod.GaussNewton, Load(Banks, ("fail", 1e-3), ("worst", 3)).Solve(options).Method);

        Model small = Load(Queues.Replace("40", "4", StringComparison.Ordinal));
        Solution chosen = small.Solve(options with { Horizon = 0.03 });
        Assert.Equal(SolveMethod.GaussNewton, chosen.Method);
        Solution asked = small.Solve(options with { Horizon = 0.03, Method = SolveMethod.GaussNewton });
        Assert.Equal(asked.Unavailability(0.03), chosen.Unavailability(0.03));
    }

    private static ChainProblem Problem(double fail) => Load(Banks, ("fail", fail), ("worst", 3))
        .Solve(new() { Method = SolveMethod.Uniformization, Horizon = 50, Measures = [Measure.Unavailability] }).Runs[0].Problem;

    private static List<StateProjection> Plan(ChainProblem problem, ChainProblem scouted)
    {
        IReadOnlyList<Phase> phases = scouted.Chain.Phases(scouted.Horizon);
        Occupancy occupancy = Occupancy.TryEstimate(scouted.Chain.Initial, phases, null, CancellationToken.None)!;
        return StateProjection.Plan(problem, occupancy, Reachable.Depths(problem.Chain.Initial, phases[0].Generator.Pattern));
    }

    private static Model Load(string text, params (string Name, double Value)[] values) =>
        Model.FromText(text, ModelFormat.Prism, new() { Values = values.ToDictionary(), Down = "failed" });
}
