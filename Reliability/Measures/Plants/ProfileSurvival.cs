using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Ugf;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>
/// Reliability under a profile. The chain of the first failure has the states that meet the lowest demand. A transition into one
/// leads to failure while the demand is above it, and an event fails what the demand has overtaken.
/// </summary>
internal sealed class ProfileSurvival
{
    private readonly Chain chain;
    private readonly int[] levelOf;

    // From each time on, the number of levels of performance that are down. The first time is zero.
    private readonly List<(double Time, int DownLevels)> changes = [];

    private ProfileSurvival(Plant plant, Chain chain, double[] performance, double horizon)
    {
        this.chain = chain;
        levelOf = [];
        var levels = new LevelSet(performance.Length == 0 ? [] : PerformanceLevels.Merge(performance, out levelOf));
        DemandProfile profile = plant.Profile!;
        int[] downAt = Array.ConvertAll(profile.Distinct, demand => levels.CountBelow(demand.Threshold));
        Dictionary<int, double> atEvents = profile.StepsAtEvents(plant.Chains, horizon);
        for (int step = 0, last = profile.StepBefore(horizon); step <= last; step++)
        {
            if (downAt[profile.RankOf(step)] is int down && (step == 0 || down != changes[^1].DownLevels))
                changes.Add((atEvents.TryGetValue(step, out double time) ? time : profile.StartOf(step), down));
        }
    }

    private int Failed => levelOf.Length;

    /// <returns>Null if the chain is out of reach, and then the obstacle says why.</returns>
    public static Chain? TryBuild(SolveContext context, Plant plant, out string? obstacle)
    {
        int limit = context.Policy.ProfileStates;
        if (LumpedChain.TryBuildWithLevels(plant, context.Horizon, limit, context.Cancellation) is not var (joint, performance))
        {
            obstacle = plant.HasAges
                ? "a demand that changes cannot be built into a chain with delays"
                : Invariant($"under a demand that changes it needs one chain, and that has more than {limit:N0} states");
            obstacle += $"; {Policy.Estimates}";
            return null;
        }

        var survival = new ProfileSurvival(plant, joint, performance, context.Horizon);
        obstacle = context.Policy.WhyNotProfile(joint, survival.changes.Count + joint.Events.Sum(e => e.At.Count));
        return obstacle is null ? survival.Build() : null;
    }

    private Chain Build()
    {
        double[] initial = [.. chain.Initial];
        new ChainEvent(null, [], Overtaking(changes[0].DownLevels)).Apply(initial);
        return new Chain(initial, [.. chain.Terms.SelectMany(Switched)], [.. chain.Events, .. Judgements()]);
    }

    /// <summary>A term's transitions, with those that step down to each level in terms of their own.</summary>
    private IEnumerable<RateTerm> Switched(RateTerm term)
    {
        var lasting = new RateMatrixBuilder();
        var byLevel = new SortedDictionary<int, (RateMatrixBuilder Met, RateMatrixBuilder Missed)>();
        int mostDown = changes.Max(change => change.DownLevels);
        RateMatrix weights = term.Weights;
        for (int from = 0; from < Failed; from++)
        {
            for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
            {
                // A state that holds any probability is up, and so is every state above it.
                int to = weights.Columns[k];
                if (to == Failed || levelOf[to] >= Math.Min(levelOf[from], mostDown))
                {
                    lasting.Add(from, to, weights.Values[k]);
                    continue;
                }
                if (!byLevel.TryGetValue(levelOf[to], out var both))
                    byLevel[levelOf[to]] = both = (new(), new());
                both.Met.Add(from, to, weights.Values[k]);
                both.Missed.Add(from, Failed, weights.Values[k]);
            }
        }
        yield return term with { Weights = lasting.Build(chain.StateCount) };
        foreach ((int level, (RateMatrixBuilder met, RateMatrixBuilder missed)) in byLevel)
        {
            yield return new(While(term.Rate, down => level >= down), met.Build(chain.StateCount));
            yield return new(While(term.Rate, down => level < down), missed.Build(chain.StateCount));
        }
    }

    /// <summary>A rate while a condition on the number of down levels holds, and zero at other times.</summary>
    private Rate While(Rate rate, Func<int, bool> holds)
    {
        var pieces = new List<RatePiece>();
        for (int i = 0, own = 0; i < changes.Count; i++)
        {
            bool isOn = holds(changes[i].DownLevels), isLast = i == changes.Count - 1;
            if (!isLast && holds(changes[i + 1].DownLevels) == isOn)
                continue;
            double end = isLast ? double.PositiveInfinity : changes[i + 1].Time;
            for (; rate.Pieces[own].Until < end; own++)
            {
                if (isOn && rate.Pieces[own].Until > (pieces.Count > 0 ? pieces[^1].Until : 0))
                    pieces.Add(rate.Pieces[own]);
            }
            pieces.Add(new(end, isOn ? rate.Pieces[own].Formula : new Number(0)));
        }
        return rate with { Pieces = pieces };
    }

    /// <summary>Events that follow the model's own and every rise of the demand, and fail whatever is then down.</summary>
    private IEnumerable<ChainEvent> Judgements()
    {
        double[] starts = [.. changes.Select(change => change.Time)];
        IEnumerable<double> rises = starts.Where((_, i) => i > 0 && changes[i].DownLevels > changes[i - 1].DownLevels);
        return rises.Concat(chain.Events.SelectMany(e => e.At)).Distinct().Order()
            .GroupBy(time => changes[Array.BinarySearch(starts, time) is var found && found >= 0 ? found : ~found - 1].DownLevels)
            .Where(times => times.Key > 0).Select(times => new ChainEvent(null, [.. times], Overtaking(times.Key)));
    }

    private RateMatrix Overtaking(int downLevels)
    {
        var moves = new RateMatrixBuilder();
        for (int state = 0; state < Failed; state++)
        {
            if (levelOf[state] < downLevels)
                moves.Add(state, Failed, 1);
        }
        return moves.Build(chain.StateCount);
    }
}
