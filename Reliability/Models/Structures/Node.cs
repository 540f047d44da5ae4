using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Structures;

/// <summary>
/// A structure, or a part of one: a constant, an input, or a gate over any number of other nodes. Gates may share a node, so
/// walk a structure through its <see cref="StructureGraph"/>, which meets each node once and does not recurse.
/// </summary>
internal sealed class Node
{
    /// <summary>In place of a state, for an input that is a performance.</summary>
    public const int Performance = -1;

    private Node(Interval range) => Range = range;

    /// <summary>Holds every value that it can take. In a model's own structure only a constant's is known.</summary>
    public readonly Interval Range;

    /// <summary>The component that it stands for in a model's structure, or the signal in a plant's. Otherwise −1.</summary>
    public int Input { get; private init; } = -1;

    /// <summary>In a model's structure, the state whose copies an input counts, or <see cref="Performance"/>.</summary>
    public int State { get; private init; } = Performance;

    /// <summary>Null for a constant or an input.</summary>
    public Gate? Gate { get; private init; }

    public Node[] Operands { get; private init; } = [];

    public bool IsConstant => Range.IsPoint;

    /// <summary>Whether it is known to be 0 or 1, whatever the inputs.</summary>
    public bool IsBinary { get; private init; }

    /// <summary>Whether it only adds inputs and multiplies by constants, so that its mean follows from theirs.</summary>
    public bool IsLinear { get; private init; } = true;

    public static Node Constant(double value) => new(Interval.Point(value)) { IsBinary = value is 0 or 1 };

    /// <summary>The summed performance of a component's copies.</summary>
    public static Node OfInput(int component) => OfCount(component, Performance);

    /// <summary>How many of a component's copies are in one of its states.</summary>
    public static Node OfCount(int component, int state) => new(Interval.Unknown) { Input = component, State = state };

    public static Node OfSignal(int signal, Interval range, bool isBinary) =>
        range.IsPoint ? Constant(range.Low) : new(range) { Input = signal, IsBinary = isBinary };

    /// <summary>A gate as it was written.</summary>
    public static Node Of(Gate gate, params Node[] operands) => Of(gate, operands, Interval.Unknown);

    public static Node Of(Gate gate, Node[] operands, Interval range) => range.IsPoint ? Constant(range.Low) : new(range)
    {
        Gate = gate,
        Operands = operands,
        IsBinary = gate.IsBinary(operands),
        IsLinear = gate.IsLinear(operands) && Array.TrueForAll(operands, operand => operand.IsLinear),
    };
}
