using MssPinn.Engine;
using MssPinn.Engine.Backends.Simd;
using MssPinn.Engine.Gpu;
using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Simulation;

public sealed class GuidedTests
{
    private const string Pumps = """{"name": "pumps", "count": 3, "mttf": 1e5, "mttr": 30}""";

    // The mains nearly always return before the battery is flat, and the guide does not see the battery's age.
    private const string Battery = $$"""
        {"horizon": 8760, "structure": "min(power, pumps)", "demand": 1, "components": [{{Pumps}},
          {"name": "power", "initial": "mains",
           "states": [{"name": "mains", "up": true}, {"name": "battery", "up": true}, {"name": "flat", "up": false}],
           "transitions": [{"from": "mains", "to": "battery", "rate": 1e-3}, {"from": "battery", "to": "mains", "rate": 5},
             {"from": "battery", "to": "flat", "after": 4}, {"from": "flat", "to": "mains", "rate": 5}]}]}
        """;

    // Most failures follow an empty shelf, which no minimal cut set tells of.
    private const string Shelf = """
        {"horizon": 8760, "structure": "pumps", "demand": 2,
         "spares": [{"name": "seals", "stock": 2, "leadTime": "exponential(500)"}],
         "components": [{"name": "pumps", "count": 4, "mttf": 1e5, "mttr": 5, "spare": "seals"}]}
        """;

    private static readonly SolveOptions Guided = new()
    {
        Method = SolveMethod.ImportanceSampling,
        Measures = [Measure.Unreliability],
        RelativeError = 0.05,
        Threads = 1,
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static Model ThreePumps(double demand) =>
        Model.Parse(FormattableString.Invariant(
            $$"""{"horizon": 8760, "structure": "pumps + 1", "demand": {{demand}}, "components": [{{Pumps}}]}"""));

    [Theory]
    [InlineData(Battery)]
    [InlineData(Shelf)]
    public void What_the_guide_cannot_see_at_first_is_not_missed(string json) =>
        AssertAgrees(Model.Parse(json), Guided with { RelativeError = 0.012 });

    [Fact]
    public void The_guide_trains_on_the_reference_backend() => AssertTrainsOn(Backend.Reference);

    [Fact]
    public void The_guide_trains_on_cuda()
    {
        TestDevices.Require(GpuApi.Cuda);
        using var backend = GpuBackend.Open(GpuApi.Cuda);
        AssertTrainsOn(backend);
    }

    [Fact]
    public void The_bits_do_not_depend_on_the_threads()
    {
        Model model = Model.Parse(Battery);
        SolveOptions options = Guided with { Measures = [Measure.Unreliability, Measure.ExpectedDowntime], RelativeError = 0.15 };
        Solution one = model.Solve(options, null, Token), three = model.Solve(options with { Threads = 3 }, null, Token);
        Assert.Equal((one.Unreliability(5000), one.ExpectedDowntime), (three.Unreliability(5000), three.ExpectedDowntime));
    }

    [Fact]
    public void A_system_that_cannot_fail_is_said_to_be_so()
    {
        Solution solution = ThreePumps(1).Solve(Guided, null, Token);
        Assert.Equal(new ConfidenceInterval(0, 0), solution.Interval(Measure.Unreliability));
        Assert.Contains(solution.Notes, note => note.Contains("cannot fail", StringComparison.Ordinal));
    }

    [Fact]
    public void A_batch_of_neighbours_has_the_values_of_the_whole_network()
    {
        const int Points = 61;
        var shape = new Mlp(5, [32, 7], 1) { Activation = Activation.Softplus };
        var network = new Network(shape, shape.InitialWeights(3));
        SparseInput[] differences =
            [.. Enumerable.Range(0, Points).Select(point => new SparseInput(point % 5, (point - 30) / 16f))];
        float[] weights = [.. network.Weights.ToArray().Select(weight => (float)weight)];
        var outputs = new float[Points];
        new NeighbourInference(shape).Evaluate(weights, [new(1, 2)], differences, [.. Enumerable.Range(1, Points)], outputs);
        foreach ((int point, (int input, float amount)) in differences.Index())
        {
            double[] inputs = [0, 2, 0, 0, 0];
            inputs[input] += amount;
            Assert.Equal(network.Evaluate(inputs)[0], outputs[point], 1e-5);
        }
    }

    private static void AssertTrainsOn(Backend backend)
    {
        Solution solution = AssertAgrees(ThreePumps(2), Guided with { Backend = backend, Iterations = 48 });
        Assert.Equal(backend.Name, solution.BackendName);
        Assert.All(solution.LossCurves, curve => Assert.True(curve.Points[^1].Loss < curve.Points[0].Loss));
    }

    /// <summary>To within twice the reach of the interval, which is four standard errors.</summary>
    private static Solution AssertAgrees(Model model, SolveOptions options)
    {
        double exact = model.Solve(new() { Measures = options.Measures, Tolerance = 1e-12 }, null, Token).Unreliability(8760);
        Solution solution = model.Solve(options, null, Token);
        Assert.Equal(SolveStatus.Converged, solution.Status);
        Assert.Equal(exact, solution.Unreliability(8760), 2 * options.RelativeError!.Value * exact);
        return solution;
    }
}
