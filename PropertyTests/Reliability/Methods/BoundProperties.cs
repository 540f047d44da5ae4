using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.PropertyTests.Reliability.Methods;

public class BoundProperties
{
    // Uniformization's work grows with the rates, which reach 1e8 over the mission.
    private const double MostMultiplications = 1e6;

    public static TheoryData<SolveMethod> MethodsWithABound =>
        [.. MethodTraits.All.Where(traits => !traits.Simulates).Select(traits => traits.Method)];

    public static TheoryData<SolveMethod> MethodsWithABoundForDelays =>
        [.. MethodTraits.All.Where(traits => !traits.Simulates && traits.TakesDelays).Select(traits => traits.Method)];

    /// <summary>Loose tolerances and spent budgets leave errors large enough for a wrong bound to show.</summary>
    [Theory]
    [MemberData(nameof(MethodsWithABound))]
    public void The_true_error_is_never_above_the_bound(SolveMethod method)
    {
        MethodTraits traits = MethodTraits.Of(method);
        List<(double? Tolerance, int? Iterations)> efforts =
            traits.Trains ? [(null, 50)] : [(1e-3, null), (1e-8, null), (1e-15, null)];
        if (traits.HasNetwork)
            efforts.Add((1e-8, 1));

        int checkedChains = 0;
        Laws.ForSeeds(method is SolveMethod.GaussNewton or SolveMethod.Uniformization ? 80 : 20, seed =>
        {
            KnownProblem known = KnownProblem.WithRates(seed);
            if (method == SolveMethod.Uniformization && !IsQuickToUniformize(known.Problem))
                return;
            foreach ((double? tolerance, int? iterations) in efforts)
                BoundLaw.Check(method, known, tolerance, iterations);
            checkedChains++;
        });
        Assert.InRange(checkedChains, 20, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(MethodsWithABoundForDelays))]
    public void With_delays_the_true_error_is_never_above_the_bound(SolveMethod method) => Laws.ForSeeds(8, seed =>
    {
        KnownProblem known = KnownProblem.WithDelays(seed);
        BoundLaw.Check(method, known, 1e-3);
        Assert.Equal(SolveStatus.Converged, BoundLaw.Check(method, known, 1e-8).Status);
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

    private static bool IsQuickToUniformize(ChainProblem problem) =>
        Uniformization.Work(problem, problem.Chain.Phases(problem.Horizon)) < MostMultiplications;
}
