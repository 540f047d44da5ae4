using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>The measures that are weighted sums over a plant's levels of performance, and their derivatives.</summary>
internal sealed class LevelSums
{
    // A study evaluates the plant about a million times.
    private const double MaxWork = 2e5;

    private readonly UgfProgram program;
    private readonly MeasureWeights ofLevels;

    private LevelSums(Plant plant, UgfProgram program) =>
        (this.program, ofLevels) = (program, new MeasureWeights(program.Levels.ToArray(), plant.Demand));

    public int MemorySize => program.MemorySize + program.Levels.Count;

    /// <returns>Null if there are too many levels.</returns>
    public static LevelSums? TryCompile(Plant plant, LevelWindow window, CancellationToken cancellation) =>
        UgfProgram.TryCompile(plant, window, tracesWorth: true, MaxWork, cancellation) is { } program
            ? new(plant, program)
            : null;

    public double Value(Measure measure, ReadOnlySpan<double> slots, Span<double> memory) =>
        Vectors.Dot(program.Evaluate(slots, memory), ofLevels[measure]);

    /// <summary>
    /// For each slot, the measure with one copy held in that state, less an amount that is the same for the unit.
    /// </summary>
    public void Worths(Measure measure, ReadOnlySpan<double> slots, Span<double> memory, Span<double> worths)
    {
        // The program traces numbers between 0 and 1. Measuring from the likelier end keeps the digits of rare levels.
        double[] weights = ofLevels[measure];
        double value = Value(measure, slots, memory), first = weights[0], last = weights[^1];
        (double origin, double span) = Math.Abs(value - first) < Math.Abs(value - last)
            ? (first, last - first)
            : (last, first - last);
        Span<double> shares = memory.Slice(program.MemorySize, weights.Length);
        for (int level = 0; level < shares.Length; level++)
            shares[level] = span == 0 ? 0 : (weights[level] - origin) / span;
        program.TraceMean(shares, memory, worths);
        Vectors.Scale(span, worths);
    }
}
