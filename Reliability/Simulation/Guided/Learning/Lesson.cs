using MssPinn.Engine.Backends.Simd;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>A state's inputs, and the output that the network should give there.</summary>
internal readonly record struct Lesson(SparseInput[] Inputs, double Output);

/// <summary>What one block of paths has taught.</summary>
internal sealed class Lessons
{
    /// <summary>The states of paths that the guide takes by itself.</summary>
    public List<Lesson> OnPaths { get; } = [];

    /// <summary>Those on the ways to fail, and beside the paths.</summary>
    public List<Lesson> Elsewhere { get; } = [];

    /// <summary>The sums of the squared residuals in those two.</summary>
    public double[] Squares { get; } = new double[2];

    public int Paths { get; set; }

    /// <summary>The mean time that each of those paths stands for, summed.</summary>
    public double Duration { get; set; }

    /// <summary>The edges that were valued.</summary>
    public long Work { get; set; }
}
