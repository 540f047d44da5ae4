using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// The part of a phase that one network solves, with its clock. Most phases are one segment. A logarithmic clock squeezes two
/// things into too few inputs, the turns of a periodic rate and the end of a state's draining, so a phase with those is cut.
/// </summary>
/// <param name="phase">The segment as a phase of its own. Only the first has events.</param>
/// <param name="clock">Its clock.</param>
internal sealed class Segment(Phase phase, NetworkClock clock)
{
    private const double Reach = 3;

    // A cell holds up to two thirds of a period.
    private const double CellsPerSegment = 3;

    // Past this, segments grow longer instead: training keeps to seconds, and the bound says what that costs.
    private const int MostPeriodicCuts = 64;

    // The clock's even part, for each cell of a rate that varies and for a state that drains.
    private const double SpanOfCell = 4, SpanOfDrain = 24;

    // A state drains while it falls faster than this power of time.
    private const double DrainingPower = 2;

    // Drains that end within this factor of time share a segment.
    private const double DrainRatio = 4;

    public readonly Phase Phase = phase;
    public readonly NetworkClock Clock = clock;

    /// <summary>A whole phase on the logarithmic clock alone.</summary>
    public static Segment Whole(Phase phase) => new(phase, NetworkClock.For(phase, Reach));

    public static List<Segment> Cut(Phase phase, double[] start)
    {
        NetworkClock whole = Whole(phase).Clock;
        double cell = (phase.End - phase.Start) / CellsIn(phase);
        List<double> drains = EndsOfDrains(whole, phase.Generator, start);
        var segments = new List<Segment>();
        double from = phase.Start;
        foreach (double to in drains.Concat(PeriodicCuts(phase)).Order().Append(phase.End))
        {
            if (!TimeMesh.Precedes(from, to) && to != phase.End)
                continue;
            double evenSpan = Math.Max(
                drains.Contains(to) ? SpanOfDrain : 0,
                phase.Generator.IsConstant ? 0 : SpanOfCell * Math.Min((to - from) / cell, CellsPerSegment));
            segments.Add(Part(phase, from, to, evenSpan));
            from = to;
        }
        return segments;
    }

    /// <summary>The cells that close in on a singularity or a kink do not count; those of a periodic rate do.</summary>
    public static double CellsIn(Phase phase)
    {
        double widest = 0;
        for (int i = 0; i < phase.CellEnds.Length; i++)
            widest = Math.Max(widest, phase.CellEnds[i] - (i == 0 ? phase.Start : phase.CellEnds[i - 1]));
        return Math.Round((phase.End - phase.Start) / widest);
    }

    private static Segment Part(Phase phase, double from, double to, double evenSpan)
    {
        double[] cellEnds = [.. phase.CellEnds.Where(end => end > from && end < to), to];
        if (from == phase.Start)
        {
            var first = new Phase(from, phase.Generator, phase.Events, cellEnds, phase.IsSingularAtStart);
            return new(first, Whole(first).Clock with { EvenSpan = evenSpan });
        }

        // No transient begins at a cut, so the logarithm carries on from the start of the phase.
        var clock = new NetworkClock(from, to, (to - from) / (from - phase.Start), Power: 1, Reach) { EvenSpan = evenSpan };
        return new(new Phase(from, phase.Generator, [], cellEnds, IsSingularAtStart: false), clock);
    }

    /// <summary>The first segment has the transient to follow as well, so it gets only one cell.</summary>
    private static IEnumerable<double> PeriodicCuts(Phase phase)
    {
        double cells = CellsIn(phase), second = double.Lerp(phase.Start, phase.End, 1 / cells);
        int count = cells <= CellsPerSegment ? 0 : (int)Math.Min(Math.Ceiling((cells - 1) / CellsPerSegment), MostPeriodicCuts);
        return Enumerable.Range(0, count).Select(i => double.Lerp(second, phase.End, (double)i / count));
    }

    /// <summary>The times at which a state that has fallen steeply settles at a level whose digits matter.</summary>
    private static List<double> EndsOfDrains(NetworkClock clock, Generator generator, double[] start)
    {
        (double[] inputs, Matrix magnitudes) = ScaleChoice.Magnitudes(clock, generator, start);
        double steep = Math.Exp(-DrainingPower * clock.Span / inputs.Length), gentle = Math.Sqrt(steep);
        bool[] drains = new bool[start.Length];
        var ends = new List<double>();
        for (int i = 1; i < inputs.Length - 1; i++)
        {
            bool settles = false;
            for (int state = 0; state < start.Length; state++)
            {
                double ratio = magnitudes[i, state] / magnitudes[i - 1, state];
                settles |= drains[state] && ratio > gentle && magnitudes[i, state] > ScaledTasks.LeastUnit;
                drains[state] = ratio < (drains[state] ? gentle : steep);
            }
            if (!settles)
                continue;
            double time = clock.TimeAt(inputs[i]).Time.Time;
            if (ends is [.., double last] && time - clock.Start < DrainRatio * (last - clock.Start))
                ends[^1] = time;
            else
                ends.Add(time);
        }
        return ends;
    }

    public void Deconstruct(out Phase phase, out NetworkClock clock) =>
        (phase, clock) = (Phase, Clock);
}
