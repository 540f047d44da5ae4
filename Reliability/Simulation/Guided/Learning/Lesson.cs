using MssPinn.Engine.Backends.Simd;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>A state's inputs, and the output that the network should give there.</summary>
internal readonly struct Lesson(SparseInput[] inputs, double output)
{
    public readonly SparseInput[] Inputs = inputs;
    public readonly double Output = output;

    public void Deconstruct(out SparseInput[] inputs, out double output) =>
        (inputs, output) = (Inputs, Output);
}

/// <summary>What one block of paths has taught.</summary>
internal sealed class Lessons
{
    /// <summary>The states of paths that the guide takes by itself.</summary>
    public readonly List<Lesson> OnPaths = [];

    /// <summary>Those on the ways to fail, and beside the paths.</summary>
    public readonly List<Lesson> Elsewhere = [];

    /// <summary>The sums of the squared residuals in those two.</summary>
    public readonly double[] Squares = new double[2];

    public int Paths;

    /// <summary>The mean time that each of those paths stands for, summed.</summary>
    public double Duration;

    /// <summary>The edges that were valued.</summary>
    public long Work;
}
