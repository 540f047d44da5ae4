using MssPinn.Engine;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Backends.Simd;
using MssPinn.PropertyTests.Engine.Generators;

namespace MssPinn.PropertyTests.Engine;

public sealed class SimdProperties
{
    [Theory]
    [InlineData(128, Precision.Single, 2e-5)]
    [InlineData(256, Precision.Single, 2e-5)]
    [InlineData(512, Precision.Single, 2e-5)]
    [InlineData(128, Precision.Double, 1e-13)]
    [InlineData(256, Precision.Double, 1e-13)]
    [InlineData(512, Precision.Double, 1e-13)]
    public void Each_width_agrees_with_the_scalar_reference(int bits, Precision precision, double tolerance) =>
        Laws.ForAll(80, TapeCase.Any(widest: 19, mostPoints: 130), Numbers.Whole(0, 999), (tape, pick) =>
        {
            Problem problem = tape.Build();
            using TrainingRun reference = problem.Start(Backend.Reference);
            using TrainingRun simd = problem.Start(new SimdBackend(bits), precision);

            Evaluation expected = reference.Evaluate(), actual = simd.Evaluate();
            Laws.AssertClose(expected.Losses, actual.Losses, tolerance);
            for (int task = 0; task < expected.Losses.Length; task++)
                Laws.AssertClose(expected.Gradients[task], actual.Gradients[task], tolerance, floor: 0.1);

            Node node = problem.Tape.Nodes[pick % problem.Tape.Nodes.Count];
            NodeValues expectedNode = reference.Read(node), actualNode = simd.Read(node);
            Laws.AssertClose(expectedNode.Values, actualNode.Values, tolerance, floor: 0.1);
            Laws.AssertClose(expectedNode.Tangents, actualNode.Tangents, tolerance, floor: 0.1);
        });

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Logarithms_roots_and_powers_keep_their_laws_at_each_width(int bits)
    {
        PowerLaws.Check(new SimdBackend(bits), Precision.Single);
        PowerLaws.Check(new SimdBackend(bits), Precision.Double);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Replaced_data_and_softplus_keep_their_laws_at_each_width(int? bits)
    {
        Backend backend = bits is int width ? new SimdBackend(width) : Backend.Reference;
        SessionLaws.CheckGradients(backend, count: 15, mostPoints: 70);
        SessionLaws.CheckState(backend, count: 5, mostPoints: 70);
        SessionLaws.CheckSoftplus(backend, Precision.Single);
        SessionLaws.CheckSoftplus(backend, Precision.Double);
    }

    [Fact]
    public void The_reference_keeps_the_laws_of_powers() => PowerLaws.Check(Backend.Reference, Precision.Double);

    [Fact]
    public void A_network_evaluates_as_its_tape_does() => Laws.ForAll(60, NetworkCase.Any(4, widest: 19, mostPoints: 70), given =>
    {
        var tape = new Tape(given.Shape);
        int points = given.Times.Length, inputs = tape.Shape.Inputs;
        double[] x = given.Inputs, direction = given.Data(x.Length, 1);
        Node y = tape.Apply(tape.Data(tape.AddBatch(points), inputs, x, direction));
        tape.AddTask("slope", y.Derivative());
        var problem = new Problem(tape, given.Weights);
        using TrainingRun reference = problem.Start(Backend.Reference);
        NodeValues expected = reference.Read(y);

        var network = new Network(tape.Shape, problem.Weights);
        double[] values = new double[expected.Values.Length], tangents = new double[values.Length];
        network.Evaluate(x, direction, values, tangents);

        Laws.AssertClose(expected.Values, values, 1e-14, floor: 1);
        Laws.AssertClose(expected.Tangents, tangents, 1e-14, floor: 1);
        Assert.Equal(values, network.Evaluate(x));
        Assert.Equal(values[..y.Width], network.Evaluate(x.AsSpan(0, inputs)));
    });
}
