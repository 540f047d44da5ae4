namespace MssPinn.Reliability.Measures.Context;

/// <summary>How to simulate: the part of the user's options that concerns Monte Carlo.</summary>
/// <param name="Samples">The number of histories, or null for as many as a few seconds allow.</param>
/// <param name="Seed">With its number, it settles each history.</param>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Times">The times at which to count, besides the horizon.</param>
/// <param name="HasTolerance">Whether the user gave a tolerance, which a simulation cannot honour.</param>
internal sealed record SamplingOptions(int? Samples, int Seed, int Threads, IReadOnlyCollection<double> Times, bool HasTolerance);
