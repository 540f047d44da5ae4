using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Measures.Context;

/// <summary>A chain that the measures need solved.</summary>
/// <param name="Key">Which it is.</param>
/// <param name="Chain">The chain.</param>
/// <param name="Readout">What to keep of it.</param>
/// <param name="Copies">How many independent copies of it the system has.</param>
internal sealed record ChainRequest(ChainKey Key, Chain Chain, Readout Readout, long Copies);

/// <summary>Solves chains for the measures, which need not know by what method or to what tolerance.</summary>
internal interface IChainSolver
{
    /// <summary>Solves chains whose product is reported, so that their errors together meet the tolerance.</summary>
    Trajectory[] SolveIndependent(IReadOnlyList<ChainRequest> chains);

    /// <summary>
    /// Solves a chain for a measure of all time, by a method of that measure's choice and to nearly all digits. It is no part of
    /// the solution's bound, and is not saved with it.
    /// </summary>
    Trajectory SolveAside(SolveMethod by, Chain chain, double horizon, Readout? readout = null);
}
