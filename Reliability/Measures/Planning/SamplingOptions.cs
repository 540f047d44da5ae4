namespace MssPinn.Reliability.Measures.Planning;

/// <summary>How to simulate: the part of the user's options that concerns Monte Carlo.</summary>
/// <param name="samples">The number of histories, or with a relative error, the most. Null leaves it to the policy.</param>
/// <param name="seed">With its number, it settles each history.</param>
/// <param name="threads">The most threads to use.</param>
/// <param name="times">The times at which to count, besides the horizon.</param>
/// <param name="hasTolerance">Whether the user gave a tolerance, which a simulation cannot honour.</param>
internal sealed class SamplingOptions(int? samples, int seed, int threads, IReadOnlyCollection<double> times, bool hasTolerance)
{
    public const double DefaultRelativeError = 0.01;

    public readonly int? Samples = samples;
    public readonly int Seed = seed;
    public readonly int Threads = threads;
    public readonly IReadOnlyCollection<double> Times = times;
    public readonly bool HasTolerance = hasTolerance;

    /// <summary>The share of each target that its interval may reach. Null to draw a set number of histories.</summary>
    public double? RelativeError { get; init; }

    /// <summary>Whether the user gave that.</summary>
    public bool IsRelativeErrorChosen { get; init; }

    /// <summary>What the long run aims at, since it has no set number of histories.</summary>
    public double LongRunError { get; init; } = DefaultRelativeError;

    /// <summary>The measures that the relative error is for. Empty without it.</summary>
    public IReadOnlyCollection<Measure> Targets { get; init; } = [];

    /// <summary>The results within those measures that were named one by one.</summary>
    public IReadOnlyCollection<string> Keys { get; init; } = [];

    /// <summary>Whether an exact route has been looked for in vain, so that none is to be tried for any measure.</summary>
    public bool IsLastResort { get; init; }

    /// <summary>For importance sampling.</summary>
    public GuideOptions Guide { get; init; } = new(Guidance.Trained, new(), null);
}
