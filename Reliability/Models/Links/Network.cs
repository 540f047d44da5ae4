namespace MssPinn.Reliability.Models.Links;

/// <summary>A link between two nodes, by their numbers.</summary>
internal readonly struct Link(int from, int to, bool isOneWay)
{
    public readonly int From = from;
    public readonly int To = to;
    public readonly bool IsOneWay = isOneWay;

    public void Deconstruct(out int from, out int to, out bool isOneWay) =>
        (from, to, isOneWay) = (From, To, IsOneWay);
}

/// <summary>Nodes and the links between them, without their capacities. Several sources are one node, and so are sinks.</summary>
/// <remarks>Link l has the arcs 2l, along it, and 2l + 1, against it.</remarks>
internal sealed class Network
{
    public const int Source = 0, Sink = 1, Terminals = 2;

    /// <param name="nodeCount">With the source and the sink.</param>
    /// <param name="links">None leads from a node to itself.</param>
    public Network(int nodeCount, Link[] links)
    {
        Links = links;
        Heads = new int[2 * links.Length];
        var leaving = new List<int>[nodeCount];
        for (int node = 0; node < nodeCount; node++)
            leaving[node] = [];
        for (int link = 0; link < links.Length; link++)
        {
            Heads[2 * link] = links[link].To;
            Heads[(2 * link) + 1] = links[link].From;
            leaving[links[link].From].Add(2 * link);
            leaving[links[link].To].Add((2 * link) + 1);
        }
        ArcsFrom = Array.ConvertAll(leaving, arcs => arcs.ToArray());
    }

    public int NodeCount => ArcsFrom.Length;

    public readonly Link[] Links;

    /// <summary>The node that each arc leads to.</summary>
    public readonly int[] Heads;

    public readonly int[][] ArcsFrom;
}
