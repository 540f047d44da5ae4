using MssPinn.Engine;

namespace MssPinn.Reliability.Chains.Runs;

/// <summary>How a method is to solve one chain: the part of the user's options that concerns it.</summary>
internal sealed record MethodOptions
{
    public const double DefaultTolerance = 1e-8;

    /// <summary>This chain's share of the user's tolerance. If null, a method takes the default or runs its budget.</summary>
    public double? Tolerance { get; init; }

    public int? Iterations { get; init; }

    public int Seed { get; init; } = 1;

    public int? Threads { get; init; }

    public Backend Backend { get; init; } = Backend.Simd;

    public Precision Precision { get; init; } = Precision.Single;

    public ICheckpointStore? Checkpoints { get; init; }
}
