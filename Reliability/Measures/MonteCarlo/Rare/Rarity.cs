using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>How often plain histories fail, from a few.</summary>
/// <param name="histories">How many were followed.</param>
/// <param name="failed">How many of those were ever down.</param>
/// <param name="steps">The work of one.</param>
internal readonly struct Rarity(int histories, int failed, double steps)
{
    private const int MostHistories = 4000, EnoughFailed = 40, TooFewFailed = 3;
    private const double MostSteps = 1e6;

    public readonly int Histories = histories;
    public readonly int Failed = failed;
    public readonly double Steps = steps;

    public static Rarity Of(SolveContext context, Subject subject)
    {
        context.Report("seeing how rare failures are");
        var experiment = new Experiment(subject, context.Sampling) { EndsAtFailure = true };
        var observer = new Observer(experiment, [subject.Horizon], context.Cancellation);
        Tally tally = experiment.NewTally(1);
        int histories = 0, failed = 0;
        double steps = 0;
        while (histories < MostHistories && failed < EnoughFailed && steps < MostSteps)
        {
            failed += double.IsFinite(observer.Follow(int.MaxValue - histories++, tally)) ? 1 : 0;
            steps = observer.Steps + ((double)histories * subject.PartCount);
        }
        return new(histories, failed, steps / histories);
    }

    /// <summary>Whether plain simulation would take too long over a relative error.</summary>
    public bool IsTooRareFor(double error)
    {
        double share = Failed / (double)Histories, needed = Math.Pow(Moments.Z / error, 2) / share;
        return share < Policy.RareShare && (Failed < TooFewFailed || needed * Steps > Policy.StepsOfPlainSimulation);
    }
}
