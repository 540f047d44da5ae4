using MssPinn.Engine;
using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.Training;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Methods;

public sealed class KolmogorovTaskProperties
{
    private const double Horizon = 2;

    [Fact]
    public void Every_tasks_loss_and_gradient_match_the_equation_written_out() => Laws.ForSeeds(40, seed =>
    {
        var random = new SeededRandom((long)seed);
        Chain chain = RandomChain(random, withJumps: false);
        Phase phase = chain.Phases(Horizon)[0];
        var clock = NetworkClock.For(phase, 1);
        CollocationPoint[] points =
            [.. Enumerable.Range(0, 1 + random.Next(21)).Select(_ => clock.PointAt(random.NextDouble(-0.99, 1)))];
        var tape = new Tape(new Mlp(1, [1 + random.Next(6), 1 + random.Next(6)], chain.StateCount, OutputHead.Softmax));
        bool taskForEachState = random.Next(2) == 0;
        KolmogorovTasks.AddInitial(tape, -1, chain.Initial);
        KolmogorovTasks.AddResidual(tape, phase.Generator, points, taskForEachState);

        double[] Losses(double[] weights)
        {
            var network = new Network(tape.Shape, weights);
            var squares = new double[chain.StateCount];
            foreach (CollocationPoint point in points)
            {
                double[] p = new double[squares.Length], slope = new double[squares.Length], flow = new double[squares.Length];
                network.Evaluate([point.Input], [1], p, slope);
                phase.Generator.Flow(point.Time, p, flow);
                for (int state = 0; state < squares.Length; state++)
                    squares[state] += Math.Pow(slope[state] - point.TimeSlope * flow[state], 2) / points.Length;
            }
            double initial = network.Evaluate(-1).Zip(chain.Initial, (a, b) => (a - b) * (a - b)).Average();
            return taskForEachState ? [initial, .. squares] : [initial, squares.Sum()];
        }

        double[] weights = RandomNumbers.Weights(random, tape.Shape), direction = RandomNumbers.Of(random, weights.Length);
        var (losses, gradients) = new Problem(tape, weights).Evaluate(Backend.Simd);
        Laws.AssertClose(Losses(weights), losses, 1e-12, floor: 1);
        Laws.AssertClose(
            Laws.Differentiate(h => Losses(Laws.Along(weights, direction, h))),
            [.. gradients.Select(gradient => Laws.Dot(gradient, direction))],
            1e-8,
            floor: 1);
    });

    [Fact]
    public void The_clocks_slope_is_the_derivative_of_its_time() => Laws.ForSeeds(40, seed =>
    {
        var random = new SeededRandom((long)seed);
        var clock = NetworkClock.For(RandomChain(random, withJumps: false).Phases(Horizon)[0], 3) with
        {
            EvenSpan = random.Next(2) * random.NextDouble(0, 24),
        };
        CollocationPoint point = clock.PointAt(random.NextDouble(-2.9, 2.9));

        Laws.AssertClose(Laws.Differentiate(h => [clock.PointAt(point.Input + h).Time.Time]), [point.TimeSlope], 1e-8);
        Assert.Equal(point.Input, clock.InputAt(point.Time), 1e-10);
    });

    [Fact]
    public void However_short_the_training_the_error_is_within_the_bound() => Laws.ForSeeds(25, seed =>
    {
        var random = new SeededRandom((long)seed);
        Chain chain = RandomChain(random, withJumps: true);
        var problem = new ChainProblem(chain, Horizon, Readout.OfStates(chain.StateCount), new MethodOptions { Threads = 1 });
        Trajectory exact = RadauSolver.Solve(problem);
        double[] times = [.. exact.Mesh.Select(end => end.Time), .. Enumerable.Range(1, 40).Select(k => Horizon * k / 40)];
        var known = new KnownProblem(problem, times, Truth, exact.Summary.ErrorBound!.Value);
        Assert.NotNull(BoundLaw.Check(SolveMethod.PCGrad, known, tolerance: null, 100 + random.Next(900)).RelativeBound);

        double[] Truth(double time)
        {
            var p = new double[chain.StateCount];
            exact.Evaluate(time, p);
            return p;
        }
    });

    private static Chain RandomChain(SeededRandom random, bool withJumps)
    {
        int states = 1 + random.Next(6);
        var builder = new ModelBuilder("Random");
        double[] shares = [1, .. Enumerable.Range(1, states - 1).Select(_ => random.Next(2) * random.NextDouble())];
        for (int state = 0; state < states; state++)
            builder.State($"s{state}");
        builder.Initial([.. shares.Select((share, state) => ($"s{state}", share / shares.Sum()))]);

        string State() => $"s{random.Next(states)}";
        for (int count = random.Next(3 * states); count > 0; count--)
        {
            double size = Math.Pow(10, random.NextDouble(-2, 0.5));
            string[] shapes = ["1", "1", "t", "(1.1 + sin(4*t))", "weibull(0.5, 1)", "weibull(2.5, 1)"];
            builder.Transition(State(), State(), Invariant($"{size}*{shapes[random.Next(shapes.Length)]}"));
        }
        if (withJumps && random.Next(2) == 0)
            builder.EventAt([random.NextDouble(0, Horizon)], (State(), State(), 0.6));
        Model model = builder.Build();
        return model.Components[0].ToChain(model.ParameterValues());
    }
}
