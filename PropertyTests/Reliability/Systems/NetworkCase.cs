using FsCheck;
using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine.Generators;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>A link, and a number from which a test chooses its capacity.</summary>
internal sealed record LinkCase(int From, int To, bool IsOneWay, int Kind);

/// <summary>Links among a few nodes, of which the first is the source and the second the sink.</summary>
internal sealed record NetworkCase(LinkCase[] Links)
{
    public int NodeCount => Math.Max(Network.Terminals, 1 + Links.Max(link => Math.Max(link.From, link.To)));

    public Network Network => new(NodeCount, [.. Links.Select(link => new Link(link.From, link.To, link.IsOneWay))]);

    public static Arbitrary<NetworkCase> Any(int mostNodes, int mostLinks, int kinds) => Arb.From(
        from nodes in Gen.Choose(3, mostNodes)
        from count in Gen.Choose(Math.Min(nodes, mostLinks), mostLinks)
        from links in (
            from start in Gen.Choose(0, nodes - 1)
            from step in Gen.Choose(1, nodes - 1)
            from isOneWay in Gen.Elements(false, false, true)
            from kind in Gen.Choose(0, kinds - 1)
            select new LinkCase(start, (start + step) % nodes, isOneWay, kind)).ArrayOf(count)
        select new NetworkCase(links),
        network => network.Shrink());

    /// <summary>The maximum flow, as the least of all cuts.</summary>
    public double LeastCut(double[] capacities)
    {
        double least = double.PositiveInfinity;
        int ways = 1 << (NodeCount - Network.Terminals);
        for (int way = 0; way < ways; way++)
        {
            int withSource = (way << Network.Terminals) | (1 << Network.Source);
            double cut = 0;
            for (int link = 0; link < Links.Length; link++)
            {
                int crossing = ((withSource >> Links[link].From) & 1) - ((withSource >> Links[link].To) & 1);
                cut += crossing > 0 || (crossing < 0 && !Links[link].IsOneWay) ? Math.Max(0, capacities[link]) : 0;
            }
            least = Math.Min(least, cut);
        }
        return least;
    }

    public override string ToString() =>
        string.Join("; ", Links.Select(link => $"{link.From}{(link.IsOneWay ? '>' : '-')}{link.To} of kind {link.Kind}"));

    private static IEnumerable<LinkCase> Simpler(LinkCase link) => Shrinks.Toward(0, link.Kind)
        .Select(kind => link with { Kind = kind }).Concat(link.IsOneWay ? [link with { IsOneWay = false }] : []);

    private IEnumerable<NetworkCase> Shrink() => Enumerable.Range(0, Links.Length > 1 ? Links.Length : 0)
        .Select(dropped => Links.Where((_, i) => i != dropped).ToArray())
        .Concat(Shrinks.Each(Links, Simpler))
        .Select(links => new NetworkCase(links));
}
