using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Results;

/// <summary>The catalogue's entries on how the system first fails, and on each state in the long run.</summary>
internal sealed class FailureResults(Solution solution, ResultList list)
{
    private readonly FailureFindings failures = solution.Failures;

    public void Add()
    {
        if (list.Shows(Measure.FailureModes))
            AddModes();
        if (list.Shows(Measure.TimeBeforeFailure))
            AddTimes();
        bool isImplied = solution.Has(Measure.SteadyStateProbabilities) && list.WasNamed(Measure.SteadyState);
        if (isImplied || list.Shows(Measure.SteadyStateProbabilities))
            AddSteadyStates();
        if (list.Shows(Measure.Rewards))
            AddRewards();
    }

    private void AddModes()
    {
        var all = new LatestValues(solution.FailureModeProbabilities);
        double Error(int index, double time, double value) => solution.ErrorOfShare(time, value);
        foreach ((int index, FailureMode mode) in failures.Modes.Index())
        {
            list.Add(list.Group(Measure.FailureModes, mode.Name, ["probability"], time => [all.At(time)[index]], Error));
            if (failures.Eventually?[index] is (double chance, double error))
                list.Add(Eventually(mode, Math.Min(1, chance), error));
            else
                list.Reasons[$"{Measure.FailureModes.Name()}.{mode.Name}.eventually"] =
                    solution.MarkedWhyNot(MeasurePart.Eventually)!;
        }
    }

    private ResultGroup Eventually(FailureMode mode, double chance, double error) =>
        list.Part(Measure.FailureModes, mode.Name, "eventually", chance, error) with { IsProbability = true };

    private void AddTimes()
    {
        (string State, Bounded Time)[] times = failures.Times!;
        string[] names = Array.ConvertAll(times, entry => entry.State);
        double[] values = Array.ConvertAll(times, entry => entry.Time.Value);
        list.Add(list.Group(Measure.TimeBeforeFailure, null, names, _ => values, (state, _, _) => times[state].Time.Error));
        if (values.Contains(double.PositiveInfinity))
            list.Notes.Add("The time before failure is infinite in the states that the system may never leave for a failure.");
    }

    private void AddSteadyStates()
    {
        (IReadOnlyList<string> names, double[] values) = solution.SteadyStates;

        // A plant's probabilities are products of one for each copy.
        int factors = solution.Model.Components.Sum(component => component.Count);
        ResultGroup states = list.Group(
            Measure.SteadyStateProbabilities, null, names, _ => values, (_, _, p) => factors * RewardRates.Bound(p).Error);
        list.Add(states with { Prefix = Measure.SteadyStateProbabilities.Name().Split('.') });
    }

    private void AddRewards()
    {
        foreach ((int reward, string name) in solution.RewardNames.Index())
        {
            if (failures.Rewards?[reward] is not (double total, double error))
            {
                list.Reasons[$"{Measure.Rewards.Name()}.{name}.untilFailure"] = solution.MarkedWhyNot(MeasurePart.UntilFailure)!;
                continue;
            }
            list.Add(list.Part(Measure.Rewards, name, "untilFailure", total, error));
            if (double.IsInfinity(total))
                list.Notes.Add($"The reward {Names.Quote(name)} is infinite until failure: the system may earn it for ever.");
        }
    }
}
