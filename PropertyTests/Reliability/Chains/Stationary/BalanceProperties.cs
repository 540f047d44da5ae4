using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;

namespace MssPinn.PropertyTests.Reliability.Chains.Stationary;

// The chains are small enough that Balance eliminates, which makes it the reference for the two iterations.
public class BalanceProperties
{
    private static readonly LongRunEffort Usual = new(1, default);

    [Fact]
    public void Sweeps_that_settle_agree_with_elimination()
    {
        int settled = 0;
        Laws.ForSeeds(300, seed =>
        {
            var random = new SeededRandom((long)seed);
            RateMatrix rates = Ring(random, 2 + random.Next(40), random.Next(10));
            double[] first = Sparse(), second = Sparse(), weights = new Balance(rates, 0, Usual).Weights!;
            int home = Array.IndexOf(weights, 1);

            var sweeps = new CycleSweeps(rates, home);
            sweeps.Start(first, second);
            if (sweeps.Run(2000, stopsIfSlow: false, default) is not var (x, y))
                return;
            settled++;
            Assert.Equal(RewardRates.Over(weights, first), x, 1e-10 * x);
            Assert.Equal(RewardRates.Over(weights, second), y, 1e-10 * y);

            double[] Sparse() => [.. rates.RowSums.Select(_ => random.Next(3) == 0 ? Math.Pow(10, -9 * random.NextDouble()) : 0)];
        });
        Assert.InRange(settled, 200, 300);
    }

    [Fact]
    public void Aggregation_gives_every_state_of_a_stiff_chain_its_digits() => Laws.ForSeeds(100, seed =>
    {
        var random = new SeededRandom((long)seed);
        RateMatrix rates = Ring(random, 2 + random.Next(190), random.Next(14));

        double[]? weights = MultilevelAggregation.Solve(rates, Balance.Accuracy, Usual);

        Assert.NotNull(weights);
        Assert.InRange(LargestError(rates, weights), 0, 1e-10);
    });

    [Fact]
    public void The_bound_covers_weights_that_are_wrong_in_any_pattern() => Laws.ForSeeds(300, seed =>
    {
        var random = new SeededRandom((long)seed);
        RateMatrix rates = Ring(random, 2 + random.Next(40), random.Next(14));
        double size = Math.Pow(10, -4 - (8 * random.NextDouble())), share = random.NextDouble();
        double[] weights =
            [.. new Balance(rates, 0, Usual).Weights!.Select(w => random.NextDouble() < share ? w * (1 + size) : w)];

        Assert.InRange(BalanceBound.Of(rates, weights), LargestError(rates, weights), 1e4 * size);
    });

    private static double LargestError(RateMatrix rates, double[] weights)
    {
        double[] exact = new Balance(rates, 0, Usual).Weights!;
        double scale = exact.Sum() / weights.Sum();
        return weights.Zip(exact, (weight, truth) => Math.Abs((weight * scale / truth) - 1)).Max();
    }

    private static RateMatrix Ring(SeededRandom random, int size, int decades)
    {
        var builder = new RateMatrixBuilder();
        for (int from = 0; from < size; from++)
        {
            builder.Add(from, (from + 1) % size, Rate());
            for (int more = random.Next(3); more > 0; more--)
                builder.Add(from, random.Next(size), Rate());
        }
        return builder.Build(size);

        double Rate() => Math.Pow(10, -decades * random.NextDouble());
    }
}
