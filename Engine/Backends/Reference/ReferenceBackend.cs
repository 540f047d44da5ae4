using MssPinn.Engine.Autodiff;

namespace MssPinn.Engine.Backends.Reference;

/// <param name="rule">Stands in for <see cref="UnaryRules"/>, so that a test can show that a wrong rule is caught.</param>
internal sealed class ReferenceBackend(UnaryRule? rule = null) : Backend
{
    public override string Name => "reference";

    internal override TrainingRun Compile(TapePlan plan, TrainingOptions options) => new ReferenceRun(plan, options, rule);

    private sealed class ReferenceRun(TapePlan plan, TrainingOptions options, UnaryRule? rule) : HostRun(plan, options)
    {
        private readonly ReferencePass pass = new(plan, rule);
        private readonly double[] current = new double[plan.Shape.WeightCount];

        public override void Replace(Node data, ReadOnlySpan<double> values) => pass.Data[data.Index] = values.ToArray();

        public override NodeValues Read(Node node)
        {
            pass.Forward(current);
            return new NodeValues([.. pass.Values[node.Index]], Plan.HasTangent(node) ? [.. pass.Tangents[node.Index]] : []);
        }

        public override void Dispose()
        {
        }

        protected override void Adopt(Span<double> weights) => weights.CopyTo(current);

        protected override void Differentiate(Span<double> losses, double[][] gradients)
        {
            pass.Forward(current);
            for (int i = 0; i < losses.Length; i++)
                losses[i] = pass.Reverse(Plan.Tasks[i], current, gradients[i]);
        }
    }
}
