using FsCheck;
using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Backends.Reference;
using MssPinn.PropertyTests.Engine.Generators;
using Nested = MssPinn.Engine.Dual<MssPinn.Engine.Dual<double>>;

namespace MssPinn.PropertyTests.Engine;

public sealed class DerivativeProperties
{
    private static readonly Arbitrary<NetworkCase> Networks = NetworkCase.Any(mostInputs: 1, widest: 12, mostPoints: 40);
    private static readonly Arbitrary<TapeCase> SmallTapes = TapeCase.Any(widest: 4, mostPoints: 11);

    [Fact]
    public void The_time_derivative_matches_finite_differences() => Laws.ForAll(60, Networks, network =>
    {
        double[] Read(double shift, bool derivative)
        {
            var tape = new Tape(network.Shape);
            Node t = tape.Time([.. network.Times.Select(time => time + shift)]), y = tape.Apply(t);
            Node f = (y * t.Sin()) - (y.Tanh() / (2 + y.Cos())) + y[0].Exp()
                + ((2 + y.Sin()).Log() * (2 + t).Sqrt()) + (2 + t).Pow(y.Tanh()) + y.Pow(3);
            Node read = derivative ? f.Derivative() : f;
            tape.AddTask("read", read);
            using TrainingRun run = new Problem(tape, network.Weights).Start(Backend.Simd);
            return run.Read(read).Values;
        }

        Laws.AssertClose(Laws.Differentiate(shift => Read(shift, false)), Read(0, true), 1e-9, floor: 1);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_tasks_gradient_matches_finite_differences(bool simd) =>
        Laws.ForAll(60, SmallTapes, tape => CheckGradients(tape, simd ? Backend.Simd : Backend.Reference));

    /// <summary>Only a gradient through a time derivative needs a second derivative, so the least case has two steps.</summary>
    [Theory]
    [InlineData(nameof(Opcode.Log))]
    [InlineData(nameof(Opcode.Sqrt))]
    public void A_wrong_rule_is_found_and_shrinks_to_the_steps_that_show_it(string function)
    {
        Opcode broken = Enum.Parse<Opcode>(function);
        var faulty = new ReferenceBackend((operation, x) =>
        {
            (double value, double first, double second) = UnaryRules.Of(operation, x);
            return (value, first, operation == broken ? -second : second);
        });

        var failures = new List<TapeCase>();
        Exception report = Assert.ThrowsAny<Exception>(() => Laws.ForAll(200, SmallTapes, tape =>
        {
            failures.Add(tape);
            CheckGradients(tape, faulty);
            failures.RemoveAt(failures.Count - 1);
        }));

        TapeCase least = failures[^1];
        TestContext.Current.TestOutputHelper!.WriteLine($"{failures[0]}\n\nshrank to\n\n{least}");
        Assert.True(failures[0].Build().Tape.Nodes.Count > least.Build().Tape.Nodes.Count);
        Assert.Equal([function, nameof(Operation.Derivative)], least.Steps.Select(step => $"{step.Operation}"));
        Assert.Equal((1, 2), (least.Network.Times.Length, least.Network.Shape.WeightCount));
        Assert.Contains($"{least.Network}", report.Message, StringComparison.Ordinal);
        CheckGradients(least, Backend.Reference);
    }

    /// <summary>
    /// ⟨u, J·v⟩ by nested dual numbers equals ⟨Jᵀ·u, v⟩ by the tape, where J is the Jacobian of y + y′ in the weights.
    /// </summary>
    [Fact]
    public void The_reverse_pass_is_the_adjoint_of_the_forward_one() => Laws.ForAll(60, Networks, network =>
    {
        var tape = new Tape(network.Shape);
        double[] weights = network.Weights, v = network.Data(weights.Length, 1), times = network.Times;
        Dual<double>[] forward =
            [.. times.SelectMany(time => Apply(tape.Shape, weights, v, time), (_, y) => y.Value + y.Derivative)];
        double[] u = network.Data(forward.Length, 2);

        // The residual of this task is u, so its gradient is Jᵀ·u.
        Node output = tape.Apply(tape.Time(times));
        Node target = tape.Samples(output, [.. forward.Select((f, i) => f.Value - u[i])]);
        tape.AddTask("u", output + output.Derivative() - target, 0, output.Width, 0.5);
        double[] adjoint = new Problem(tape, weights).Evaluate(Backend.Simd).Gradients[0];

        Laws.AssertClose([Laws.Dot(u, [.. forward.Select(f => f.Derivative)])], [Laws.Dot(adjoint, v)], 1e-13, floor: 10);
    });

    private static void CheckGradients(TapeCase tape, Backend backend)
    {
        Problem problem = tape.Build();
        double[][] gradients = problem.Evaluate(backend).Gradients;
        for (int i = 0; i < problem.Weights.Length; i++)
        {
            double[] axis = new double[problem.Weights.Length];
            axis[i] = 1;
            double[] slopes =
                Laws.Differentiate(h => problem.Evaluate(backend, weights: Laws.Along(problem.Weights, axis, h)).Losses);
            Laws.AssertClose(slopes, [.. gradients.Select(gradient => gradient[i])], 1e-8, floor: 1);
        }
    }

    /// <summary>The network on numbers whose outer derivative is in time and whose inner one is along v in the weights.</summary>
    private static Nested[] Apply(Mlp shape, double[] weights, double[] v, double time)
    {
        Nested[] x = [Dual.Variable<Dual<double>>(time)];
        Nested Activate(Nested sum) => shape.Activation == Activation.Tanh ? Nested.Tanh(sum) : Nested.LogP1(Nested.Exp(sum));
        int w = 0;
        foreach (int width in shape.Hidden.Append(shape.Outputs))
        {
            Nested[] inputs = [.. w == 0 ? x : x.Select(Activate), Nested.One];
            x = new Nested[width];
            foreach (Nested input in inputs)
            {
                for (int j = 0; j < width; j++, w++)
                    x[j] += input * new Dual<double>(weights[w], v[w]);
            }
        }

        Nested sum = x.Select(Nested.Exp).Aggregate((a, b) => a + b);
        return shape.Head == OutputHead.Softmax ? [.. x.Select(logit => Nested.Exp(logit) / sum)] : x;
    }
}
