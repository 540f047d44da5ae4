using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Simulation;

/// <summary>Draws the random choices of one chain.</summary>
internal sealed class ChainSampler
{
    private readonly RateMatrix constant;
    private readonly (Hazard Hazard, RateMatrix Weights)[] varying;
    private readonly int[] starts;
    private readonly double[] startSums;

    public ChainSampler(Chain chain, double horizon)
    {
        constant = (chain with { Terms = [.. chain.Terms.Where(term => term.Rate.IsConstant)], Delays = [] }).ConstantRates();
        Delays = chain.IsSemiMarkov ? new DelaySampler(chain, new SemiMarkovKernel(chain)) : null;
        varying = [.. chain.Terms.Where(term => !term.Rate.IsConstant).Select(term => (new Hazard(term, horizon), term.Weights))];
        starts = [.. Enumerable.Range(0, chain.StateCount).Where(state => chain.Initial[state] > 0)];
        double sum = 0;
        startSums = Array.ConvertAll(starts, state => sum += chain.Initial[state]);
    }

    /// <summary>Null for a Markov chain.</summary>
    public DelaySampler? Delays { get; }

    /// <summary>The state after an event.</summary>
    public static int Move(RateMatrix moves, int state, SeededRandom random) =>
        moves.RowSums[state] > 0 && random.NextDouble() is var point && point < moves.RowSums[state]
            ? moves.Target(state, point)
            : state;

    public int Start(SeededRandom random)
    {
        int found = starts.Length == 1 ? 0 : Array.BinarySearch(startSums, random.NextDouble() * startSums[^1]);
        return starts[found < 0 ? ~found : found];
    }

    /// <summary>When a stay that has lasted to an age ends, and how: by the earliest of its rates and delays.</summary>
    public StayEnd Jump(int state, ExactTime now, double age, SeededRandom random)
    {
        StayEnd byRates = JumpByRates(state, now, random);
        return Delays?.Race(byRates, state, now, age, random) ?? byRates;
    }

    private StayEnd JumpByRates(int state, ExactTime now, SeededRandom random)
    {
        RateMatrix winner = constant;
        double exit = constant.RowSums[state];
        ExactTime end = exit > 0 ? now.Plus(-Math.Log(random.NextDouble()) / exit) : new(double.PositiveInfinity);
        foreach ((Hazard hazard, RateMatrix weights) in varying)
        {
            double weight = weights.RowSums[state];
            if (weight > 0 && ExactTime.Of(hazard.Next(now.Instant, weight, random)) is var arrival && arrival.IsBefore(end))
                (end, winner) = (arrival, weights);
        }
        return new(end, double.IsFinite(end.Time) ? winner.Target(state, random.NextDouble() * winner.RowSums[state]) : state);
    }
}
