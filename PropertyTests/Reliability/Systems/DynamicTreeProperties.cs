using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;

namespace MssPinn.PropertyTests.Reliability.Systems;

public class DynamicTreeProperties
{
    private static readonly SolveOptions Exact = new() { Method = SolveMethod.Uniformization, Horizon = 1, Threads = 1 };

    [Fact]
    public void Modules_symmetry_and_lumping_leave_the_mean_life_of_the_definition() =>
        Laws.ForAll(300, RandomDynamicTree.Any, tree =>
    {
        double expected = new TreeByDefinition(tree.Lines()).MeanLife();

        Assert.Equal(expected, tree.ToModel().Solve(Exact with { Measures = [Measure.Mttf] }).Mttf, 1e-7 * expected);
    });

    [Fact]
    public void A_simulation_s_intervals_hold_the_exact_results()
    {
        int held = 0, all = 0, seed = 0;
        SolveOptions exact = Exact with
        {
            Measures = [Measure.Unreliability, Measure.Mttf, Measure.Components, Measure.FailureFrequency, Measure.Importance],
            Times = [1],
        };
        Laws.ForAll(80, RandomDynamicTree.Any, tree =>
        {
            Model model = tree.ToModel();
            ResultSet sampled =
                model.Solve(exact with { Method = SolveMethod.MonteCarlo, Samples = 2000, Seed = ++seed }).Results();
            foreach (MeasureResult truth in model.Solve(exact).Results()
                .Where(own => double.IsFinite(own.Value()) && own.Error() < 1e-4))
            {
                MeasureResult estimate = sampled[truth.Key];
                double slack = truth.Error()!.Value + 1e-12, distance = Math.Abs(estimate.Value() - truth.Value());
                Assert.True(
                    distance <= (2.5 * estimate.Error()) + slack || double.IsInfinity(estimate.Value()),
                    $"{truth.Key} is {estimate.Value()} ± {estimate.Error()}, and not {truth.Value()}");

                // The mean life of a static tree is exact under any method.
                if (estimate.Interval() is not var (low, high))
                    continue;
                all++;
                held += low - slack <= truth.Value() && truth.Value() <= high + slack ? 1 : 0;
            }
        });
        Assert.InRange(held / (double)all, 0.93, 0.995);
    }
}
