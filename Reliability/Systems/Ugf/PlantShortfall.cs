using System.Numerics.Tensors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>A plant's expected deficiency, and what each unit has to do with it.</summary>
internal sealed class PlantShortfall
{
    private readonly UgfProgram program;
    private readonly SpareMemory spare;
    private readonly DemandMix usual;
    private readonly double[] levels;

    private PlantShortfall(Plant plant, UgfProgram program)
    {
        this.program = program;
        spare = new(program.MemorySize);
        usual = plant.DemandMix ?? DemandMix.Of(plant.Demand);
        levels = program.Levels.ToArray();
    }

    public double Work => program.Work;

    /// <returns>Null if the structure has too many levels below the demand.</returns>
    public static PlantShortfall? TryCompile(Plant plant, double maxWork, CancellationToken cancellation)
    {
        LevelWindow window = LevelWindow.All with { High = plant.HighestDemand.Threshold };
        return UgfProgram.TryCompile(plant, window, tracesWorth: true, maxWork, cancellation) is { } program
            ? new(plant, program)
            : null;
    }

    /// <param name="slots">The state probabilities.</param>
    /// <param name="demand">In place of the plant's own.</param>
    /// <param name="risks">
    /// For each slot, the deficiency with one copy held in that state, less an amount that is the same for the whole unit.
    /// </param>
    public double Mean(double[] slots, DemandMix? demand, double[]? risks)
    {
        double[] shortfalls = (demand ?? usual).Shortfalls(levels), memory = spare.Take();
        double mean = Vectors.Dot(program.Evaluate(slots, memory), shortfalls), worst = shortfalls[0];
        if (risks is not null && worst > 0)
        {
            TensorPrimitives.Divide(shortfalls, worst, shortfalls);
            program.TraceMean(shortfalls, memory, risks);
            Vectors.Scale(worst, risks);
        }
        spare.Return(memory);
        return mean;
    }
}
