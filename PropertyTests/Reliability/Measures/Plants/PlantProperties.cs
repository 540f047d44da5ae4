using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.PropertyTests.Reliability.Measures.Plants;

public class PlantProperties
{
    private static readonly SolveOptions Exact = new() { Method = SolveMethod.Ode, Tolerance = 1e-10, Threads = 1 };
    private static readonly double[] Times = [0, 0.3, 1, 1.01, RandomPlant.Horizon];

    [Fact]
    public void A_plant_has_the_measures_of_its_joint_chain() => Laws.ForSeeds(60, seed =>
    {
        var plant = new RandomPlant(seed);
        Solution parts = plant.AsComponents().Solve(Exact), whole = plant.AsOneChain().Solve(Exact);

        Assert.Equal(SolveStatus.Converged, parts.Status);
        Assert.Equal(whole.StateNames, parts.StateNames);
        Laws.AssertClose([.. whole.Levels], [.. parts.Levels], 1e-13);
        foreach (double time in Times)
        {
            Laws.AssertClose(whole.StateProbabilities(time), parts.StateProbabilities(time), 1e-9, 1);
            Laws.AssertClose(whole.LevelProbabilities(time), parts.LevelProbabilities(time), 1e-9, 1);
            Laws.AssertClose(Series(whole, time), Series(parts, time), 1e-9, 1);
            Assert.InRange(parts.Reliability(time) - whole.Reliability(time), -Bound(), Bound());
            Assert.InRange(parts.Availability(time) - whole.Availability(time), -Bound(), Bound());
        }
        Laws.AssertClose(
            [whole.MeanUnavailability, whole.ExpectedFailures], [parts.MeanUnavailability, parts.ExpectedFailures], 1e-9, 1);
        if (parts.Has(Measure.SteadyState))
        {
            Assert.Equal(1 / (1 + whole.Mttf), 1 / (1 + parts.Mttf), 1e-11);
            Assert.Equal(whole.SteadyStateUnavailability, parts.SteadyStateUnavailability, 1e-11);
        }
        else if (parts.Has(Measure.Mttf) && whole.Has(Measure.Mttf) && parts.Mttf != whole.Mttf)
        {
            // With events or ageing it comes from a solve, and states its error.
            double allowed = (parts.Results()["mttf"].Error() + whole.Results()["mttf"].Error())!.Value;
            Assert.Equal(whole.Mttf, parts.Mttf, allowed);
        }

        double Bound() => parts.ErrorBound!.Value + whole.ErrorBound!.Value;
    });

    [Fact]
    public void Importance_is_the_change_in_unavailability_with_a_copy_held() => Laws.ForSeeds(60, seed =>
    {
        var plant = new RandomPlant(seed);
        Solution solution =
            plant.AsComponents().Solve(Exact with { Measures = [Measure.States, Measure.Unavailability, Measure.Importance] });
        double[] joint = solution.StateProbabilities(0.7);
        double down = solution.Unavailability(0.7);

        for (int part = 0; part < plant.PartCount; part++)
        {
            double best = plant.HeldUnavailability(part, atBest: true, joint);
            double worst = plant.HeldUnavailability(part, atBest: false, joint);
            Assert.Equal(worst - best, solution.Importance(0.7)[part].Birnbaum, 1e-9);
            Assert.Equal(down - best, down * solution.Importance(0.7)[part].Criticality, 1e-9);
        }
    });

    [Fact]
    public void The_product_chain_has_the_states_of_the_plant() => Laws.ForSeeds(20, seed =>
    {
        var plant = new RandomPlant(seed);
        JointChain joint = JointChain.Product(plant.AsComponents());
        var p = new double[joint.Chain.StateCount];
        Exact.Traits.Solve(new(joint.Chain, RandomPlant.Horizon, Readout.OfStates(p.Length), Exact.ForChain(Exact.Tolerance)))
            .Evaluate(1.7, p);

        Model whole = plant.AsOneChain();
        Laws.AssertClose(whole.Components[0].Performance, joint.Performance, 1e-14);
        Laws.AssertClose(whole.Solve(Exact with { Measures = [Measure.States] }).StateProbabilities(1.7), p, 1e-9, 1);
    });

    [Fact]
    public void Monte_Carlo_intervals_hold_the_exact_values_95_times_in_100()
    {
        (int held, int all) = (0, 0);
        Laws.ForSeeds(60, seed =>
        {
            Model model = new RandomPlant(seed).AsComponents();
            Solution exact = model.Solve(Exact);
            Solution sampled =
                model.Solve(new() { Method = SolveMethod.MonteCarlo, Samples = 2000, Seed = (int)seed, Times = Times });
            foreach (double time in Times[1..])
                Array.ForEach(
                    MeasureNames.Series, measure => Count(sampled.Interval(measure, time)!.Value, exact.Value(measure, time)));
            Count(sampled.Interval(Measure.MeanUnavailability)!.Value, exact.MeanUnavailability);
            Count(sampled.Interval(Measure.ExpectedFailures)!.Value, exact.ExpectedFailures);
            Laws.AssertClose(exact.LevelProbabilities(1), sampled.LevelProbabilities(1), 0.03, 1);
            Laws.AssertClose(exact.StateProbabilities(1), sampled.StateProbabilities(1), 0.03, 1);
        });
        Assert.InRange(held / (double)all, 0.92, 0.99);

        void Count(ConfidenceInterval interval, double truth)
        {
            double width = interval.High - interval.Low + 1e-9;
            Assert.InRange(truth, interval.Low - width, interval.High + width);
            (held, all) = (held + (truth >= interval.Low - 1e-9 && truth <= interval.High + 1e-9 ? 1 : 0), all + 1);
        }
    }

    private static double[] Series(Solution solution, double time) =>
        [.. MeasureNames.Series.Select(m => solution.Value(m, time))];
}
