namespace MssPinn.Reliability.Models.Trees;

internal enum ElementKind
{
    Event,

    /// <summary>Fails once so many of its children have: and, or, and k of n.</summary>
    Vote,
    PriorityAnd,
    PriorityOr,
    Spare,

    /// <summary>Forbids a step after which its children would have failed out of order.</summary>
    Sequence,

    /// <summary>Forbids a step after which two of its children would have failed.</summary>
    Mutex,

    /// <summary>Fails some events once its one child, the trigger, has failed. With no child, it does so at time zero.</summary>
    Dependency,
}

/// <summary>A basic event or a gate of a dynamic fault tree, with the parameters' values in place.</summary>
internal sealed record TreeElement(string Name, ElementKind Kind)
{
    /// <summary>Their places among the tree's elements.</summary>
    public int[] Children { get; init; } = [];

    /// <summary>The events that a dependency fails, in order.</summary>
    public int[] Dependents { get; init; } = [];

    /// <summary>How many of a vote's children must fail.</summary>
    public int Threshold { get; init; }

    /// <summary>Whether a priority gate takes failures in one step to be out of order.</summary>
    public bool IsExclusive { get; init; }

    /// <summary>That an event has failed at time zero, or that a dependency acts. Null where nothing is drawn.</summary>
    public double? Probability { get; init; }

    /// <summary>The rate at which an active event leaves each of its phases.</summary>
    public double Rate { get; init; }

    public int Phases { get; init; } = 1;

    /// <summary>What multiplies the rate while the event is dormant.</summary>
    public double Dormancy { get; init; } = 1;

    public double RepairRate { get; init; }

    /// <summary>Whether it is dormant until a spare gate that is itself active claims it, or something above it.</summary>
    public bool IsStandby { get; init; }

    public bool IsRestriction => Kind is ElementKind.Sequence or ElementKind.Mutex;

    public bool HasOutput => !IsRestriction && Kind != ElementKind.Dependency;
}
