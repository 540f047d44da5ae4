using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Learning;
using MssPinn.Reliability.Simulation.Guided.Sampling;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

// A second opinion that owes nothing to the network. Balanced failure biasing is far less sharp, and often too low. But it is
// hardly ever too high, so where it is clearly above the estimate, the guide has missed something.
internal sealed partial class GuidedRun
{
    private const int FirstOpinions = 16, MostOpinions = 8192;
    private const double LeastWorkOfOpinion = 3e5, ShareOfWork = 0.04, ClearlyAbove = 3.5;

    private OutageSample? opinion;

    /// <returns>What speaks against the present sample, or null.</returns>
    private string? SecondOpinion()
    {
        if (options.Guidance == Guidance.BalancedBiasing)
            return null;
        opinion ??= DrawOpinion();
        foreach (Quantity target in Targets)
        {
            Estimate own = Sample.Mean(target.Of), other = opinion.Mean(target.Of);
            double error = double.Hypot(other.Mean * Math.Sqrt(other.Variance), own.Mean * Math.Sqrt(own.Variance));
            if (other.Mean - own.Mean > (ClearlyAbove * error) + other.Grain + own.Grain)
                return Invariant(
                    $"for {target.Key}, histories without the guide find {other.Mean / own.Mean:0.0#} times as much");
        }
        return null;
    }

    private OutageSample DrawOpinion()
    {
        OutageSample own = Sample;
        Guide guide = trainer!.Guide;
        Departures departures = new GuideTrainer(atlases, options.Training, isBalanced: true).Departures();

        // Its own threads' tallies, so that an episode of its own that is given up is not held against the guide.
        GuidedHistory[] guided = histories;
        double budget = LeastWorkOfOpinion + (ShareOfWork * Work);
        histories = Array.ConvertAll(atlases, atlas => new GuidedHistory(atlas));
        Begin();
        for (int count = FirstOpinions; count <= MostOpinions && 2 * Work < budget; count *= 2)
            Extend(count, departures, _ => context.Report("checking the guide", Math.Min(1, count / (double)MostOpinions)));
        OutageSample drawn = Sample;
        Array.ForEach(atlases, atlas => atlas.Guide = guide);
        histories = guided;
        Sample = own;
        return drawn;
    }
}
