using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// The moves of one chain, which all its copies on all threads share. A move at a rate has its target for an id. A delay has a
/// negative one, which may also say which branch it takes.
/// </summary>
internal sealed class ChainMoves
{
    private readonly (int Term, RateMatrix Weights)[] terms;
    private readonly int[][]? delays;
    private readonly double[][] branchShares;
    private readonly int[] onlyTargets;
    private readonly int firstLaw;

    /// <param name="chain">The chain.</param>
    /// <param name="varying">The space's terms after its first, to which this adds the chain's that vary.</param>
    /// <param name="firstLaw">The place of the chain's first delay among the space's.</param>
    public ChainMoves(Chain chain, List<RateTerm> varying, int firstLaw)
    {
        Terms = [.. chain.Terms];
        Delays = [.. chain.Delays];
        InitialAge = chain.InitialAge;
        this.firstLaw = firstLaw;
        Chain constant = chain with { Terms = [.. chain.Terms.Where(term => term.Rate.IsConstant)], Delays = [] };
        List<(int Term, RateMatrix Weights)> all = [(0, constant.ConstantRates())];
        foreach (RateTerm term in chain.Terms.Where(term => !term.Rate.IsConstant))
        {
            varying.Add(term);
            all.Add((varying.Count, term.Weights));
        }
        all.RemoveAll(term => term.Weights.EntryCount == 0);
        terms = all.ToArray();
        if (chain.IsSemiMarkov && new SemiMarkovKernel(chain) is var kernel)
            delays = [.. Enumerable.Range(0, chain.StateCount).Select(state => kernel.DelaysFrom(state).ToArray())];
        branchShares = [.. chain.Delays.Select(delay => Array.ConvertAll(delay.Branches, branch => branch.Share))];
        onlyTargets = Array.ConvertAll(Delays, delay => delay.Branches is [var only] ? only.To : -1);
        Starts = Branches.Of(chain.Initial);
    }

    public readonly double InitialAge;

    public readonly RateTerm[] Terms;

    public readonly Delay[] Delays;

    public readonly Branches Starts;

    /// <summary>The places among the chain's delays of those out of a state.</summary>
    public ReadOnlySpan<int> DelaysFrom(int state) => delays?[state];

    public void List(int state, List<Move> moves)
    {
        foreach ((int term, RateMatrix weights) in terms)
        {
            for (int k = weights.RowStarts[state], end = weights.RowStarts[state + 1]; k < end; k++)
                moves.Add(new Move(weights.Columns[k], weights.Values[k], term));
        }
        foreach (int delay in DelaysFrom(state))
            moves.Add(new Move(~delay, 1, Delay: firstLaw + delay));
    }

    /// <summary>A delay's move with its branch picked, unless it already is or has but one.</summary>
    public int Branch(int move, IChance chance) => ~move < branchShares.Length && branchShares[~move].Length > 1
        ? ~(~move + (branchShares.Length * (chance.Pick(branchShares[~move]) + 1)))
        : move;

    /// <summary>Which of the chain's delays a move is, and where it leads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Delay, int Target) EndOf(int move, IChance chance) =>
        ~move < onlyTargets.Length && onlyTargets[~move] is >= 0 and int target ? (~move, target) : EndOfBranch(move, chance);

    private (int Delay, int Target) EndOfBranch(int move, IChance chance)
    {
        (int picked, int delay) = Math.DivRem(~Branch(move, chance), branchShares.Length);
        return (delay, Delays[delay].Branches[picked - 1].To);
    }
}
