using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;

namespace MssPinn.Reliability.Measures.Context;

/// <summary>What the measures of one solve are asked for, and what they have to work with.</summary>
internal sealed class SolveContext
{
    public required Model Model { get; init; }

    public required double Horizon { get; init; }

    public required MethodTraits Method { get; init; }

    public required SamplingOptions Sampling { get; init; }

    public required MeasureSelection Measures { get; init; }

    public required Policy Policy { get; init; }

    public required IChainSolver Solver { get; init; }

    public required SolveLog Log { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether saved networks answer for the chains, and have a joint chain where modules would serve too.</summary>
    public bool ReplaysJointChain;

    /// <summary>Whether they have modules, where the higher limits of a named measure might allow a joint chain.</summary>
    public bool ReplaysModules;

    /// <summary>See <see cref="LongRun.Of"/>.</summary>
    public readonly Dictionary<Chain, SteadyState> SteadyStates = [];

    /// <summary>Announces a step, which is also a chance to cancel.</summary>
    public void Report(string stage, double fraction = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new SolveProgress(stage, fraction));
    }

    /// <summary>Solves a chain of the whole system, whose outputs are reported as they are.</summary>
    public Trajectory Solve(ChainRole role, Chain chain, Readout readout) =>
        Solver.SolveIndependent([new ChainRequest(new ChainKey(role), chain, readout, Copies: 1)])[0];
}
