using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// The performances of a part that need telling apart. All below the window have the same effect on the system, and so have
/// all from its upper end on. Keeping one level for each side is what makes up and down cheap in a large plant.
/// </summary>
internal readonly record struct LevelWindow(double Low, double High)
{
    public static LevelWindow All => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The window of a part to which something between two limits is added. The margin absorbs rounding.</summary>
    public LevelWindow Before(double least, double most, double margin) => new(Low - most - margin, High - least + margin);

    /// <summary>Sorts performances into levels.</summary>
    /// <param name="values">The performances, which are overwritten.</param>
    /// <param name="levelOf">The level of each.</param>
    public LevelSet Place(double[] values, out int[] levelOf)
    {
        double below = double.NegativeInfinity, above = double.PositiveInfinity;
        foreach (double value in values)
        {
            below = value < Low ? Math.Max(below, value) : below;
            above = value >= High ? Math.Min(above, value) : above;
        }
        for (int i = 0; i < values.Length; i++)
            values[i] = Math.Clamp(values[i], below, above);
        return new LevelSet(PerformanceLevels.Merge(values, out levelOf));
    }
}
