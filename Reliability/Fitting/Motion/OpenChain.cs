using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>A transition with a rate.</summary>
internal sealed class Edge(int from, int to, Rate rate)
{
    public readonly int From = from;
    public readonly int To = to;
    public readonly Rate Rate = rate;

    public void Deconstruct(out int from, out int to, out Rate rate) =>
        (from, to, rate) = (From, To, Rate);
}

/// <summary>A state, and the formula for the probability of going to it or starting in it.</summary>
internal sealed class Share(int to, Expression probability)
{
    public readonly int To = to;
    public readonly Expression Probability = probability;
}

/// <summary>One occurrence of an event.</summary>
/// <param name="Time">When it happens.</param>
/// <param name="Moves">For each state, where the event may take it.</param>
internal sealed record Occurrence(double Time, Share[][] Moves);

/// <summary>A model's chain in which only the estimated parameters and the covariates are still symbols.</summary>
internal sealed record OpenChain
{
    /// <param name="model">It has one chain.</param>
    /// <param name="open">The names that stay symbols.</param>
    /// <param name="earliest">The first time after zero in the records.</param>
    /// <param name="end">The last.</param>
    public OpenChain(Model model, ICollection<string> open, double earliest, double end)
    {
        Component component = model.Components[0];
        Dictionary<string, double> known = model.ParameterValues().Where(pair => !open.Contains(pair.Key)).ToDictionary();
        (StateNames, InitialAge, Earliest, End) = (component.StateNames, component.InitialAge, earliest, end);
        Up = model.Chains[0].States.Any(state => state.IsUp is null)
            ? null
            : [.. model.Chains[0].States.Select(s => s.IsUp == true)];
        Initial = component.WrittenInitial.Count > 0
            ? Shares(component.WrittenInitial)
            : [.. component.Initial.Select((p, state) => new Share(state, new Number(p))).Where(IsPossible)];

        OpenDelay[] delays =
            [.. component.WrittenDelays.Select(written => OpenDelay.Of(written, Close, Shares(written.Branches)))];
        Delays = Array.FindAll(delays, delay => !delay.IsMemoryless);
        Branchings =
            [Initial, .. component.WrittenTransitions.Select(t => Shares(t.Branches)), .. delays.Select(d => d.Branches)];
        IEnumerable<Edge> edges = component.Terms.SelectMany(term =>
        {
            var entries = new MatrixEntries([term.Weights], StateCount);
            return Enumerable.Range(0, entries.Count).Select(k => entries[k]).Select(e => new Edge(e.From, e.To, term.Rate with
            {
                Pieces = [.. term.Rate.Pieces.Select(piece => piece with { Formula = Times(e.Value, Close(piece.Formula)) })],
            }));
        });
        Edges =
        [
            .. edges.Concat(delays.Where(delay => delay.IsMemoryless).SelectMany(delay => delay.AsEdges()))
                .Where(edge => edge.From != edge.To && edge.Rate.Pieces.Any(piece => piece.Formula is not Number { Value: 0 })),
        ];
        Cuts = [0, .. Edges.SelectMany(e => e.Rate.Pieces, (_, p) => p.Until).Where(t => t < end).Distinct().Order(), end];

        Moves = [.. component.WrittenEvents.Select(MovesByState)];

        // The sort is stable, so events at one instant happen in the model's order. One at the very end may be on record.
        Events =
        [
            .. component.Events.Zip(Moves, (e, moves) => e.TimesBefore(end + (4 * TimeMesh.Resolution(end)))
                .Select(time => new Occurrence(time, moves))).SelectMany(all => all).OrderBy(occurrence => occurrence.Time),
        ];
        Announced = new bool[StateCount];

        Expression Close(Expression formula) => model.Expand(formula, open).Bind(known);

        Share[][] MovesByState(WrittenEvent written)
        {
            var moves = written.Moves.ToLookup(move => move.From, move => new Share(move.To, Close(move.Formula)));
            return [.. Enumerable.Range(0, StateCount).Select(state => moves[state].Where(IsPossible).ToArray())];
        }

        Share[] Shares(IEnumerable<Branch> branches) =>
            [.. branches.Select(branch => new Share(branch.State, Close(branch.Formula))).Where(IsPossible)];
    }

    public readonly IReadOnlyList<string> StateNames;

    public int StateCount => StateNames.Count;

    /// <summary>Null if the model does not say when it is up.</summary>
    public readonly bool[]? Up;

    public readonly Share[] Initial;

    public readonly double InitialAge;

    public Edge[] Edges { get; private init; }

    /// <summary>An exponential delay is not among them, since it is a rate.</summary>
    public OpenDelay[] Delays { get; private init; }

    /// <summary>Every list of probabilities that must sum to 1.</summary>
    public readonly Share[][] Branchings;

    /// <summary>For each event and state, where the event may take it.</summary>
    public Share[][][] Moves { get; private init; }

    /// <summary>In order of time.</summary>
    public Occurrence[] Events { get; private init; }

    public readonly double Earliest;

    public readonly double End;

    /// <summary>Zero, the times at which a rate changes its formula, and the end.</summary>
    public readonly double[] Cuts;

    /// <summary>
    /// States that can be left again, and whose every entry is on record. Between two rows no unit has entered one, so a
    /// distribution has one more place, which takes the paths that would.
    /// </summary>
    public bool[] Announced { get; init; }

    /// <summary>The length of a distribution.</summary>
    public int Size => StateCount + (Array.IndexOf(Announced, true) >= 0 ? 1 : 0);

    /// <summary>Whether the probability of a change depends only on the time that has passed.</summary>
    public bool IsHomogeneous => Events.Length == 0 && Array.TrueForAll(Edges, edge => edge.Rate.IsConstant);

    /// <summary>Every change of state that a rate, a delay or an event can make.</summary>
    public IEnumerable<(int From, int To)> Changes => Edges.Select(edge => (edge.From, edge.To))
        .Concat(Delays.SelectMany(delay => delay.Branches, (delay, branch) => (delay.From, branch.To)))
        .Concat(Moves.SelectMany(moves => moves.SelectMany((shares, from) => shares.Select(share => (From: from, share.To)))))
        .Where(change => change.From != change.To);

    public bool IsAbsorbing(int state) => !Changes.Any(change => change.From == state);

    /// <summary>Where a change into a state goes in a distribution.</summary>
    public int PlaceOf(int state) => Announced[state] ? StateCount : state;

    /// <summary>The states that can follow some, themselves included, without an entry that would be on record.</summary>
    public bool[] Reach(bool[] start)
    {
        bool[] reached = [.. start];
        ILookup<int, int> next = Changes.Where(change => !Announced[change.To]).ToLookup(c => c.From, c => c.To);
        var pending = new Stack<int>(Enumerable.Range(0, StateCount).Where(state => start[state]));
        while (pending.Count > 0)
        {
            foreach (int state in next[pending.Pop()].Where(state => !reached[state]))
            {
                reached[state] = true;
                pending.Push(state);
            }
        }
        return reached;
    }

    /// <summary>The chain in which nothing leaves any state but these.</summary>
    public OpenChain Within(bool[] live)
    {
        Dictionary<Share[][], Share[][]> moves =
            Moves.ToDictionary(all => all, all => all.Select((shares, state) => live[state] ? shares : []).ToArray());
        return this with
        {
            Edges = Array.FindAll(Edges, edge => live[edge.From]),
            Delays = Array.FindAll(Delays, delay => live[delay.From]),
            Moves = [.. moves.Values],
            Events =
                [.. Events.Select(e => e with { Moves = moves[e.Moves] }).Where(e => e.Moves.Any(shares => shares.Length > 0))],
        };
    }

    /// <summary>The index of the first event at or after a time.</summary>
    public int FirstEventFrom(double time)
    {
        var search = new Bisection(Events.Length);
        while (search.IsOpen)
            search.Narrow(TimeMesh.Precedes(Events[search.Middle].Time, time));
        return search.Passed;
    }

    public ReadOnlySpan<Occurrence> EventsAt(double time)
    {
        int first = FirstEventFrom(time), end = first;
        while (end < Events.Length && !TimeMesh.Precedes(time, Events[end].Time))
            end++;
        return Events.AsSpan(first..end);
    }

    /// <summary>The events from one time until just before another.</summary>
    /// <param name="from">The first time.</param>
    /// <param name="to">The second.</param>
    /// <param name="afterEvents">Whether those at the first time have already happened.</param>
    public ReadOnlySpan<Occurrence> EventsBetween(double from, double to, bool afterEvents)
    {
        int first = FirstEventFrom(from) + (afterEvents ? EventsAt(from).Length : 0);
        return Events.AsSpan(first, Math.Max(0, FirstEventFrom(to) - first));
    }

    /// <summary>Whether an event at a time can take a unit from one of some states to another among some others.</summary>
    public bool MovesAt(double time, bool[] from, bool[] into)
    {
        foreach (Occurrence occurrence in EventsAt(time))
        {
            if (occurrence.Moves.Where((shares, state) => from[state] && shares.Any(s => s.To != state && into[s.To])).Any())
                return true;
        }
        return false;
    }

    private static bool IsPossible(Share share) => share.Probability is not Number { Value: 0 };

    private static Expression Times(double weight, Expression formula) =>
        weight == 1 ? formula : Expression.Apply(Operator.Multiply, new Number(weight), formula);
}
