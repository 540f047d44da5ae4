namespace MssPinn.Reliability.Models.Structures;

/// <summary>
/// The gates of a fault tree. A tree says when things have failed and a structure how well they work, so here each event, and
/// each gate, is a node that is 0 while the event holds and 1 while it does not.
/// </summary>
internal static class FaultGates
{
    public static Node Constant(bool holds) => Node.Constant(holds ? 0 : 1);

    public static Node And(params Node[] events) => Node.Of(Gate.Max, events);

    public static Node Or(params Node[] events) => Node.Of(Gate.Min, events);

    public static Node Not(Node e) => Logic.Not(e);

    public static Node AtLeast(int count, Node[] events) => count == 1 ? Or(events)
        : count == events.Length ? And(events)
        : Node.Of(new Comparison(events.Length - count + 1), Node.Of(Gate.Sum, events));

    /// <summary>Holds while an odd number of the events do.</summary>
    public static Node Xor(params Node[] events) =>
        events.Aggregate((a, b) => Node.Of(new Comparison(1, 1, IsInside: false), Node.Of(Gate.Sum, a, b)));
}
