using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.PropertyTests.Reliability.Methods;

public class BoundProperties
{
    /// <summary>Loose tolerances and spent budgets leave errors large enough for a wrong bound to show.</summary>
    [Theory]
    [InlineData(1e-8, null)]
    [InlineData(1e-15, null)]
    [InlineData(1e-3, null)]
    [InlineData(1e-8, 1)]
    public void The_true_error_is_never_above_the_bound(double tolerance, int? iterations) => Laws.ForSeeds(80, seed =>
    {
        var chain = new RandomChain(seed);
        var options = new MethodOptions { Tolerance = tolerance, Iterations = iterations };
        Trajectory result = GaussNewtonSolver.Solve(chain.Problem with { Options = options, WantsAllDigits = seed % 2 == 0 });
        double bound = result.Summary.ErrorBound!.Value;
        Assert.InRange(chain.ErrorOf(result), 0, bound + chain.TruthError);
        Assert.Equal(bound <= tolerance, result.Summary.Status == SolveStatus.Converged);
    });

    /// <summary>On these chains the rounding of a rate's formula exceeds the tolerance, however short the step.</summary>
    [Theory]
    [InlineData(2118)]
    [InlineData(9037)]
    public void The_ode_solver_does_not_chase_rounding_in_a_rate(ulong seed)
    {
        var chain = new RandomChain(seed);
        Trajectory result = RadauSolver.Solve(chain.Problem with { Options = new() { Tolerance = 1e-12 } });
        Assert.InRange(result.Summary.Iterations, 1, 10_000);
        Assert.InRange(result.Summary.ErrorBound!.Value, 0, 1e-9);
    }

    [Fact]
    public void Constant_and_piecewise_rates_converge_with_four_digits_of_small_probabilities() => Laws.ForSeeds(120, seed =>
    {
        var chain = new RandomChain(seed);
        if (chain.Kind is not (ChainKind.Constant or ChainKind.Piecewise))
            return;
        Trajectory result = GaussNewtonSolver.Solve(chain.Problem);
        Assert.Equal(SolveStatus.Converged, result.Summary.Status);
        double[] truth = chain.Truth(chain.Problem.Horizon), p = new double[truth.Length];
        result.Evaluate(chain.Problem.Horizon, p);
        for (int state = 0; state < p.Length; state++)
            Assert.Equal(truth[state], p[state], 1e-5 * Math.Max(truth[state], 1e-12));
    });
}
