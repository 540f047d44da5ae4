using System.Runtime.InteropServices;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>How a stay ended.</summary>
/// <param name="duration">How long it lasted.</param>
/// <param name="winner">The edge that came first, or −1 if none came before the limit or a fixed delay's end.</param>
/// <param name="logWeight">The logarithm of its true density over the tilted one.</param>
/// <param name="isTilted">False if no edge that is worth anything had a hazard to tilt.</param>
internal readonly struct Stay(double duration, int winner, double logWeight, bool isTilted)
{
    public readonly double Duration = duration;
    public readonly int Winner = winner;
    public readonly double LogWeight = logWeight;
    public readonly bool IsTilted = isTilted;
}

/// <summary>
/// The race among all of a state's edges, with each hazard multiplied by a factor that stands still for the stay. The weight is
/// worked out from those same factors and the true cumulative hazards, so it is exact whatever the factors are.
/// </summary>
/// <remarks>
/// The factors go with the successors' worths, and are scaled so that the state is left about as soon as it truly would be. To
/// hurry it would give weights of infinite variance. A fixed delay or an event cannot be tilted, but sets the pace of the rest.
/// </remarks>
internal sealed class TiltedRace(Probe probe, SeededRandom random)
{
    // Where hazards change, the factors are set again after so many mean stays.
    private const double StaysPerCell = 1.5;

    private const double MostHazardAhead = 4, NearestDeadline = 1.0 / 64, Resolution = 1e-11;
    private const int MostHalvings = 200;

    private List<DelayAge> spare = [];
    private Lane[] lanes = [];
    private Edge[] edges = [];
    private double now;

    /// <summary>The ages of the delays, in the order of their parts.</summary>
    public List<DelayAge> Ages { get; private set; } = [];

    /// <summary>The fixed delays that end with the last stay.</summary>
    public readonly List<int> Due = [];

    /// <summary>
    /// Gives each delay of a new state its age. One that was not running starts from zero, or from its initial age.
    /// </summary>
    public void Enter(Edge[] entered, bool isStart = false)
    {
        edges = entered;
        if (lanes.Length < edges.Length)
            lanes = new Lane[2 * edges.Length];
        if (probe.Space.Laws.Count == 0)
            return;
        spare.Clear();
        int old = 0;
        foreach (ref readonly Edge edge in edges.AsSpan())
        {
            if (!edge.Move.IsDelay)
                continue;
            while (old < Ages.Count && Ages[old].Part < edge.Part)
                old++;
            double age = isStart ? probe.Space.InitialAge(edge.Part) : 0;
            for (int k = old; k < Ages.Count && Ages[k].Part == edge.Part; k++)
                age = Ages[k].Move == edge.Move.Id ? Ages[k].Age : age;
            spare.Add(new(edge.Part, edge.Move.Id, age));
        }
        (Ages, spare) = (spare, Ages);
    }

    /// <summary>Forgets the age of a delay that has ended.</summary>
    public void Finish(in Edge edge)
    {
        for (int k = edge.Move.IsDelay ? Ages.Count - 1 : -1; k >= 0; k--)
        {
            if (Ages[k].Part == edge.Part && Ages[k].Move == edge.Move.Id)
                Ages.RemoveAt(k);
        }
    }

    /// <summary>Forgets those of the parts that have begun a new stay.</summary>
    public void Restart() => Ages.RemoveAll(age => probe.Space.Restarted.Contains(age.Part));

    /// <param name="site">The state that was entered.</param>
    /// <param name="worths">Those of its edges, or null to leave the hazards as they are.</param>
    /// <param name="haste">What the tilted rates add up to beyond the true ones.</param>
    /// <param name="time">When the stay begins.</param>
    /// <param name="limit">The longest that it may last.</param>
    public Stay Run(Site site, double[]? worths, double haste, double time, double limit)
    {
        now = time;
        Due.Clear();
        double cell = worths is not null && site.IsTimed ? Math.Min(limit, StaysPerCell / (site.Rate + haste)) : limit;
        double end = site.IsTimed ? LookAhead(cell) : cell, total = 0, flow = 0;
        bool isTilted = false;
        for (int i = 0; i < edges.Length && worths is not null; i++)
        {
            double rate = edges[i].IsTimed ? lanes[i].Rate : edges[i].Rate;
            total += rate;
            flow += rate * worths[i];
            isTilted |= !edges[i].IsTimed || lanes[i].InCell > 0;
        }
        double mean = flow / (total + haste), steady = 0, tilted = 0;
        for (int i = 0; i < edges.Length; i++)
        {
            lanes[i].Tilt = worths is null ? 1 : Atlas.Tilt(worths[i], mean);
            steady += edges[i].IsTimed ? 0 : edges[i].Rate;
            tilted += edges[i].IsTimed ? 0 : edges[i].Rate * lanes[i].Tilt;
        }

        double duration = Math.Min(end, -Math.Log(random.NextDouble()) / tilted);
        int winner = duration < end ? PickSteady(tilted) : -1;
        double logWeight = site.IsTimed ? RunTimed(cell, worths is not null, ref duration, ref winner) : 0;
        logWeight += ((tilted - steady) * duration) - (winner < 0 ? 0 : Math.Log(lanes[winner].Tilt));
        return new(duration, winner, logWeight, isTilted);
    }

    /// <summary>Finds the mean hazard of each timed edge over a cell.</summary>
    /// <returns>The cell, or the time to the first end of a fixed delay if that is less.</returns>
    private double LookAhead(double cell)
    {
        double end = cell;
        for (int i = 0, delay = 0; i < edges.Length; i++)
        {
            ref readonly Edge edge = ref edges[i];
            ref Lane lane = ref lanes[i];
            if (!edge.IsTimed)
                continue;
            lane = new() { Left = double.PositiveInfinity, Age = edge.Move.IsDelay ? Ages[delay++].Age : 0 };
            LawCurve? curve = edge.Move.IsDelay ? probe.CurveOf(edge.Move.Delay) : null;
            if (edge.Part == Edge.OfEvents)
            {
                lane.Rate = 1 / Math.Max(TimeToEvents(edge.Move.Id), NearestDeadline * cell);
            }
            else if (curve is { Law.IsFixed: true } && edge.Move.Weight > 0)
            {
                lane.Left = Math.Max(0, curve.Law.Onset - lane.Age) / edge.Move.Weight;
                lane.Rate = 1 / Math.Max(lane.Left, NearestDeadline * cell);
                end = Math.Min(end, lane.Left);
            }
            else if (edge.Move.Weight > 0)
            {
                lane.Before = curve?.HazardUntil(lane.Age) ?? 0;
                lane.InCell = HazardOver(i, cell);
                lane.Rate = Math.Min(lane.InCell, MostHazardAhead) / cell;
            }
        }
        return end;
    }

    private double TimeToEvents(int epoch)
    {
        double[] times = probe.Mission.Epochs[epoch].Times;
        int found = Array.BinarySearch(times, now), next = found >= 0 ? found + 1 : ~found;
        return next < times.Length ? times[next] - now : double.PositiveInfinity;
    }

    private int PickSteady(double total)
    {
        double point = total * random.NextDouble();
        int picked = -1;
        for (int i = 0; i < edges.Length && point >= 0; i++)
        {
            if (edges[i].IsTimed)
                continue;
            picked = i;
            point -= edges[i].Rate * lanes[i].Tilt;
        }
        return picked;
    }

    /// <summary>Lets the timed edges join the race, and ages the delays.</summary>
    /// <returns>Their part of the logarithm of the weight.</returns>
    private double RunTimed(double cell, bool isTilted, ref double duration, ref int winner)
    {
        double spent = 0, logWeight = 0;
        for (int i = 0; i < edges.Length; i++)
        {
            if (!edges[i].IsTimed || !(lanes[i].InCell > 0))
                continue;
            double needed = -Math.Log(random.NextDouble()) / lanes[i].Tilt;
            if (needed < lanes[i].InCell && HazardOver(i, duration) is var reached && needed < reached)
            {
                duration = TimeOfHazard(i, needed, duration, reached);
                winner = i;
                spent = needed;
            }
        }
        Span<DelayAge> ages = CollectionsMarshal.AsSpan(Ages);
        for (int i = 0, delay = 0; i < edges.Length; i++)
        {
            if (!edges[i].IsTimed)
                continue;
            ref Lane lane = ref lanes[i];
            if (isTilted && lane.InCell > 0)
                logWeight += (lane.Tilt - 1) * (i == winner ? spent : duration == cell ? lane.InCell : HazardOver(i, duration));
            if (winner < 0 && (lane.Left <= duration || !TimeMesh.Precedes(now + duration, now + lane.Left)))
                Due.Add(i);
            if (edges[i].Move.IsDelay)
                ages[delay] = ages[delay++] with { Age = lane.Age + (edges[i].Move.Weight * duration) };
        }
        return logWeight;
    }

    private double HazardOver(int edge, double span)
    {
        (_, double weight, int term, int law) = edges[edge].Move;
        if (law < 0)
            return weight * probe.HazardOf(term).Integral(now, span);
        double hazard = probe.CurveOf(law).HazardUntil(lanes[edge].Age + (weight * span)) - lanes[edge].Before;
        return double.IsNaN(hazard) ? double.PositiveInfinity : Math.Max(0, hazard);
    }

    // False position, with the Illinois rule and with halving where the hazard is infinite.
    private double TimeOfHazard(int edge, double needed, double high, double reached)
    {
        double low = 0, below = -needed, above = reached - needed;
        for (int step = 0, side = 0; step < MostHalvings && high - low > Resolution * high; step++)
        {
            double time = low + ((high - low) * below / (below - above));
            time = time > low && time < high && step % 8 != 7 ? time : (low + high) / 2;
            double excess = HazardOver(edge, time) - needed;
            if (Math.Abs(excess) <= Resolution * needed)
                return time;
            if (excess < 0)
                (low, below, above) = (time, excess, side < 0 ? above / 2 : above);
            else
                (high, above, below) = (time, excess, side > 0 ? below / 2 : below);
            side = Math.Sign(excess);
        }
        return low;
    }

    private struct Lane
    {
        /// <summary>The mean hazard over the cell, and what multiplies the true one.</summary>
        public double Rate, Tilt;

        /// <summary>A delay's age, and the time until a fixed one ends.</summary>
        public double Age, Left;

        /// <summary>The cumulative hazard before the stay, and over the cell.</summary>
        public double Before, InCell;
    }
}
