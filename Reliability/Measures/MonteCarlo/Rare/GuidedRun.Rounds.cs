using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation.Guided.Learning;
using MssPinn.Reliability.Simulation.Guided.Sampling;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

// When to draw more, when to train on, and when to stop.
internal sealed partial class GuidedRun
{
    private const string Stage = "simulating under the guide";
    private const int FirstRound = 256, LeastHistories = 1000, MostHistories = 100_000_000, HistoriesInVain = 16_000;
    private const double Margin = 1.05, LeastGrowth = 1.1, MostGrowth = 4;

    // Training goes on if the sample would cost so many times what it has, and a path's squared residuals add up to this.
    private const double WorthTraining = 4, PoorPaths = 0.3, Gain = 0.7;

    /// <summary>Doubtful weights get so many times the histories to clear their name.</summary>
    private const int Benefit = 8;

    /// <summary>The ways that the guide neglects may hold this share of the relative error.</summary>
    private const double NeglectedShare = 0.3;

    // After this share of the budget, a forecast of so many times the budget ends the work.
    private const double Trial = 1.0 / 32, Hopeless = 4;

    private double lastForecast = double.PositiveInfinity;

    /// <summary>Whether the sample's own intervals cannot be trusted.</summary>
    public bool IsDoubted { get; private set; }

    public long Work => histories.Sum(history => history.Work);

    private long Episodes => histories.Sum(history => history.Episodes);

    /// <returns>False if the guide should be trained on.</returns>
    private bool DrawSample(Departures departures, double? error, bool mayTrainOn)
    {
        Begin();
        var audit = new Audit(atlases[0], Search.Ways);
        long firstWork = Work, firstEpisodes = Episodes;
        int most = Math.Min(context.Sampling.Samples ?? MostHistories, MostHistories), firstDoubted = 0;
        double budget = Policy.GuidedWork(context.Sampling), needed = most, shown = 0, target = error ?? 0;
        for (int next = Math.Min(most, FirstRound); ;)
        {
            int before = Sample.Histories, count = next;
            double goal = Math.Clamp(needed, count, most);
            Extend(count, departures, done =>
                context.Report(Stage, shown = Math.Max(shown, (before + (done * (count - before))) / goal)));
            double work = Work - firstWork;
            Gap gap = Gap.Widest(Targets.Select(each => Sample.Mean(each.Of).GapOf(each.Key)));
            needed = Math.Max(LeastHistories, Margin * count * gap.WorkFor(target));
            double forecast = work * Math.Min(needed, most) / count;
            bool isMet = gap.RelativeError <= target && count >= Math.Min(most, LeastHistories);
            bool isSpent = count >= most || work >= budget || Sample.Count >= Policy.MostOutages
                || (Sample.Count == 0 && count >= HistoriesInVain) || histories.Any(history => history.HasAbandoned)
                || (work >= Trial * budget && forecast > Hopeless * budget);
            if (isMet || isSpent)
            {
                string? doubt = Doubt(audit, Episodes - firstEpisodes, Math.Min(1, Math.Max(target, gap.RelativeError)));
                firstDoubted = firstDoubted == 0 ? count : firstDoubted;
                if (doubt is null || isSpent || count >= Benefit * firstDoubted)
                    return !(mayTrainOn && (doubt is not null || (!isMet && count < most))) && Conclude(gap, error, doubt);
                needed = 2.0 * count;
            }
            else if (mayTrainOn && IsWorthTraining(work, forecast))
            {
                return false;
            }
            double affordable = count * Math.Min(budget / work, Policy.MostOutages / (Sample.Count + 1.0));
            next = (int)Math.Min(most, Math.Clamp(Math.Min(needed, affordable), LeastGrowth * count, MostGrowth * count));
        }
    }

    private bool IsWorthTraining(double work, double forecast)
    {
        // The forecast is worth little until the sample has cost a fair share of the training.
        bool isWorth = work >= trainer!.Work / 8.0 && forecast > WorthTraining * trainer.Work && trainer.PathSquares > PoorPaths
            && forecast < Gain * lastForecast;
        lastForecast = isWorth ? forecast : lastForecast;
        return isWorth;
    }

    /// <summary>Why the intervals cannot be trusted, or null if nothing speaks against them.</summary>
    private string? Doubt(Audit audit, long episodes, double error)
    {
        if (histories.Any(history => history.HasAbandoned))
            return "some histories had too many transitions to follow to their end";
        if (Sample.Count == 0)
            return "no guided history failed, though a way to fail was found, which may take longer than the mission";
        if (SecondOpinion() is string dissent)
            return dissent;
        foreach (Quantity target in Targets)
        {
            if (WeightCheck.Doubt(Sample.Sums(target.Of)) is string doubt)
                return $"for {target.Key}, {doubt}";
        }
        double failed = Sample.Mean(outage => outage.IsFirst ? 1 : 0).Mean, neglected = audit.Neglected(episodes, failed);
        return neglected > NeglectedShare * error * failed && neglected > 0
            ? Invariant($"the guide all but never takes some ways to fail, whose probability may be about {neglected:0e0}")
            : null;
    }

    /// <returns>True.</returns>
    private bool Conclude(Gap gap, double? error, string? doubt)
    {
        if (doubt is not null)
        {
            IsDoubted = true;
            context.Log.Record(SolveStatus.NotConverged);
            string advice = Sample.Histories >= context.Sampling.Samples ? $" Allow more histories with {Mention.Samples}."
                : trainer!.Iterations >= options.Iterations ? $" Allow more training with {Mention.Iterations}."
                : "";
            context.Log.Note(
                $"Do not trust these estimates, which may be far too low, and so have no upper limit: {doubt}.{advice}");
        }
        else if (gap.RelativeError > error)
        {
            string advice =
                Sample.Count >= Policy.MostOutages ? $"Ask for a larger {Mention.RelativeError}." : Policy.MoreHistories;
            gap.Miss(context, error.Value, Invariant($"{Sample.Histories:N0} histories"), advice);
        }
        return true;
    }
}
