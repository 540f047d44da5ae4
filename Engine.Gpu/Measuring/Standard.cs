using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Backends.Reference;
using MssPinn.Engine.Sampling;
using MssPinn.Engine.Training;
using MssPinn.Engine.Verification;

namespace MssPinn.Engine.Gpu.Measuring;

/// <summary>What one iteration on a tape must give, by the scalar reference. All backends and precisions share it.</summary>
internal sealed class Standard
{
    public Standard(Tape tape, CancellationToken cancellation)
    {
        Plan = new TapePlan(tape);
        var random = new SeededRandom(1);
        double[] weights = Array.ConvertAll(Plan.Shape.InitialWeights(1), w => w == 0 ? (float)random.NextDouble(-0.5, 0.5) : w);
        Pass = new ReferencePass(Plan);
        Pass.Forward(weights);
        Evaluation = new Evaluation(new double[Plan.Tasks.Length], Array.ConvertAll(Plan.Tasks, _ => new double[weights.Length]));
        for (int i = 0; i < Plan.Tasks.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Evaluation.Losses[i] = Pass.Reverse(Plan.Tasks[i], weights, Evaluation.Gradients[i]);
        }

        // The middle of a run: Adam's first step depends on the gradient's signs alone, and would hide an error in its size.
        double size = Evaluation.Gradients.Max(Comparison.Largest);
        Start = TrainingState.Start(weights) with
        {
            Iteration = 1000,
            Mean = Array.ConvertAll(weights, _ => size * random.NextDouble(-0.1, 0.1)),
            RootMeanSquare = Array.ConvertAll(weights, _ => size * random.NextDouble(0.01, 0.1)),
        };
    }

    public TapePlan Plan { get; }

    public TrainingState Start { get; }

    public ReferencePass Pass { get; }

    public Evaluation Evaluation { get; }

    public static double Error(double[] actual, double[] expected) => Comparison.Worst(actual, expected).Error;

    public double GradientError(double[][] gradients) => gradients.Zip(Evaluation.Gradients, Error).Max();

    /// <summary>
    /// How far a state is from the one that the host's optimiser reaches from <see cref="Start"/> with given gradients.
    /// </summary>
    public double StepError(TrainingState reached, Evaluation given, TrainingOptions options)
    {
        using var host = new GivenGradients(Plan, options, given);
        host.Load(Start);
        host.Advance(1, CancellationToken.None);
        TrainingState expected = host.Save();
        double[] Move(TrainingState state) => [.. state.Weights.Zip(Start.Weights, (after, before) => after - before)];
        double moments = Math.Max(Error(reached.Mean, expected.Mean), Error(reached.RootMeanSquare, expected.RootMeanSquare));
        return Math.Max(moments, Error(Move(reached), Move(expected)));
    }

    private sealed class GivenGradients(TapePlan plan, TrainingOptions options, Evaluation given) : HostRun(plan, options)
    {
        private readonly bool isSingle = options.Precision == Precision.Single;

        public override void Replace(Node data, ReadOnlySpan<double> values) => throw new NotSupportedException();

        public override NodeValues Read(Node node) => throw new NotSupportedException("This run has no forward pass.");

        public override void Dispose()
        {
        }

        protected override void Adopt(Span<double> weights)
        {
            foreach (ref double weight in weights)
                weight = isSingle ? (float)weight : weight;
        }

        protected override void Differentiate(Span<double> losses, double[][] gradients)
        {
            given.Losses.CopyTo(losses);
            for (int i = 0; i < gradients.Length; i++)
                given.Gradients[i].CopyTo(gradients[i], 0);
        }
    }
}
