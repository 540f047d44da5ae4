using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>The outputs at any time, from the polynomial of each step.</summary>
/// <param name="tableau">The method.</param>
/// <param name="initialOutputs">The outputs at time zero, before any event.</param>
/// <param name="mesh">The steps' boundaries.</param>
/// <param name="steps">For each step, a row of outputs at its start and then a row of increments for each stage.</param>
internal sealed class CollocationTrajectory(
    RadauTableau tableau, double[] initialOutputs, List<Instant> mesh, List<double[]> steps)
    : Trajectory
{
    public override IReadOnlyList<Instant> Mesh => mesh;

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        int width = initialOutputs.Length;
        outputs = outputs[..width];
        if (time.IsStart)
        {
            initialOutputs.CopyTo(outputs);
            return;
        }

        int step = TimeMesh.PieceAt(mesh, time);
        Span<double> weights = stackalloc double[tableau.Nodes.Length];
        tableau.WeightsAt(Math.Min(1, time.Since(mesh[step]) / mesh[step + 1].Since(mesh[step])), weights);
        steps[step].AsSpan(0, width).CopyTo(outputs);
        for (int stage = 0; stage < weights.Length; stage++)
            TensorPrimitives.MultiplyAdd(steps[step].AsSpan((stage + 1) * width, width), weights[stage], outputs, outputs);
    }
}
