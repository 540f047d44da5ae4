using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Structures;

/// <summary>
/// A structure, or a part of one: a constant, an input, or a gate over any number of other nodes. Gates may share a node, so
/// walk a structure through its <see cref="StructureGraph"/>, which meets each node once and does not recurse.
/// </summary>
internal sealed class Node
{
    private Node(Interval range) => Range = range;

    /// <summary>Holds every value that it can take. In a model's own structure only a constant's is known.</summary>
    public Interval Range { get; }

    /// <summary>The component that it stands for in a model's structure, or the unit in a plant's. Otherwise −1.</summary>
    public int Input { get; private init; } = -1;

    /// <summary>Null for a constant or an input.</summary>
    public Gate? Gate { get; private init; }

    public Node[] Operands { get; private init; } = [];

    public bool IsConstant => Range.IsPoint;

    /// <summary>Whether an input that does better can never make it do worse.</summary>
    public bool IsMonotone { get; private init; } = true;

    /// <summary>Whether it only adds inputs and multiplies by constants, so that its mean follows from theirs.</summary>
    public bool IsLinear { get; private init; } = true;

    public static Node Constant(double value) => new(Interval.Point(value));

    public static Node OfInput(int input) => OfInput(input, Interval.Unknown);

    public static Node OfInput(int input, Interval range) => range.IsPoint ? Constant(range.Low) : new(range) { Input = input };

    /// <summary>A gate as it was written.</summary>
    public static Node Of(Gate gate, params Node[] operands) => Of(gate, operands, Interval.Unknown);

    public static Node Of(Gate gate, Node[] operands, Interval range) => range.IsPoint ? Constant(range.Low) : new(range)
    {
        Gate = gate,
        Operands = operands,
        IsMonotone = gate.IsMonotone(operands) && Array.TrueForAll(operands, operand => operand.IsMonotone),
        IsLinear = gate.IsLinear(operands) && Array.TrueForAll(operands, operand => operand.IsLinear),
    };
}
