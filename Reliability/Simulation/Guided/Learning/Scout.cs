using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Ways;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>
/// Walks the guide's own model, in which every edge has a constant rate, and works out what the network should have said. The
/// residual at a state is the logarithm of its worth by the Kolmogorov equation, less the network's.
/// </summary>
/// <remarks>
/// A state's target also takes in the residuals further along its path, as in TD(λ). What is learned beside a failure then
/// reaches the ordinary states in a few rounds, and not one jump in each.
/// </remarks>
internal sealed class Scout(Atlas atlas)
{
    private const double Lambda = 0.8, MostCorrection = 3;

    // The share of a path's states that have a neighbour looked at too, which the guide may be wrong to avoid.
    private const double ShareWithDetour = 0.15;

    private const int StepsFromWay = 4, LeastLongestPath = 200, PathStepsPerWayStep = 12, WorkOfStep = 16;
    private const int MostScares = 4, MostStepsToRecover = 24;

    private readonly Probe probe = atlas.Probe;
    private readonly List<(Site Site, double Own, double Ahead)> path = [];
    private readonly List<Edge> scratch = [];
    private readonly int longestPath = LeastLongestPath + (PathStepsPerWayStep * atlas.Encoding.Ways[0].Steps.Length);

    public readonly SeededRandom Random = new(0);

    public Atlas Atlas => atlas;

    /// <summary>Follows the guide from a state, or from the start, until the system fails.</summary>
    public void WalkFrom(int[]? values, Lessons lessons)
    {
        if (values is null)
            atlas.Follow(Usual(out Fan starts), starts, 0, Edge.Start, Random);
        else
            probe.Load(values);
        lessons.Duration += Walk(longestPath, lessons, isOwnPath: true);
        lessons.Paths++;
    }

    /// <summary>
    /// Makes some of a way's steps from a state, and follows the guide a little from there. At times the system first comes near
    /// to failing and recovers, which leaves whatever is slow to recover, such as an empty shelf of spares.
    /// </summary>
    public void WalkFromWay(int[] values, Lessons lessons)
    {
        probe.Load(values);
        for (int scares = atlas.Guide.MarkRate > 0 ? Random.Next(2) * (1 + Random.Next(MostScares)) : 0; scares > 0; scares--)
        {
            GoPartWay();
            Recover();
        }
        if (Random.Next(4) > 0)
            GoPartWay();
        Walk(StepsFromWay, lessons, isOwnPath: false);
    }

    /// <summary>Makes some of the steps of a way. The likelier ways are picked more often, but all have their turn.</summary>
    public void GoPartWay()
    {
        Way[] ways = atlas.Encoding.Ways;
        Way way = ways[Random.Next(2) == 0 ? Random.Next(ways.Length) : (int)Math.Pow(ways.Length + 1, Random.NextDouble()) - 1];
        double share = Random.NextDouble();
        int spared = Random.Next(way.Steps.Length - 1) + 1;

        // To start again would undo whatever has happened.
        for (int i = probe.Levels().IsEmpty ? 0 : 1; i < way.Steps.Length; i++)
        {
            if (i != spared && Random.NextDouble() < share)
                WayFinder.TryFollow(probe, way.Steps[i], scratch);
        }
    }

    /// <summary>Lets the true rates run for about as long as there is between two marks.</summary>
    private void Recover()
    {
        for (int step = 0; step < MostStepsToRecover; step++)
        {
            Site site = atlas.Here();
            Edge[] edges = atlas.EdgesOf(site);
            double point = (site.Rate + atlas.Guide.MarkRate) * Random.NextDouble();
            int index = Array.FindIndex(edges, edge => (point -= edge.Rate) < 0);
            if (index < 0)
                return;
            probe.Script.Draw(Random, 0);
            probe.Follow(edges[index]);
        }
    }

    private Site Usual(out Fan starts)
    {
        starts = atlas.Starts(out Site usual);
        return usual;
    }

    /// <returns>The sum of the mean stays.</returns>
    private double Walk(int steps, Lessons lessons, bool isOwnPath)
    {
        path.Clear();
        double duration = 0;
        for (Site site = atlas.Here(); !site.Outlook.IsFailed && path.Count < steps; site = atlas.Here())
        {
            probe.Mission.Cancellation.ThrowIfCancellationRequested();
            double ahead = LogWorthAhead(site, lessons);
            path.Add((site, atlas.LogWorth(site), ahead));
            Fan fan = site.Fan!;
            if (!(fan.Flow > 0) || ahead <= site.Outlook.LogPayoff)
                break;
            duration += 1 / (site.Rate + atlas.Guide.Discount + atlas.MarkRate(site));
            if (isOwnPath && Random.NextDouble() < ShareWithDetour)
                Detour(site, lessons);
            int edge = 0;
            double point = fan.Flow * Random.NextDouble();
            while (edge < fan.Worths.Length - 1 && (point -= site.Edges![edge].Rate * fan.Worths[edge]) >= 0)
                edge++;
            if (!(site.Edges![edge].Rate > 0))
                break;
            atlas.Follow(site, fan, edge, site.Edges[edge], Random);
        }

        double correction = 0;
        for (int i = path.Count - 1; i >= 0; i--)
        {
            (Site site, double own, double ahead) = path[i];
            double target = ahead + Math.Clamp(Lambda * correction, -MostCorrection, MostCorrection);
            Teach(site, target, ahead - own, lessons, isOwnPath);
            correction = target - own;
        }
        return duration;
    }

    private void Detour(Site site, Lessons lessons)
    {
        Edge edge = site.Edges![Random.Next(site.Edges.Length)];
        if (!(edge.Rate > 0))
            return;
        int[] values = [.. probe.Space.Values];
        probe.Script.Draw(Random, Script.Evenness[Random.Next(Script.Evenness.Length)]);
        probe.Follow(edge);
        if (atlas.Here() is { Outlook.IsFailed: false } beside && LogWorthAhead(beside, lessons) is var ahead)
            Teach(beside, ahead, ahead - atlas.LogWorth(beside), lessons, isOwnPath: false);
        probe.Load(values);
    }

    // A state from which the system cannot fail is worth nothing, and it is enough to teach that it is worth very little.
    private double LogWorthAhead(Site site, Lessons lessons)
    {
        const double FarBelowUsual = 12;
        double log = Math.Log(atlas.WorthAhead(site));
        lessons.Work += site.Edges!.Length + WorkOfStep;
        double least = Math.Min(atlas.Encoding.LogUsualGuess, Math.Log(atlas.Guide.Ordinary)) - FarBelowUsual;
        return Math.Max(log, double.IsFinite(site.Outlook.LogPayoff) ? site.Outlook.LogPayoff : least);
    }

    private void Teach(Site site, double target, double residual, Lessons lessons, bool isOwnPath)
    {
        double output = (Math.Min(target, atlas.Encoding.LogMostPayoff) - site.Outlook.LogGuess) / Encoding.OutputScale;
        (isOwnPath ? lessons.OnPaths : lessons.Elsewhere).Add(new(site.Inputs, output));
        lessons.Squares[isOwnPath ? 0 : 1] += residual * residual;
    }
}
