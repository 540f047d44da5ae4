using MssPinn.Engine;
using MssPinn.Engine.Backends.Simd;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Ways;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>
/// How states are put to the network, and what it is worth to fail in one. The inputs are the features, the performance that
/// is lost, and the ways' own guess, if they are whole enough to give one. The network then corrects that guess.
/// </summary>
internal sealed class Encoding
{
    /// <summary>The network's output is a logarithm in units of this, so that weights of ordinary size span its range.</summary>
    public const double OutputScale = 4;

    private const int Width = 2 * NeighbourInference.WidthStep;

    // The two further inputs run from 0 in the usual state to about this at a failure.
    private const double InputSpan = 3;

    private readonly Mission mission;
    private readonly float[] scales;
    private readonly double reserve, usualOutage;

    /// <param name="mission">The mission.</param>
    /// <param name="ways">Those that the guide is told of.</param>
    /// <param name="recoveries">The features' rates.</param>
    /// <param name="guesses">Whether the ways give the first guess.</param>
    public Encoding(Mission mission, Way[] ways, Recoveries recoveries, bool guesses)
    {
        this.mission = mission;
        Ways = ways;
        Recoveries = recoveries;
        Guesses = guesses;
        Features features = mission.Features;
        Shape = new(features.Count + 2, [Width, Width], 1) { Activation = Activation.Softplus };
        scales = [.. Enumerable.Repeat(1f, features.Count)];
        foreach (Need need in ways.SelectMany(way => way.Needs))
            scales[need.Feature] = Math.Min(scales[need.Feature], (float)(InputSpan / need.Amount));
        double spare = features.UsualPerformance - mission.Lowest.Value;
        reserve = spare > 0 ? spare : Math.Max(Math.Abs(features.UsualPerformance), 1);
        usualOutage = ways.Sum(way => way.Likelihood * Outage(RecoveryOf(way))) / ways.Sum(way => way.Likelihood);
        LogMostPayoff = Math.Log(OutageFactor(0));
        LogUsualGuess = NewWaySum().Log;
    }

    public readonly Mlp Shape;

    public readonly Way[] Ways;

    public readonly Recoveries Recoveries;

    public readonly bool Guesses;

    public readonly double LogMostPayoff;

    public readonly double LogUsualGuess;

    public WaySum NewWaySum() => new(Ways, way => OutageFactor(RecoveryOf(way)), mission.Features.Count);

    /// <summary>What a state is worth if the path to failure ends there.</summary>
    /// <param name="performance">Its performance.</param>
    /// <param name="recovery">The summed rate at which its faults go.</param>
    public float LogPayoff(double performance, double recovery) =>
        mission.Threat(performance) is > 0 and var threat
            ? (float)Math.Log(threat * OutageFactor(recovery))
            : float.NegativeInfinity;

    public double RecoveryOf(ReadOnlySpan<Level> levels)
    {
        double rate = 0;
        foreach ((int feature, int amount) in levels)
            rate += mission.Features.IsFault(feature) ? amount * Recoveries.RateOf(feature) : 0;
        return rate;
    }

    /// <summary>Adds the inputs that differ between two states, or between one and the usual state.</summary>
    public void AddInputs(ReadOnlySpan<Level> levels, double lost, double guessGained, List<SparseInput> inputs)
    {
        foreach ((int feature, int amount) in levels)
            inputs.Add(new(feature, amount * scales[feature]));
        if (lost != 0)
            inputs.Add(new(scales.Length, (float)lost));
        if (guessGained != 0)
            inputs.Add(new(scales.Length + 1, (float)(InputSpan * guessGained / Math.Max(InputSpan, -LogUsualGuess))));
    }

    /// <summary>The input for a performance.</summary>
    public double Lost(double performance) =>
        InputSpan * Math.Clamp((mission.Features.UsualPerformance - performance) / reserve, -2, 2);

    private double RecoveryOf(Way way) => way.Needs.Sum(need => need.Amount * Recoveries.RateOf(need.Feature));

    private double Outage(double recovery) => 1 / (Math.Max(0, recovery) + (1 / mission.Horizon));

    // Where downtime is wanted too, half the effort goes by how long a failure lasts, so that a rare long one is not missed.
    private double OutageFactor(double recovery) => mission.FollowsOutages ? (1 + (Outage(recovery) / usualOutage)) / 2 : 1;
}
