using System.Collections.Concurrent;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>One phase of a uniformized chain.</summary>
/// <param name="rate">The rate of its jumps.</param>
/// <param name="outputs">A row of outputs after no jump, one jump, and so on.</param>
/// <param name="rowCount">The rows that were written. Any later ones are the same as the last of these.</param>
internal sealed class JumpSeries(double rate, double[] outputs, int rowCount)
{
    public readonly double Rate = rate;
    public readonly double[] Outputs = outputs;
    public readonly int RowCount = rowCount;

    public void Deconstruct(out double rate, out double[] outputs, out int rowCount) =>
        (rate, outputs, rowCount) = (Rate, Outputs, RowCount);
}

/// <summary>The outputs at any time, as a Poisson mixture of those after each number of jumps.</summary>
internal sealed class UniformizedTrajectory(double[] initialOutputs, Instant[] boundaries, JumpSeries[] phases) : Trajectory
{
    /// <summary>From so many outputs on, the rows cost more than the products.</summary>
    public const int WideRow = 256;

    // After n jumps on average, the mixture smooths everything over √n of them.
    private const double DeviationsPerPiece = 16;

    // A mixture reads hundreds of rows, and a plant's integrals ask for the same times one after another. So wide mixtures are
    // kept, in up to a quarter of the memory that the rows take.
    private const int RowsPerKeptMixture = 4;

    private readonly ConcurrentDictionary<Instant, double[]>? mixtures = initialOutputs.Length < WideRow ? null : [];

    public override IReadOnlyList<Instant> Mesh { get; } = BuildMesh(boundaries, phases);

    private int RowCount => field > 0 ? field : field = phases.Sum(phase => phase.RowCount);

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        int width = initialOutputs.Length;
        outputs = outputs[..width];
        if (time.IsStart || width == 0)
        {
            initialOutputs.CopyTo(outputs);
            return;
        }

        if (mixtures is null)
            Mix(time, outputs);
        else
            Recall(mixtures, time, outputs);
    }

    private void Recall(ConcurrentDictionary<Instant, double[]> kept, Instant time, Span<double> outputs)
    {
        if (kept.TryGetValue(time, out double[]? known))
        {
            known.CopyTo(outputs);
            return;
        }
        Mix(time, outputs);
        if (kept.Count < RowCount / RowsPerKeptMixture)
            kept[time] = outputs.ToArray();
    }

    private void Mix(Instant time, Span<double> outputs)
    {
        int width = outputs.Length, index = TimeMesh.PieceAt(boundaries, time);
        (double rate, double[] rows, int count) = phases[index];
        Instant start = boundaries[index];
        var window = new PoissonWindow(rate * Math.Min(time.Since(start), boundaries[index + 1].Since(start)));
        outputs.Clear();
        double atRest = 0;
        for (int jumps = window.First; jumps <= window.Last && jumps < rows.Length / width; jumps++)
        {
            if (jumps < count)
                Vectors.AddScaled(window.Weights[jumps - window.First], rows.AsSpan(jumps * width, width), outputs);
            else
                atRest += window.Weights[jumps - window.First];
        }
        if (atRest > 0)
            Vectors.AddScaled(atRest, rows.AsSpan((count - 1) * width, width), outputs);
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
