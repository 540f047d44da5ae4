using MssPinn.Reliability.Systems.Diagrams;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Whether a part falls short of a threshold, by a binary decision diagram.</summary>
/// <param name="levels">One below the threshold, and one that reaches it.</param>
/// <param name="diagram">It holds where the part falls short.</param>
/// <param name="events">Those of the diagram, in its order.</param>
/// <param name="inputs">The states of each event's unit.</param>
internal sealed class DiagramStep(LevelSet levels, Diagram diagram, BasicEvent[] events, Step[] inputs) : Step(levels, inputs)
{
    public override double Work => 3.0 * diagram.EdgeCount;

    public override int Size => Levels.Count + diagram.EdgeCount;

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> p = EdgesIn(memory);
        p[..(2 * diagram.FirstChoice)].Clear();
        for (int e = 0; e < events.Length; e++)
        {
            Span<double> states = Inputs[e].In(memory);
            for (int state = 0; state < states.Length; state++)
                p[EdgeOf(e, state)] += states[state];
        }
        diagram.Evaluate(p);
        output[0] = p[diagram.Root];
        output[1] = p[diagram.Root ^ 1];
    }

    // All copies of a unit are alike to the structure, so the first one's worth is that of any.
    public override void Backward(Span<double> memory, Span<double> worths)
    {
        Span<double> edges = EdgesIn(worths);
        edges[diagram.Root] = In(worths)[0];
        edges[diagram.Root ^ 1] = In(worths)[1];
        diagram.Trace(EdgesIn(memory), edges);
        for (int e = 0; e < events.Length; e++)
        {
            Span<double> states = events[e].Copy == 0 ? Inputs[e].In(worths) : [];
            for (int state = 0; state < states.Length; state++)
                states[state] += edges[EdgeOf(e, state)];
        }
    }

    private Span<double> EdgesIn(Span<double> memory) => memory.Slice(Offset + Levels.Count, diagram.EdgeCount);

    private int EdgeOf(int e, int state) => Diagram.EdgeOf(e) + (events[e].HoldsIn[state] ? 0 : 1);
}
