using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The distribution of a plant's performance, from the units' state probabilities.</summary>
internal sealed class PlantLevels
{
    private readonly UgfProgram program;
    private readonly SpareMemory spare;
    private readonly double[] shortfalls;
    private readonly int[] possible;

    private PlantLevels(Plant plant, UgfProgram program)
    {
        this.program = program;
        spare = new SpareMemory(program.MemorySize);
        var ones = new double[plant.SlotCount];
        Array.Fill(ones, 1);
        double[] memory = spare.Take();
        ReadOnlySpan<double> reached = program.Evaluate(ones, memory);
        var levels = new List<int>();
        for (int level = 0; level < reached.Length; level++)
        {
            if (reached[level] > 0)
                levels.Add(level);
        }
        spare.Return(memory);
        possible = [.. levels];
        double cancelled = Math.Max(0, -plant.Structure.Range.Low);
        Levels = Array.ConvertAll(possible, level => PerformanceLevels.Tidy(program.Levels[level], cancelled));
        shortfalls = plant.DemandMix?.Shortfalls(Levels) ?? Array.ConvertAll(Levels, plant.Demand.Shortfall);
    }

    /// <summary>Those that some combination of states gives, in increasing order.</summary>
    public readonly double[] Levels;

    public double Work => program.Work;

    /// <returns>Null if the structure has too many levels.</returns>
    public static PlantLevels? TryCompile(Plant plant, double maxWork, CancellationToken cancellation) =>
        UgfProgram.TryCompile(plant, LevelWindow.All, tracesWorth: false, maxWork, cancellation) is { } program
            ? new(plant, program)
            : null;

    public double[] Probabilities(double[] slots)
    {
        double[] memory = spare.Take(), result = new double[possible.Length];
        ReadOnlySpan<double> p = program.Evaluate(slots, memory);
        for (int i = 0; i < result.Length; i++)
            result[i] = p[possible[i]];
        spare.Return(memory);
        return result;
    }

    /// <summary>Works in the caller's memory, and allocates nothing under its own demand.</summary>
    public (double Performance, double Deficiency) Output(
        ReadOnlySpan<double> slots, Span<double> memory, DemandMix? demand = null)
    {
        double[] missing = demand?.Shortfalls(Levels) ?? shortfalls;
        ReadOnlySpan<double> p = program.Evaluate(slots, memory);
        (double performance, double deficiency) = (0, 0);
        for (int i = 0; i < possible.Length; i++)
        {
            performance += p[possible[i]] * Levels[i];
            deficiency += p[possible[i]] * missing[i];
        }
        return (performance, deficiency);
    }

    /// <param name="slots">The state probabilities.</param>
    /// <param name="demand">In place of the plant's own.</param>
    public (double Performance, double Deficiency) Output(double[] slots, DemandMix? demand = null)
    {
        double[] memory = spare.Take();
        var result = Output(slots, memory, demand);
        spare.Return(memory);
        return result;
    }
}
