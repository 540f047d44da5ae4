using System.Numerics;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// The stationary distribution of a chain whose states all reach each other, up to a factor. Every long-run measure comes down
/// to this. Paths are cut at a state that they often return to, so a rare state's weight is what one short cycle spends there.
/// None of the three methods subtracts, so small values keep their digits: <see cref="CycleSweeps"/> where cycles are short,
/// elimination where its fill is modest, and <see cref="MultilevelAggregation"/> where neither holds.
/// </summary>
internal sealed class Balance
{
    /// <summary>No result has a larger relative error. Most have far less.</summary>
    public const double Accuracy = 2e-8;

    // Up to here elimination is quick even if it fills in completely.
    private const int SmallChain = 200;
    private const int MaxWalk = 100_000;
    private const long SweepBudget = 1_000_000_000, EliminationBudget = 30_000_000, PlannedEntries = 2_000_000;

    private readonly RateMatrix rates;
    private readonly LongRunEffort effort;
    private readonly int home;
    private readonly Lazy<double[]?> weights;
    private CycleSweeps? sweeps;
    private bool isBeyondBudget;

    /// <param name="rates">At least two states.</param>
    /// <param name="start">A state from which to look for a frequent one.</param>
    /// <param name="effort">The budget.</param>
    public Balance(RateMatrix rates, int start, LongRunEffort effort)
    {
        (this.rates, this.effort) = (rates, effort);
        home = FrequentState(rates, start);
        weights = new(() => Eliminate(1) ?? Aggregate() ?? (effort.Multiple > 1 ? Eliminate(effort.Multiple) : null));
    }

    /// <summary>Each state's probability over that of the frequent one, or null if the budget does not reach them.</summary>
    public double[]? Weights => weights.Value;

    /// <summary>The totals over <see cref="Weights"/> of earnings that are not negative, which may be had without them.</summary>
    public double[]? Sums(double[][] earnings)
    {
        var sums = new double[earnings.Length];
        for (int first = 0; first < sums.Length; first += 2)
        {
            int second = Math.Min(first + 1, sums.Length - 1);
            if (isBeyondBudget || Sums(earnings[first], earnings[second]) is not { } pair)
            {
                isBeyondBudget = true;
                return null;
            }
            (sums[first], sums[second]) = pair;
        }
        return sums;
    }

    // Any state gives the right answer. The one that a walk visits most gives it soonest, and without overflow.
    private static int FrequentState(RateMatrix rates, int start)
    {
        var random = new SeededRandom(0);
        var visits = new int[rates.StateCount];
        int state = start, best = start;
        for (long steps = Math.Max(Math.Min(MaxWalk, 100L * visits.Length), 4L * visits.Length); steps > 0; steps--)
        {
            if (++visits[state] > visits[best])
                best = state;
            state = rates.Target(state, random.NextDouble() * rates.RowSums[state]);
        }
        return best;
    }

    private (double, double)? Sums(double[] first, double[] second)
    {
        long affordable = effort.Multiple * SweepBudget / (rates.EntryCount + rates.StateCount);
        bool hasWeights = weights is { IsValueCreated: true, Value: not null };
        if (!hasWeights && rates.StateCount > SmallChain)
        {
            (sweeps ??= new CycleSweeps(rates, home)).Start(first, second);
            if (sweeps.Run(affordable, stopsIfSlow: true, effort.Cancellation) is { } early)
                return early;
        }
        return Weights is double[] all
            ? (RewardRates.Over(all, first), RewardRates.Over(all, second))
            : sweeps?.Run(affordable, stopsIfSlow: false, effort.Cancellation);
    }

    private double[]? Eliminate(int multiple)
    {
        if (rates.EntryCount > PlannedEntries)
            return null;
        var isHome = new bool[rates.StateCount];
        isHome[home] = true;
        RateMatrix away = rates.WithoutRows(isHome);
        var classes = new StrongComponents(away);
        if (Elimination.TryPlan(away, classes, multiple * EliminationBudget, effort.Cancellation) is not Elimination plan)
            return null;
        var factors = new SparseFactors(plan);
        factors.Factor(away, 0);

        // The factors flush what is tiny beside 1. This scale keeps the flows and times, in any unit, clear of that.
        const double Scale = 1e100;
        var times = new Complex[rates.StateCount];
        for (int k = rates.RowStarts[home]; k < rates.RowStarts[home + 1]; k++)
            times[rates.Columns[k]] = rates.Values[k] * Scale;
        factors.Solve(away, times);
        times[home] = Scale;
        return Array.ConvertAll(times, time => time.Real / Scale);
    }

    private double[]? Aggregate() =>
        MultilevelAggregation.Solve(rates, Accuracy, effort) is double[] all
            ? Array.ConvertAll(all, weight => weight / all[home])
            : null;
}
