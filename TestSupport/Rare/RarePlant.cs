using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.TestSupport.Rare;

/// <summary>
/// A plant that seldom fails, drawn from a seed, with its true measures. It is a series of small independent parts, which a
/// simulation knows nothing of. Its unreliability lies between about 1e-12 and 1e-6.
/// </summary>
internal sealed class RarePlant
{
    private const double Year = 8760, FirstScale = 3e-4;

    /// <param name="kind">The kind of its parts. An unlikely way to fail is in the first alone.</param>
    /// <param name="seed">Chooses the draw.</param>
    /// <param name="mostParts">It has from one to so many.</param>
    public RarePlant(RareKind kind, int seed, int mostParts = 4)
    {
        var random = new SeededRandom(seed, (long)kind);
        Kind = kind;
        double horizon = kind == RareKind.ShortMission ? Math.Round(random.NextDouble(5, 60)) : Year;
        double target = Math.Pow(10, random.NextDouble(-11, -6.5));
        bool isUnlikely = kind is RareKind.UnlikelyShock or RareKind.UnlikelyStorm;
        var parts = new RarePart[1 + random.Next(mostParts)];
        for (int i = 0; i < parts.Length; i++)
        {
            RareKind own = isUnlikely && i > 0 ? RareKind.Crews : kind;
            parts[i] = Draw(own, $"{(char)('a' + i)}", (long)random.NextUInt64(), horizon, i == 0 ? target : target / 2);
        }

        Truth = parts.Select(part => part.Truth).Aggregate(RareTruth.InSeries);
        string List(Func<RarePart, List<string>> items) => string.Join(",\n", parts.SelectMany(items));
        Json = Invariant($$"""
            {"name": "{{kind}} {{seed}}", "horizon": {{horizon}}, "crews": [{{List(part => part.Crews)}}],
            "components": [{{List(part => part.Components)}}],
            "commonCauses": [{{List(part => part.CommonCauses)}}],
            "structure": "{{string.Join(" & ", parts.Select(part => $"({part.Condition})"))}}", "demand": 1}
            """);
        Model = Model.Parse(Json);
    }

    public RareKind Kind { get; }

    public string Json { get; }

    public Model Model { get; }

    public RareTruth Truth { get; }

    /// <summary>Lowers the part's failure rates until it fails no more often than the target.</summary>
    private static RarePart Draw(RareKind kind, string name, long seed, double horizon, double target)
    {
        // Unreliability goes as a power of the scale, seldom above this one, so the steps do not overshoot by much.
        const double HighestOrder = 5;
        for (double scale = FirstScale; ;)
        {
            var part = new RarePart(kind, name, seed, horizon, scale);
            double excess = part.Truth.Unreliability / target;
            if (excess <= 3)
                return part;
            scale /= Math.Max(1.5, Math.Pow(excess, 1 / HighestOrder));
        }
    }
}
