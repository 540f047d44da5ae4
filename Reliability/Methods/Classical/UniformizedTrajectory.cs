using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>One phase of a uniformized chain.</summary>
/// <param name="Rate">The rate of its jumps.</param>
/// <param name="Outputs">A row of outputs after no jump, one jump, and so on.</param>
internal sealed record JumpSeries(double Rate, double[] Outputs);

/// <summary>The outputs at any time, as a Poisson mixture of those after each number of jumps.</summary>
internal sealed class UniformizedTrajectory(double[] initialOutputs, Instant[] boundaries, JumpSeries[] phases) : Trajectory
{
    // After n jumps on average, the mixture smooths everything over √n of them.
    private const double DeviationsPerPiece = 16;

    public override IReadOnlyList<Instant> Mesh { get; } = BuildMesh(boundaries, phases);

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        int width = initialOutputs.Length;
        outputs = outputs[..width];
        if (time.IsStart || width == 0)
        {
            initialOutputs.CopyTo(outputs);
            return;
        }

        int index = TimeMesh.PieceAt(boundaries, time);
        (double rate, double[] rows) = phases[index];
        Instant start = boundaries[index];
        var window = new PoissonWindow(rate * Math.Min(time.Since(start), boundaries[index + 1].Since(start)));
        outputs.Clear();
        for (int jumps = window.First; jumps <= window.Last && jumps < rows.Length / width; jumps++)
            Vectors.AddScaled(window.Weights[jumps - window.First], rows.AsSpan(jumps * width, width), outputs);
    }

    private static List<Instant> BuildMesh(Instant[] boundaries, JumpSeries[] phases)
    {
        List<Instant> mesh = [0];
        for (int i = 0; i < phases.Length; i++)
        {
            double rate = phases[i].Rate, length = boundaries[i + 1].Since(boundaries[i]);
            for (double mean = 4; TimeMesh.Precedes(mean / rate, length); mean += Step(mean))
                mesh.Add(boundaries[i].Plus(mean / rate));
            mesh.Add(boundaries[i + 1]);
        }
        return mesh;

        static double Step(double mean) => Math.Min(mean, DeviationsPerPiece * Math.Sqrt(mean));
    }
}
