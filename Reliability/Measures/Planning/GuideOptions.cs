using MssPinn.Engine;

namespace MssPinn.Reliability.Measures.Planning;

/// <summary>What guides importance sampling. All but the first are there to measure it against, and to test its checks.</summary>
internal enum Guidance
{
    Trained,

    /// <summary>The network as it starts, which leaves the first guess as it is.</summary>
    Untrained,

    /// <summary>Balanced failure biasing, with no network.</summary>
    BalancedBiasing,

    /// <summary>Untrained, and told of the least likely way to fail alone.</summary>
    Crippled,
}

/// <summary>How to train the guide of importance sampling.</summary>
/// <param name="guidance">What guides.</param>
/// <param name="training">The backend, the precision and how the tasks' gradients are combined.</param>
/// <param name="iterations">The most Adam steps. Null leaves it to the policy.</param>
internal sealed class GuideOptions(Guidance guidance, TrainingOptions training, int? iterations)
{
    public readonly Guidance Guidance = guidance;
    public readonly TrainingOptions Training = training;
    public readonly int? Iterations = iterations;
}
