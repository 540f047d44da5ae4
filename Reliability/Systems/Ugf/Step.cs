namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>A distribution of performance within a <see cref="UgfProgram"/>, and how it follows from earlier ones.</summary>
/// <param name="levels">Its levels.</param>
/// <param name="inputs">The steps that it reads.</param>
internal abstract class Step(LevelSet levels, params Step[] inputs)
{
    public LevelSet Levels => levels;

    public Step[] Inputs => inputs;

    /// <summary>Whether it depends on a copy whose influence is being traced.</summary>
    public bool IsTraced { get; init; } = Array.Exists(inputs, input => input.IsTraced);

    /// <summary>Where its probabilities lie in the program's memory.</summary>
    public int Offset;

    /// <summary>About how many vector operations it takes.</summary>
    public virtual double Work => levels.Count;

    /// <summary>The memory that it takes: its probabilities, and then anything that it works in.</summary>
    public virtual int Size => levels.Count;

    /// <summary>How many entries its tables hold.</summary>
    public virtual long TableSize => 0;

    public Span<double> In(Span<double> memory) => memory.Slice(Offset, levels.Count);

    /// <summary>Adds its probabilities to the cleared output.</summary>
    public abstract void Forward(Span<double> memory, Span<double> output);

    /// <summary>Given the worth of each of its levels, adds to the worth of each level of its traced inputs.</summary>
    public abstract void Backward(Span<double> memory, Span<double> worths);
}

/// <summary>A constant performance.</summary>
internal sealed class ConstantStep(double performance) : Step(new LevelSet([performance]))
{
    public override void Forward(Span<double> memory, Span<double> output) => output[0] = 1;

    public override void Backward(Span<double> memory, Span<double> worths)
    {
    }
}

/// <summary>
/// The state probabilities of one copy of a unit, which the caller supplies. Its "levels" are in the states' order.
/// </summary>
internal sealed class InputStep(Unit unit) : Step(new LevelSet(unit.Performance))
{
    public int FirstSlot => unit.FirstSlot;

    public override void Forward(Span<double> memory, Span<double> output)
    {
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
    }
}
