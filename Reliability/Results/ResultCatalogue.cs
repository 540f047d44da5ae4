using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>
/// The one list of a solution's results, each with its value and its error. JSON, CSV, the check, and the command's table and
/// report are all made from it, in this order.
/// </summary>
internal sealed class ResultCatalogue(Solution solution, ResultOptions options)
{
    public const string TimeToReliability = "timeToReliability";

    // Enough to tell any two levels apart, and few enough to drop the rounding of a sum.
    private const int LevelDigits = 14;

    private readonly ResultList list = new(solution, options);

    public ResultList List()
    {
        AddProbability(Measure.Availability, solution.Availability);
        AddProbability(Measure.Unavailability, solution.Unavailability);
        AddProbability(Measure.Reliability, solution.Reliability);
        AddProbability(Measure.Unreliability, solution.Unreliability);
        list.Series(
            Measure.ExpectedPerformance, solution.ExpectedPerformance, t => solution.BoundAt(t) * solution.Gains.Performance);
        list.Series(
            Measure.ExpectedDeficiency, solution.ExpectedDeficiency, t => solution.BoundAt(t) * solution.Gains.Deficiency);
        list.Series(Measure.FailureFrequency, solution.FailureFrequency, solution.ErrorOfFrequency);
        if (list.Shows(Measure.States))
            AddDistribution(Measure.States, null, solution.StateNames, solution.StateProbabilities);
        if (list.Shows(Measure.Levels))
            AddDistribution(Measure.Levels, null, LevelNames(), solution.LevelProbabilities);
        if (list.Shows(Measure.Components))
            AddComponents();
        var risks = new RiskResults(solution, list);
        risks.AddImportance();
        if (list.Shows(Measure.Rewards))
            AddRewards();

        list.Number(Measure.MeanAvailability, () => solution.MeanAvailability, solution.ErrorOfMean);
        list.Number(Measure.MeanUnavailability, () => solution.MeanUnavailability, solution.ErrorOfMean);
        if (options.Sil || list.WasNamed(Measure.Sil) || list.Shows(Measure.Sil))
            AddSil();
        list.Number(Measure.ExpectedFailures, () => solution.ExpectedFailures, solution.ErrorOfFailures);
        list.Number(Measure.B10Life, () => solution.B10Life, _ => solution.ErrorOfB10Life);
        if (options.ReliabilityLevel is double level)
            AddLife(level);
        list.Number(Measure.Mttf, () => solution.Mttf, _ => solution.ErrorOfMttf);
        if (list.Shows(Measure.SteadyState))
            AddSteadyState();

        list.EndLeadingColumns();
        double horizon = solution.Horizon;
        list.Number(
            Measure.MeanFailureFrequency,
            () => solution.MeanFailureFrequency,
            frequency => solution.ErrorOfFailures(frequency * horizon) / horizon);
        if (options.Sil || list.WasNamed(Measure.SilHighDemand) || list.Shows(Measure.SilHighDemand))
            AddHighDemandSil();
        list.Number(Measure.RiskReduction, () => solution.RiskReduction, solution.ErrorOfRiskReduction);
        list.Number(Measure.ExpectedDowntime, () => solution.ExpectedDowntime, t => solution.ErrorOfMean(t / horizon) * horizon);
        list.Number(Measure.TotalDeficiency, () => solution.TotalDeficiency, solution.ErrorOfTotalDeficiency);
        if (list.Shows(Measure.Importance))
            AddShares();
        if (list.Shows(Measure.Rewards))
            AddLongRunRewards();
        new FailureResults(solution, list).Add();

        list.EndReleasedColumns();
        new ProductionResults(solution, list).Add();
        new CostResults(solution, list).Add();
        risks.AddWorths();
        if (list.Shows(Measure.CutSets) || (options.CutSets is not null && solution.Has(Measure.CutSets)))
            risks.AddCutSets();
        if (solution.Simulated is Solution simulated)
            list.TakeOver(new ResultCatalogue(simulated, options).List());
        return list;
    }

    private void AddProbability(Measure measure, Func<double, double> value) =>
        list.Series(measure, value, time => solution.ErrorOfProbability(time, value));

    private void AddDistribution(Measure measure, string? owner, IReadOnlyList<string> names, Func<double, double[]> values) =>
        list.Add(list.Group(measure, owner, names, values, (_, time, value) => solution.ErrorOfShare(time, value)));

    private string[] LevelNames()
    {
        IReadOnlyList<double> levels = solution.Levels;
        string[] names = new string[levels.Count];
        for (int i = 0; i < names.Length; i++)
            names[i] = Digits.General(levels[i], LevelDigits);
        return names;
    }

    private void AddComponents()
    {
        foreach (string name in solution.ComponentNames)
        {
            IReadOnlyList<string> states = solution.ComponentStateNames(name);
            AddDistribution(Measure.Components, name, states, time => solution.ComponentProbabilities(name, time));
        }
    }

    private void AddShares()
    {
        IReadOnlyList<string> names = solution.ComponentNames;
        double[] shares = solution.Shares ?? [];
        for (int c = 0; c < shares.Length; c++)
            list.Add(list.Part(Measure.Importance, names[c], "share", shares[c], solution.ErrorOfUnavailabilityShare(c)));
    }

    private void AddRewards()
    {
        IReadOnlyList<string> names = solution.RewardNames;
        for (int i = 0; i < names.Count; i++)
        {
            (int reward, string name) = (i, names[i]);
            list.Add(list.Group(
                Measure.Rewards,
                name,
                ["instant", "cumulative"],
                time => [solution.InstantReward(name, time), solution.CumulativeReward(name, time)],
                (index, time, _) => solution.ErrorOfReward(reward, cumulative: index == 1, time)));
        }
    }

    private void AddLongRunRewards()
    {
        Bounded[]? values = solution.LongRunRewards;
        foreach ((int reward, string name) in solution.RewardNames.Index())
        {
            if (values is null)
                list.Reasons[$"{Measure.Rewards.Name()}.{name}.longRun"] = solution.MarkedWhyNot(MeasurePart.LongRun)!;
            else
                list.Add(list.Part(Measure.Rewards, name, "longRun", values[reward].Value, values[reward].Error));
        }
    }

    private void AddSil()
    {
        if (solution.Has(Measure.Sil) || list.CanDerive(Measure.Sil.Name(), Measure.MeanUnavailability))
            AddBand(Measure.Sil, "PFDavg", solution.SilBands());
    }

    private void AddHighDemandSil()
    {
        const Measure Band = Measure.SilHighDemand;
        if (solution.Options.Measures?.Contains(Band) == true && !solution.Has(Band))
            return;
        if (SafetyIntegrity.WhyNoHighDemandBand(solution.Model) is string reason)
            list.LeaveOut(Band.Name(), reason);
        else if (list.CanDerive(Band.Name(), Measure.ExpectedFailures))
            AddBand(Band, "PFH", solution.HighDemandBands());
    }

    private void AddBand(Measure measure, string quantity, (int Lowest, int Band, int Highest) bands)
    {
        (int lowest, int band, int highest) = bands;
        ResultGroup sil = list.Derived(measure, measure.Name(), band, _ => Math.Max(band - lowest, highest - band));
        list.Add(sil with { Limits = (lowest, highest) });
        if (lowest != highest)
        {
            string least = lowest == 0 ? "none" : Digits.Exact(lowest);
            list.Notes.Add($"The SIL band is not certain: the error of {quantity} allows {least} to {Digits.Exact(highest)}.");
        }
    }

    private void AddLife(double level)
    {
        if (!list.CanDerive(TimeToReliability, Measure.Reliability))
            return;
        if (solution.TimeToReliability(level) is double life)
            list.Add(list.Derived(Measure.Reliability, TimeToReliability, life, _ => solution.ErrorOfLife(level, life)));
        else
            list.LeaveOut(TimeToReliability, $"reliability is still above {Digits.Exact(level)} at the horizon");
    }

    private void AddSteadyState()
    {
        double up = solution.SteadyStateAvailability, down = solution.SteadyStateUnavailability;
        double error = Solution.ErrorOfLongRun(Math.Min(up, down));
        list.Add(list.Group(Measure.SteadyState, null, ["availability", "unavailability"], _ => [up, down], (_, _, _) => error));
    }
}
