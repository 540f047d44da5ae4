using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>An expression with its names resolved and its constants folded, ready to evaluate in a state.</summary>
/// <remarks>
/// Whole numbers are doubles too, which hold them exactly and cannot wrap round; true and false are 1 and 0. A state is the
/// values of its variables, by slot.
/// </remarks>
internal abstract class BoundNode
{
    private readonly BoundNode[] children;

    protected BoundNode(bool isBool, params ReadOnlySpan<BoundNode> operands)
    {
        children = operands.ToArray();
        IsBool = isBool;
        foreach (BoundNode operand in operands)
        {
            Size += operand.Size;
            Depth = Math.Max(Depth, operand.Depth + 1);
            LastSlot = Math.Max(LastSlot, operand.LastSlot);
            Uncertain ??= operand.Uncertain;
        }
    }

    public readonly bool IsBool;

    /// <summary>The most nodes that an evaluation visits. Formulas share nodes, so it can far exceed the file's size.</summary>
    public readonly long Size = 1;

    public readonly int Depth = 1;

    /// <summary>The highest slot that it reads, or -1 if it is the same in every state.</summary>
    public int LastSlot { get; protected init; } = -1;

    /// <summary>A constant with a range that it depends on, if there is one.</summary>
    public string? Uncertain { get; protected init; }

    public abstract double Value(int[] state);

    public virtual bool Holds(int[] state) => Value(state) != 0;

    /// <summary>The value in a state as a formula in the constants that have ranges.</summary>
    public Expression Formula(int[] state) => Uncertain is null ? new Number(Value(state)) : UncertainFormula(state);

    /// <summary>Adds the slots that it reads.</summary>
    public void CollectSlots(HashSet<int> slots)
    {
        if (children.Length == 0 && LastSlot >= 0)
            slots.Add(LastSlot);
        foreach (BoundNode child in children)
            child.CollectSlots(slots);
    }

    protected virtual Expression UncertainFormula(int[] state) => throw new InvalidOperationException();
}

internal sealed class Literal(double value, bool isBool = false) : BoundNode(isBool)
{
    public double Number => value;

    public override double Value(int[] state) => value;
}

internal sealed class UncertainConstant : BoundNode
{
    private readonly double value;

    public UncertainConstant(Parameter parameter)
        : base(isBool: false) => (Uncertain, value) = (parameter.Name, parameter.Value);

    public override double Value(int[] state) => value;

    protected override Expression UncertainFormula(int[] state) => new Symbol(Uncertain!);
}

internal sealed class IntegerVariable : BoundNode
{
    public IntegerVariable(int slot)
        : base(isBool: false) => LastSlot = slot;

    public override double Value(int[] state) => state[LastSlot];
}

internal abstract class Condition(params ReadOnlySpan<BoundNode> operands) : BoundNode(isBool: true, operands)
{
    public sealed override double Value(int[] state) => Holds(state) ? 1 : 0;

    public abstract override bool Holds(int[] state);
}

/// <summary>A variable lies between two limits. Most guards are made of these, and a boolean variable is one.</summary>
internal sealed class InRange : Condition
{
    public InRange(int slot, double low, double high) => (LastSlot, Low, High) = (slot, low, high);

    public readonly double Low;

    public readonly double High;

    public static InRange AtLeast(int slot, double low) => new(slot, low, double.PositiveInfinity);

    public static InRange AtMost(int slot, double high) => new(slot, double.NegativeInfinity, high);

    public override bool Holds(int[] state) => state[LastSlot] >= Low && state[LastSlot] <= High;
}

internal sealed class Negation(BoundNode operand) : Condition(operand)
{
    public override bool Holds(int[] state) => !operand.Holds(state);
}

/// <summary>All of the operands hold, or any of them does. They are tried in order, and no further than needed.</summary>
internal sealed class Junction(bool all, BoundNode[] operands) : Condition(operands)
{
    public bool NeedsAll => all;

    public BoundNode[] Operands => operands;

    public override bool Holds(int[] state)
    {
        foreach (BoundNode operand in operands)
        {
            if (operand.Holds(state) != all)
                return !all;
        }
        return all;
    }
}

internal sealed class Choice(BoundNode condition, BoundNode whenTrue, BoundNode whenFalse)
    : BoundNode(whenTrue.IsBool, condition, whenTrue, whenFalse)
{
    public override double Value(int[] state) => (condition.Holds(state) ? whenTrue : whenFalse).Value(state);

    protected override Expression UncertainFormula(int[] state) => (condition.Holds(state) ? whenTrue : whenFalse).Formula(state);
}
