using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.Missions;

/// <summary>
/// One step of what happens at an instant in semi-Markov chains: the fixed delays that end together, or else the events. Given
/// the states, the former are moves with probabilities as the latter are, so a system is judged before and after either in the
/// same way.
/// </summary>
/// <param name="eventEpoch">Its moves.</param>
/// <param name="time">Its instant.</param>
/// <param name="isEvents">Whether it is the events' step.</param>
/// <param name="before">Each chain's distribution just before it.</param>
internal sealed class Jump(EventEpoch eventEpoch, double time, bool isEvents, double[][] before)
{
    public readonly EventEpoch EventEpoch = eventEpoch;
    public readonly double Time = time;
    public readonly bool IsEvents = isEvents;
    public readonly double[][] Before = before;

    /// <summary>Every step in a mission, in order.</summary>
    /// <param name="chains">Independent chains.</param>
    /// <param name="trajectories">One for each, whose first outputs are its states' probabilities.</param>
    /// <param name="outputs">The most outputs that one of them has.</param>
    /// <param name="horizon">The mission's end.</param>
    public static IEnumerable<Jump> All(
        IReadOnlyList<Chain> chains, IReadOnlyList<Trajectory> trajectories, int outputs, double horizon)
    {
        List<Part> parts =
        [
            .. trajectories
                .SelectMany((own, chain) => own.Impulses.Select(one => new Part(one.Time, one.Round, chain, one, null)))
                .Concat(EventEpoch.Of(chains, horizon)
                    .SelectMany(o => o.Times, (o, time) => new Part(time, Impulse.EventRound, 0, default, o)))
                .OrderBy(part => part.Time),
        ];
        for (int first = 0, next = 0; first < parts.Count; first = next)
        {
            double time = parts[first].Time;
            while (next < parts.Count && !TimeMesh.Precedes(time, parts[next].Time))
                next++;
            double[][] states = [.. chains.Select((chain, c) => StatesAt(trajectories[c], time, outputs)[..chain.StateCount])];
            foreach (IGrouping<int, Part> round in parts[first..next].OrderBy(part => part.Round).GroupBy(part => part.Round))
            {
                bool isOfEvents = round.Key == Impulse.EventRound;
                foreach (EventEpoch epoch in isOfEvents ? round.Select(part => part.Events!) : [Moves(round, states)])
                {
                    yield return new Jump(epoch, time, round.Key == Impulse.EventRound, states);
                    states = [.. states.Zip(epoch.Moves, After)];
                }
            }
        }

        EventEpoch Moves(IEnumerable<Part> round, double[][] states)
        {
            var moves = new RateMatrix?[chains.Count];
            foreach (IGrouping<int, Impulse> own in round.GroupBy(part => part.Chain, part => part.Impulse))
            {
                var matrix = new RateMatrixBuilder();
                foreach (Impulse impulse in own.Where(impulse => impulse.Mass > 0))
                {
                    Delay delay = chains[own.Key].Delays[impulse.Delay];
                    foreach ((int to, double share) in delay.Branches)
                        matrix.Add(delay.From, to, share * impulse.Mass / Math.Max(impulse.Mass, states[own.Key][delay.From]));
                }
                moves[own.Key] = matrix.Build(chains[own.Key].StateCount);
            }
            return new EventEpoch([], moves);
        }
    }

    private static double[] StatesAt(Trajectory trajectory, double time, int outputs)
    {
        var values = new double[outputs];
        trajectory.Evaluate(time, values);
        return values;
    }

    private static double[] After(double[] before, RateMatrix? moves)
    {
        double[] after = [.. before];
        if (moves is not null)
            new ChainEvent(null, [], moves).Apply(after);
        return after;
    }

    private readonly struct Part(double time, int round, int chain, Impulse impulse, EventEpoch? events)
    {
        public readonly double Time = time;
        public readonly int Round = round;
        public readonly int Chain = chain;
        public readonly Impulse Impulse = impulse;
        public readonly EventEpoch? Events = events;
    }
}
