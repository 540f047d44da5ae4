using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Training;

namespace MssPinn.Tests;

/// <summary>The reference backend with a fault put in, to prove that checks can fail.</summary>
internal sealed class FaultyBackend : Backend
{
    public override string Name => "faulty";

    /// <summary>Alters losses or gradients in place.</summary>
    public Action<Evaluation>? SpoilEvaluation { get; init; }

    /// <summary>Alters a node's values in place.</summary>
    public Action<double[]>? SpoilValues { get; init; }

    internal override TrainingRun Compile(TapePlan plan, TrainingOptions options) =>
        new Run(Reference.Compile(plan, options), this);

    private sealed class Run(TrainingRun sound, FaultyBackend faults) : TrainingRun
    {
        public override void Load(TrainingState state) => sound.Load(state);

        public override TrainingState Save() => sound.Save();

        public override void Replace(Node data, ReadOnlySpan<double> values) => sound.Replace(data, values);

        public override void Advance(int iterations, CancellationToken cancellation) => sound.Advance(iterations, cancellation);

        public override RunStatus ReadStatus(Span<double> losses) => sound.ReadStatus(losses);

        public override void Dispose() => sound.Dispose();

        public override Evaluation Evaluate()
        {
            Evaluation evaluation = sound.Evaluate();
            faults.SpoilEvaluation?.Invoke(evaluation);
            return evaluation;
        }

        public override NodeValues Read(Node node)
        {
            NodeValues read = sound.Read(node);
            faults.SpoilValues?.Invoke(read.Values);
            return read;
        }
    }
}
