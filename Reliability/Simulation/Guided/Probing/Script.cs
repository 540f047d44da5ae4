using System.Runtime.InteropServices;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>
/// Answers the random branches of one step, and notes its answers so that the step can be made again. An answer is a rank: 0 is
/// the likeliest outcome, and the other possible ones follow in order.
/// </summary>
internal sealed class Script : IChance
{
    // The likeliest outcome may be to try again, so past this many branches they are drawn.
    private const int MostChosen = 20_000;

    /// <summary>The shares of even odds that are mixed into the true ones, to bring out the unlikely outcomes.</summary>
    public static readonly double[] Evenness = [0, 0.02, 0.1, 0.4, 1];

    private readonly List<int> ranks = [], options = [];
    private readonly double[] oddsRatios = new double[Evenness.Length];
    private readonly SeededRandom lastResort = new(0);
    private int[] given = [];
    private SeededRandom? random;
    private double evenness;

    /// <summary>That of the answers so far.</summary>
    public double Probability { get; private set; } = 1;

    /// <summary>The answers so far, or null if the step has had no branch.</summary>
    public int[]? Ranks => ranks.Count == 0 ? null : [.. ranks];

    /// <summary>How many outcomes there are, if every one meets the same branches as this one.</summary>
    public double Outcomes
    {
        get
        {
            double outcomes = 1;
            foreach (int count in CollectionsMarshal.AsSpan(options))
                outcomes *= count;
            return outcomes;
        }
    }

    /// <summary>The drawn answers' true probability, over their mean probability under each <see cref="Evenness"/>.</summary>
    public double MixtureWeight => oddsRatios.Length / oddsRatios.Sum();

    /// <summary>Begins a step with some answers. Any further branch takes its likeliest outcome.</summary>
    public void Replay(int[]? answers)
    {
        given = answers ?? [];
        random = null;
        Probability = 1;
        ranks.Clear();
        options.Clear();
    }

    /// <summary>Begins a step whose answers are drawn, with a share of even odds.</summary>
    public void Draw(SeededRandom source, double share)
    {
        Replay(null);
        random = source;
        evenness = share;
        Array.Fill(oddsRatios, 1);
    }

    /// <summary>The answers that lead to the next outcome, as an odometer turns, or null after the last.</summary>
    public int[]? Next()
    {
        int last = ranks.Count - 1;
        while (last >= 0 && ranks[last] + 1 == options[last])
            last--;
        return last < 0 ? null : [.. CollectionsMarshal.AsSpan(ranks)[..last], ranks[last] + 1];
    }

    public int Pick(ReadOnlySpan<double> probabilities)
    {
        int likeliest = 0, possible = 0;
        for (int outcome = 0; outcome < probabilities.Length; outcome++)
        {
            likeliest = probabilities[outcome] > probabilities[likeliest] ? outcome : likeliest;
            possible += probabilities[outcome] > 0 ? 1 : 0;
        }
        if (possible < 2)
            return likeliest;
        if (ranks.Count == MostChosen)
            lastResort.Reset(0, 0);

        int wanted = ranks.Count < given.Length ? given[ranks.Count] : 0, rank = 0, picked = likeliest;
        double point = ranks.Count >= MostChosen && random is null ? lastResort.NextDouble() : random?.NextDouble() ?? double.NaN;
        double even = random is null ? 0 : evenness;
        for (int outcome = 0, place = 0; outcome < probabilities.Length && rank == 0; outcome++)
        {
            if (outcome == likeliest || !(probabilities[outcome] > 0))
                continue;
            point -= ((1 - even) * probabilities[outcome]) + (even / possible);
            if (++place == wanted || (point < 0 && ranks.Count >= given.Length))
                (rank, picked) = (place, outcome);
        }
        ranks.Add(rank);
        options.Add(possible);
        Probability *= probabilities[picked];
        for (int k = 0; k < oddsRatios.Length && random is not null; k++)
            oddsRatios[k] *= 1 - Evenness[k] + (Evenness[k] / (possible * probabilities[picked]));
        return picked;
    }
}
