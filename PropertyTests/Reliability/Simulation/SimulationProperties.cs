using MssPinn.PropertyTests.Engine;
using MssPinn.PropertyTests.Reliability.Systems;
using MssPinn.Reliability;

namespace MssPinn.PropertyTests.Reliability.Simulation;

public class SimulationProperties
{
    private static readonly Measure[] OfMission =
    [
        Measure.Availability, Measure.Unreliability, Measure.ExpectedDeficiency, Measure.FailureFrequency, Measure.Components,
        Measure.Levels, Measure.MeanUnavailability, Measure.ExpectedFailures, Measure.ProductionAvailability, Measure.Importance,
        Measure.Rewards, Measure.Crews, Measure.Spares,
    ];

    private static readonly SolveOptions Simulated =
        new SolveOptions { Method = SolveMethod.MonteCarlo, Samples = 1000, Threads = 1, Times = [1] }
            .Asking(OfMission, part => part.Name is "share" or "deficiencyShare");

    [Fact]
    public void A_simulation_s_intervals_hold_the_exact_results_of_a_dependent_plant()
    {
        int held = 0, all = 0, seed = 0;
        Laws.ForAll(30, DependentPlant.Any(Trait.All), plant =>
        {
            Model model = plant.ToModel();
            ResultSet exact = model.Solve(Simulated.ForOtherMethod(SolveMethod.Uniformization)).Results();
            ResultSet sampled = model.Solve(Simulated with { Seed = ++seed }).Results();
            foreach (MeasureResult truth in exact.Where(result => double.IsFinite(result.Value()) && result.Error() < 1e-4))
            {
                MeasureResult estimate = sampled[truth.Key];
                (double low, double high) = estimate.Interval()!.Value;
                double slack = truth.Error()!.Value, distance = Math.Abs(estimate.Value() - truth.Value());
                Assert.True(
                    distance <= (2.5 * estimate.Error()) + slack || double.IsInfinity(estimate.Value()),
                    $"{truth.Key} is {estimate.Value()} ± {estimate.Error()}, and not {truth.Value()}");
                all++;
                held += low - slack <= truth.Value() && truth.Value() <= high + slack ? 1 : 0;
            }
        });
        Assert.InRange(held / (double)all, 0.93, 0.995);
    }

    [Fact]
    public void No_thread_or_time_looked_at_changes_a_history() => Laws.ForAll(15, DependentPlant.Any(Trait.All), plant =>
    {
        Model model = plant.ToModel(hasMemory: true);
        SolveOptions options = Simulated with { Samples = 150 };

        Assert.Equal(Values(options with { Times = [] }), Values(options with { Threads = 3, Times = [0.3, 1, 2.2] }));

        double[] Values(SolveOptions chosen) => [.. model.Solve(chosen).Results().Select(result => result.Value(1))];
    });
}
