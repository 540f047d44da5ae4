using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Ugf;

using Law = System.Collections.Generic.SortedDictionary<decimal, double>;

namespace MssPinn.PropertyTests.Reliability.Measures.Plants;

/// <summary>Plants too large for a joint chain, against convolution in decimal arithmetic.</summary>
public class UgfProperties
{
    [Fact]
    public void Sums_of_many_copies_keep_every_level_and_its_digits() => Laws.ForSeeds(100, seed =>
    {
        var random = new SeededRandom((long)seed);
        (decimal step, int span, int most) = new[] { (0.1m, 6, 20), (0.01m, 60, 7), (0.000001m, 9_000_000, 4) }[random.Next(3)];
        int groups = 1 + random.Next(3), lowest = random.Next(4) == 0 ? -span / 2 : 0;
        decimal[][] levels = [.. Enumerable.Range(0, groups).Select(_ => Three(() => step * (lowest + random.Next(span))))];
        double[][] chances = [.. levels.Select(_ => Three(() => Math.Pow(random.NextDouble(), 4)))
            .Select(weights => weights.Select(weight => weight / weights.Sum()).ToArray())];
        int[] counts = [.. levels.Select(_ => 1 + random.Next(most))];
        Law whole = Convolve(held: -1);
        decimal demand = whole.Keys.ElementAt(random.Next(whole.Count));

        var builder = new ModelBuilder().Demand((double)demand).Structure(string.Join('+', levels.Select((_, g) => $"g{g}")));
        foreach ((int g, decimal[] own) in levels.Index())
        {
            builder.Component(
                $"g{g}", c => c.State("a", (double)own[0]).State("b", (double)own[1]).State("c", (double)own[2]), counts[g]);
        }
        var plant = new Plant(builder.Build(), mergesComponents: false);
        double[] slots = [.. chances.SelectMany(p => p)];
        PlantLevels all = PlantLevels.TryCompile(plant, 1e9, default)!;
        double down = PlantOutage.TryCompile(plant, tracesWorth: true, default)!.Availability(slots, out double[] risks).Down;

        Laws.AssertClose([.. whole.Keys.Select(level => (double)level)], all.Levels, 1e-13, (double)step);
        Assert.Equal(whole.Values, all.Probabilities(slots), (a, b) => Math.Abs(a - b) <= (1e-11 * a) + 1e-120);
        Assert.Equal(Down(whole), down, (1e-11 * down) + 1e-120);
        Assert.Equal(Down(Convolve(held: 1)) - Down(Convolve(held: 0)), risks[1] - risks[0], 1e-12);

        double Down(Law law) => law.Where(level => level.Key < demand).Sum(level => level.Value);

        // The first copy of the first group may be held in a state.
        Law Convolve(int held)
        {
            var law = new Law { [held < 0 ? 0 : levels[0][held]] = 1 };
            foreach (int g in counts.SelectMany((count, g) => Enumerable.Repeat(g, count)).Skip(held < 0 ? 0 : 1))
            {
                var next = new Law();
                foreach ((decimal level, double p) in law)
                {
                    for (int s = 0; s < 3; s++)
                        next[level + levels[g][s]] = next.GetValueOrDefault(level + levels[g][s]) + (p * chances[g][s]);
                }
                law = next;
            }
            return law;
        }
    });

    private static T[] Three<T>(Func<T> next) => [next(), next(), next()];
}
