using FsCheck.Fluent;
using MssPinn.Engine;
using MssPinn.Engine.Gpu;
using MssPinn.Engine.Gpu.Measuring;
using MssPinn.Engine.Sampling;
using MssPinn.Engine.Training;
using MssPinn.PropertyTests.Engine;
using MssPinn.PropertyTests.Engine.Generators;

namespace MssPinn.PropertyTests.Gpu;

[Collection(nameof(OnDevices))]
public class DeviceTrainingProperties(SharedDevices devices)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(OnDevices.Apis), MemberType = typeof(OnDevices))]
    public void Projections_agree_with_the_reference_for_any_number_of_conflicting_tasks(GpuApi api)
    {
        GpuBackend backend = devices.Open(api);
        var counts = Arb.From(Gen.OneOf(Gen.Choose(2, 4), Gen.Choose(2, 7), Gen.Choose(2, 81)), n => Shrinks.Toward(2, n));
        Laws.ForAll(api == GpuApi.IlgpuCpu ? 6 : 25, counts, Numbers.Whole(0, 9999), (tasks, seed) =>
        {
            var random = new SeededRandom(seed);
            var tape = new Tape(new Mlp(1, [3], 2));
            Node y = tape.Apply(tape.Time(0.3, -0.8));
            for (int i = 0; i < tasks; i++)
                tape.AddTask($"target {i}", y - tape.Samples(y, RandomNumbers.Of(random, 4, 3)));

            // With no momentum, Adam's mean is the combined gradient itself.
            var options = new TrainingOptions
            {
                Iterations = 3,
                Beta1 = 0,
                Seed = random.Next(1000) - 500,
                Precision = Precision.Double,
                TaskWeights = [1, .. Enumerable.Range(1, tasks - 1).Select(_ => 0.5 * random.Next(4))],
                Aggregation = seed % 4 == 0 ? Aggregation.Sum : Aggregation.PCGrad,
            };
            Laws.AssertClose(Train(tape, options, Backend.Reference).State.Mean, Train(tape, options, backend).State.Mean, 1e-10);
        });
    }

    [Theory]
    [MemberData(nameof(OnDevices.Apis), MemberType = typeof(OnDevices))]
    public void Replaced_data_and_softplus_keep_their_laws(GpuApi api)
    {
        GpuBackend backend = devices.Open(api);
        (int count, int mostPoints) = api == GpuApi.IlgpuCpu ? (2, 4) : (6, 70);
        SessionLaws.CheckGradients(backend, count, mostPoints);
        SessionLaws.CheckState(backend, count, mostPoints);
        SessionLaws.CheckSoftplus(backend, Precision.Single);
        SessionLaws.CheckSoftplus(backend, Precision.Double);
    }

    [Theory]
    [MemberData(nameof(OnDevices.ApisAndPrecisions), MemberType = typeof(OnDevices))]
    public void A_short_run_agrees_with_the_SIMD_backend(GpuApi api, Precision precision)
    {
        GpuBackend backend = devices.Open(api);
        bool emulated = api == GpuApi.IlgpuCpu;
        Laws.ForAll(emulated ? 2 : 10, emulated ? TapeCase.Any(9, 6) : TapeCase.Any(30, 150), tape =>
        {
            Problem problem = tape.Build();

            // With a negligible ε, Adam would make full steps out of gradients that are nothing but rounding.
            var options = new TrainingOptions
            {
                Iterations = 20,
                ReportInterval = 7,
                Epsilon = 1e-4,
                Precision = precision,
                InitialWeights = problem.Weights,
            };
            TrainingResult expected = Train(problem.Tape, options, Backend.Simd), actual = Train(problem.Tape, options, backend);
            double tolerance = precision == Precision.Single ? 1e-4 : 1e-11;
            Laws.AssertClose(expected.State.Weights, actual.State.Weights, tolerance);
            Laws.AssertClose(expected.State.BestWeights, actual.State.BestWeights, tolerance);
            Laws.AssertClose(Losses(expected), Losses(actual), tolerance, floor: 1e-6);
        });
    }

    [Theory]
    [MemberData(nameof(OnDevices.Apis), MemberType = typeof(OnDevices))]
    public void Gradients_whose_squares_underflow_in_single_precision_train_as_any_others(GpuApi api)
    {
        TrainingResult Scaled(double scale)
        {
            var tape = new Tape(new Mlp(1, [4], 1));
            Node y = tape.Apply(tape.Time(0.25, -1));
            tape.AddTask("up", y - 1, 0, 1, scale);
            tape.AddTask("down", y + y.Derivative() + 2, 0, 1, scale);
            return Train(tape, new TrainingOptions { Iterations = 10, Epsilon = 0 }, devices.Open(api));
        }

        Assert.Equal(Scaled(1).State.Weights, Scaled(Math.ScaleB(1, -90)).State.Weights);
    }

    [Theory]
    [MemberData(nameof(OnDevices.Apis), MemberType = typeof(OnDevices))]
    public void Resumed_and_simultaneous_runs_give_the_bits_of_an_unbroken_one(GpuApi api)
    {
        Tape tape = new Workload(api == GpuApi.IlgpuCpu ? 5 : 300, 9, 3, 4).BuildTape();
        var options = new TrainingOptions { Iterations = 12, ReportInterval = 5, Backend = devices.Open(api) };
        var saved = new List<TrainingState>();
        TrainingResult unbroken = Trainer.Train(tape, options, new Checkpoints { Save = saved.Add }, null, Cancellation);
        Parallel.ForEach(saved, state =>
        {
            TrainingResult resumed = Trainer.Train(tape, options, new Checkpoints { Resume = state }, null, Cancellation);
            Assert.Equal(unbroken.State.Weights, resumed.State.Weights);
            Assert.Equal(Losses(unbroken), Losses(resumed));
        });
    }

    [Theory]
    [MemberData(nameof(OnDevices.ApisAndPrecisions), MemberType = typeof(OnDevices))]
    public void Divergence_between_two_reports_stops_the_run_and_keeps_the_best_weights(GpuApi api, Precision precision)
    {
        // The first step overshoots to where the exponential overflows.
        var tape = new Tape(new Mlp(1, [], 1));
        tape.AddTask("steep", tape.Apply(tape.Time(1)).Exp() - 2);
        var options = new TrainingOptions
        {
            Iterations = 9,
            Precision = precision,
            InitialWeights = [0.25, 0],
            LearningRate = LearningRate.Constant(1000),
        };
        TrainingResult result = Train(tape, options, devices.Open(api));
        Assert.Equal((TrainingStatus.Diverged, 1), (result.Status, result.Iterations));
        Assert.Equal([0.25, 0], result.Network.Weights);
        Assert.All(result.State.Weights, weight => Assert.InRange(weight, 999, 1001));
    }

    [Theory]
    [MemberData(nameof(OnDevices.ApisAndPrecisions), MemberType = typeof(OnDevices))]
    public void Every_kernel_passes_the_check_that_precedes_its_timing(GpuApi api, Precision precision)
    {
        BenchResult result = new KernelBench(new Workload(7, 9, 3, 5), 0, Cancellation).Run(devices.Open(api), precision, null);
        Assert.Equal(9, result.Rows.Length);
        Assert.All(result.Rows, row => Assert.True(row.Time?.Median > 0, $"{row.Name} has an error of {row.Error}."));

        (VariantResult tiled, VariantResult gram) = (result.Variants[0], result.Variants[1]);
        Assert.True(result.Passed);
        Assert.Equal(["forward", "backward", "weight-gradient", "iteration"], tiled.Rows.Select(row => row.Name));
        string[] timed = gram.Obstacle is null || api == GpuApi.IlgpuCpu ? ["gram", "iteration"] : [];
        Assert.Equal(timed, gram.Rows.Select(row => row.Name));
    }

    private static TrainingResult Train(Tape tape, TrainingOptions options, Backend backend) =>
        Trainer.Train(tape, options with { Backend = backend, Threads = 1 }, cancellationToken: Cancellation);

    private static double[] Losses(TrainingResult result) =>
        [.. result.History.SelectMany(report => report.Losses), .. result.Losses];
}
