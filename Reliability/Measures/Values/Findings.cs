using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.Values;

/// <summary>Two complementary probabilities, each summed on its own so that the smaller keeps its digits.</summary>
internal readonly struct UpDown(double up, double down)
{
    public readonly double Up = up;
    public readonly double Down = down;

    public void Deconstruct(out double up, out double down) =>
        (up, down) = (Up, Down);
}

/// <summary>Expected sums over the mission.</summary>
internal readonly struct Totals(double upTime, double downTime, double failures, double deficiency)
{
    public readonly double UpTime = upTime;
    public readonly double DownTime = downTime;
    public readonly double Failures = failures;
    public readonly double Deficiency = deficiency;

    /// <summary>For each component, the share of the downtime that would go if it were perfect. Null if not found.</summary>
    public double[]? Shares { get; init; }
}

/// <summary>A number and how far it may be from the truth. An estimate has its confidence interval too.</summary>
internal readonly struct Figure(double value, double error, ConfidenceInterval? interval = null)
{
    public readonly double Value = value;
    public readonly double Error = error;
    public readonly ConfidenceInterval? Interval = interval;
}

/// <summary>Everything that a solve found. Only the parts behind the measures that it gives are set.</summary>
internal sealed record Findings
{
    public double StateCount { get; init; }

    /// <summary>The chains of the components that depend on each other, if they were built.</summary>
    public IReadOnlyList<ComponentGroup> Groups { get; init; } = [];

    public History? History { get; init; }

    /// <summary>Reliability and unreliability at a time.</summary>
    public Func<double, UpDown>? Survival { get; init; }

    public Totals Totals { get; init; }

    /// <summary>For each component, the share of the total deficiency that would go if it were perfect.</summary>
    public Figure[]? DeficiencyShares { get; init; }

    /// <summary>For each crew, the means of its members at work, of the jobs beyond them and of a job's wait.</summary>
    public (Figure Busy, Figure Waiting, Figure MeanWait)[]? Crews { get; init; }

    /// <summary>For each of the model's spares, the means of the copies that lack one and of an order's wait.</summary>
    public (Figure Waiting, Figure MeanWait)[]? Spares { get; init; }

    public MinimalCutSets? CutSets { get; init; }

    public IRewards? Rewards { get; init; }

    /// <summary>What each reward structure earns for each unit of time in the long run.</summary>
    public Bounded[]? LongRunRewards { get; init; }

    /// <summary>The first-failure chain, if one has been built, until the measures of all time have had it.</summary>
    public Absorption? Absorption { get; init; }

    public FailureFindings Failures { get; init; } = new();

    public Bounded? Mttf { get; init; }

    /// <summary>Each state's long-run probability.</summary>
    public (IReadOnlyList<string> Names, double[] Values) SteadyStates { get; init; }

    public UpDown SteadyState { get; init; }

    public double B10Life { get; init; }

    /// <summary>Null unless the B10 life lies past the horizon.</summary>
    public double? ErrorOfLateLife { get; init; }

    public ISampledEstimates? Samples { get; init; }

    /// <summary>Set by importance sampling.</summary>
    public GuideFindings? Guide { get; init; }
}
