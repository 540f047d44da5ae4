using System.Runtime.InteropServices;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>Something that can happen next: a part's move, a set of events, or the start.</summary>
/// <param name="part">The part, <see cref="OfEvents"/> or <see cref="OfStart"/>.</param>
/// <param name="move">For events, its id is their place in <see cref="Mission.Epochs"/>.</param>
/// <param name="rate">The constant rate that stands for it in the guide's model, which has no time and no ages.</param>
internal readonly struct Edge(int part, Move move, double rate)
{
    public const int OfStart = -1, OfEvents = -2;

    public readonly int Part = part;
    public readonly Move Move = move;
    public readonly double Rate = rate;

    public static Edge Start => new(OfStart, new(0, 1), 1);

    /// <summary>Whether its true rate is not that constant.</summary>
    public bool IsTimed => Move.IsDelay || Move.Term != 0 || Part == OfEvents;

    public bool IsSameAs(in Edge other) => Part == other.Part && Move.Id == other.Move.Id;
}

/// <summary>One thread's state space, in which moves are tried and taken back.</summary>
internal sealed class Probe
{
    private readonly Walker walker;
    private readonly List<Move> moves = [];
    private readonly List<Level> levels = [];
    private readonly List<double> meanRates = [1];
    private readonly LawCurve?[] curves;
    private readonly double oldest;
    private double[]? rivals;

    public Probe(Mission mission)
    {
        Mission = mission;
        walker = mission.NewWalker();
        Space = walker.Space;
        curves = new LawCurve?[Space.Laws.Count];
        oldest = mission.Horizon + Enumerable.Range(0, Space.PartCount).Select(Space.InitialAge).DefaultIfEmpty().Max();
        Load(mission.Features.Usual);
    }

    public readonly Mission Mission;

    public readonly StateSpace Space;

    public readonly Script Script = new();

    /// <summary>The parts, and then the sets of events.</summary>
    public int SourceCount => Space.PartCount + Mission.Epochs.Length;

    public LawCurve CurveOf(int law) => curves[law] ??= new(Space.Laws[law], oldest, rivals?[law] ?? 0);

    /// <summary>Takes in the rate at which each law's clock is set back.</summary>
    public void SetRivals(double[] rates)
    {
        rivals = rates;
        Array.Clear(curves);
    }

    public Hazard HazardOf(int term) => walker.VaryingRate(term);

    /// <summary>Goes to a settled state, and commits it.</summary>
    public void Load(int[] values)
    {
        int[] present = Space.Values;
        for (int at = 0; (at += present.AsSpan(at).CommonPrefixLength(values.AsSpan(at))) < values.Length;)
            Space.Set(at, values[at]);
        Space.Commit();
    }

    /// <summary>Adds the edges that one source has in the present state.</summary>
    public void ListEdges(int source, List<Edge> edges)
    {
        if (source >= Space.PartCount)
        {
            int epoch = source - Space.PartCount;
            edges.Add(new(Edge.OfEvents, new(epoch, 1), Mission.Epochs[epoch].Times.Length / Mission.Horizon));
            return;
        }
        moves.Clear();
        Space.ListMoves(source, moves);
        foreach (ref readonly Move move in CollectionsMarshal.AsSpan(moves))
        {
            if (move.IsDelay || move.Weight > 0)
                edges.Add(new(source, move, move.Weight * (move.IsDelay ? CurveOf(move.Delay).MeanRate : MeanRate(move.Term))));
        }
    }

    public int SourceOf(in Edge edge) => edge.Part == Edge.OfEvents ? Space.PartCount + edge.Move.Id : edge.Part;

    /// <summary>Follows an edge to a settled state, with the answers that <see cref="Script"/> has been set to give.</summary>
    public void Follow(in Edge edge)
    {
        if (edge.Part == Edge.OfStart)
            Space.Start(Script);
        else if (edge.Part == Edge.OfEvents)
            Space.Apply(Mission.Epochs[edge.Move.Id].Epoch, Script);
        else
            Space.Take(edge.Part, edge.Move.Id, Script);
        Space.Settle(Script);
    }

    public void Follow(in Edge edge, int[]? ranks)
    {
        Script.Replay(ranks);
        Follow(edge);
    }

    /// <summary>The features of the present state. The next reading overwrites them.</summary>
    public ReadOnlySpan<Level> Levels()
    {
        Mission.Features.Read(Space.Values, levels);
        return CollectionsMarshal.AsSpan(levels);
    }

    /// <summary>What the changes from one on have added to the features. The next reading overwrites them.</summary>
    public ReadOnlySpan<Level> LevelsAdded(int firstChange = 0)
    {
        Mission.Features.ReadChanges(Space.Changes[firstChange..], Space.Values, levels);
        return CollectionsMarshal.AsSpan(levels);
    }

    private double MeanRate(int term)
    {
        while (meanRates.Count <= term)
            meanRates.Add(double.NaN);
        if (double.IsNaN(meanRates[term]))
            meanRates[term] = HazardOf(term).Integral(0, Mission.Horizon) / Mission.Horizon;
        return meanRates[term];
    }
}
