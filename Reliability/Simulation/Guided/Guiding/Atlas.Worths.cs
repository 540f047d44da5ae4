using MssPinn.Engine.Backends.Simd;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

// What the guide makes of a state and of its successors.
internal sealed partial class Atlas
{
    /// <summary>This share of the true rates is kept, so that no move's weight can exceed its inverse.</summary>
    public const double TrueShare = 0.02;

    private const double LeastLogWorth = -600;

    private readonly NeighbourInference network = new(encoding.Shape);
    private float[] outputs = new float[1];
    private Fan? start;

    public Guide Guide = null!;

    /// <summary>What multiplies an edge's true rate.</summary>
    /// <param name="worth">The edge's.</param>
    /// <param name="mean">The worth at which a rate is left as it is.</param>
    public static double Tilt(double worth, double mean) => mean > 0 ? TrueShare + ((1 - TrueShare) * worth / mean) : 1;

    /// <summary>The logarithm of the network's own value for a state. It needs no probe.</summary>
    public double LogWorth(Site site)
    {
        if (site.ValuedBy == Guide.Weights)
            return site.LogWorth;
        network.Evaluate(Guide.Weights, site.Inputs, [], [0], outputs);
        site.ValuedBy = Guide.Weights;
        return site.LogWorth =
            Guide.IsBalanced ? (site.Levels.Length == 0 ? LeastLogWorth : 0) : LogWorth(site.Outlook, outputs[0]);
    }

    public double MarkRate(Site site) => Guide.MarkRate == 0 || site.IsInRace ? 0 : Guide.MarkRateAt(Math.Exp(LogWorth(site)));

    /// <summary>A state's worth by the Kolmogorov equation, from those of its successors.</summary>
    public double WorthAhead(Site site) => FanOf(site).Flow / (site.Rate + Guide.Discount + MarkRate(site));

    /// <summary>The present state's successors, valued.</summary>
    public Fan FanOf(Site site) => Value(site, site.Fan ??= Spread(site, EdgesOf(site), null), site.Edges);

    /// <summary>Goes to the usual state, and gives the states of time zero as its successors.</summary>
    public Fan Starts(out Site usual)
    {
        probe.Load(probe.Mission.Features.Usual);
        usual = Here();
        return Value(usual, start ??= Spread(usual, [Edge.Start], null), [Edge.Start]);
    }

    /// <summary>Follows one of a fan's edges, to an outcome that is drawn by its chance times its worth.</summary>
    /// <returns>The outcome's true probability, over the one that it was given.</returns>
    public double Follow(Site site, Fan fan, int index, in Edge edge, SeededRandom random)
    {
        // A sample that was used again would give the same few outcomes each time.
        if (fan.SampledEdges.Contains(index))
            (fan, index) = (Value(site, Spread(site, [edge], random), [edge]), 0);
        int picked = fan.StartOf(index), last = fan.Ends[index] - 1;

        // With no outcomes to choose among, any branch that the move does meet is drawn as it truly would be.
        if (picked > last || (picked == last && fan.Successors[picked].Ranks is null))
        {
            probe.Script.Draw(random, 0);
            probe.Follow(edge);
            return 1;
        }
        double weight = 1;
        if (picked < last)
        {
            double total = 0;
            for (int k = picked; k <= last; k++)
                total += OddsOf(fan, index, k);
            for (double point = total * random.NextDouble(); picked < last && (point -= OddsOf(fan, index, picked)) >= 0;)
                picked++;
            weight = total > 0 ? fan.Successors[picked].Chance * total / OddsOf(fan, index, picked) : 0;
        }
        probe.Follow(edge, fan.Successors[picked].Ranks);
        return weight;
    }

    /// <summary>In proportion to the probability that <see cref="Follow"/> gives a successor among those of its edge.</summary>
    public static double OddsOf(Fan fan, int edge, int successor) => fan.Successors[successor].Chance is > 0 and var chance
        ? chance * Tilt(fan.Shares[successor] / chance, fan.Worths[edge])
        : 0;

    private double LogWorth(Outlook outlook, float output)
    {
        double log = outlook.LogGuess + (Encoding.OutputScale * output);
        return outlook.IsFailed ? outlook.LogPayoff : log > LeastLogWorth ? Math.Min(log, encoding.LogMostPayoff) : LeastLogWorth;
    }

    private Fan Value(Site site, Fan fan, ReadOnlySpan<Edge> from)
    {
        if (fan.ValuedBy == Guide.Weights)
            return fan;
        fan.ValuedBy = Guide.Weights;
        if (Guide.IsBalanced)
            return FailureBiasing.Balance(fan, from, encoding.Shape.Inputs - 2);
        if (outputs.Length < fan.Successors.Length)
            outputs = new float[2 * fan.Successors.Length];
        network.Evaluate(Guide.Weights, site.Inputs, fan.Differences, fan.DifferenceEnds, outputs);
        double flow = 0;
        for (int edge = 0, k = 0; edge < from.Length; edge++)
        {
            double worth = 0;
            for (; k < fan.Ends[edge]; k++)
            {
                (Outlook outlook, double chance, _) = fan.Successors[k];
                worth += fan.Shares[k] = chance * Math.Exp(Math.Max(outlook.LogPayoff, LogWorth(outlook, outputs[k])));
            }
            fan.Worths[edge] = worth;
            flow += from[edge].Rate * worth;
        }
        fan.Flow = flow;
        return fan;
    }
}
