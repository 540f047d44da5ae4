using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Sampling;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>A sample of the states in which plain histories spend their time. Episodes begin in such states.</summary>
internal sealed class OrdinaryStates
{
    private const int MostHistories = 64, LeastHistories = 4, Looks = 8, MostJumps = 200_000;

    /// <summary>The share of the time for which marks come.</summary>
    private const double MarkedShare = 0.9;

    private readonly List<(int[] Values, Site Site)> states = [];
    private double[] importances = [];

    public OrdinaryStates(Atlas atlas)
    {
        Mission mission = atlas.Probe.Mission;
        var plain = new PlainHistory(mission);
        int histories = 0;
        for (; histories < MostHistories && (histories < LeastHistories || plain.Jumps < MostJumps); histories++)
        {
            plain.Start(histories, mission.Highest);
            for (int look = 0; look < Looks; look++)
            {
                plain.RunUntil(mission.Horizon * (look + ((histories + 0.5) / MostHistories)) / Looks);
                int[] values = plain.Walker.Space.Values;
                atlas.Probe.Load(values);
                bool isRepeat = states.Count > 0 && states[^1].Values.AsSpan().SequenceEqual(values);
                if (atlas.Here() is { Outlook.IsFailed: false } site)
                    states.Add((isRepeat ? states[^1].Values : [.. values], site));
            }
        }
        JumpsPerHistory = plain.Jumps / (double)histories;
        if (states.Count > 0)
            return;
        atlas.Probe.Load(mission.Features.Usual);
        states.Add((mission.Features.Usual, atlas.Here()));
    }

    public readonly double JumpsPerHistory;

    /// <summary>The mean of the rate of marks times the worth, which is the guide's own rate of failure.</summary>
    public double MeanImportance => importances[^1] / importances.Length;

    /// <summary>Gives the atlas's guide the level below which states count as ordinary, and weighs the states by it.</summary>
    public Guide Weigh(Atlas atlas)
    {
        double[] worths =
            [.. states.Select(state => Math.Exp(Math.Max(atlas.LogWorth(state.Site), state.Site.Outlook.LogPayoff)))];
        double ordinary = atlas.Guide.IsBalanced ? Math.Sqrt(worths.Min()) * 1e-9
            : Bisection.Bracket(level => Marked(worths, level) < MarkedShare, 0, double.MaxValue).Failing;
        Guide guide = atlas.Guide with { Ordinary = ordinary };
        double sum = 0;
        importances = [.. states.Zip(worths, (state, worth) => sum += state.Site.IsInRace ? 0 : guide.MarkRateAt(worth) * worth)];
        return guide;
    }

    /// <summary>A state, as often as episodes begin in it.</summary>
    public int[] PickImportant(SeededRandom random)
    {
        int found = Array.BinarySearch(importances, importances[^1] * random.NextDouble());
        return states[Math.Min(states.Count - 1, found >= 0 ? found : ~found)].Values;
    }

    public int[] PickAny(SeededRandom random) => states[random.Next(states.Count)].Values;

    private static double Marked(double[] worths, double level)
    {
        double sum = 0;
        foreach (double worth in worths)
            sum += Guide.Marked(worth, level);
        return sum / worths.Length;
    }
}
