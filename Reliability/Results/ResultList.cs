using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Results;

/// <summary>Takes the catalogue's entries, and keeps those that the solution has and the caller wants.</summary>
internal sealed class ResultList(Solution solution, ResultOptions options)
{
    private bool isLate;

    public readonly List<MeasureResult> Results = [];

    public readonly List<string> Notes = [];

    /// <summary>Why a result is absent, where the solution cannot say.</summary>
    public readonly Dictionary<string, string> Reasons = [];

    /// <summary>How many results stand before the error bound in CSV. Scripts may count those, so they never change.</summary>
    public int LeadingCount { get; private set; }

    public void EndLeadingColumns() => LeadingCount = Results.Count;

    /// <summary>Late results follow every other column of a CSV, errors and status too, since scripts may count those.</summary>
    public void EndReleasedColumns() => isLate = true;

    public bool Shows(Measure measure) => solution.Has(measure) && (options.Measures is null || WasNamed(measure));

    public bool WasNamed(Measure measure) => options.Measures?.Contains(measure) ?? false;

    /// <summary>A measure that is one number at each time. Its error takes the time.</summary>
    public void Series(Measure measure, Func<double, double> value, Func<double, double> error)
    {
        if (Shows(measure))
            AddWhole(measure, time => [value(time)], (_, time, _) => error(time));
    }

    /// <summary>A measure that is one number. Its error takes the value.</summary>
    public void Number(Measure measure, Func<double> value, Func<double, double> error)
    {
        if (Shows(measure))
            AddWhole(measure, _ => [value()], (_, _, number) => error(number));
    }

    /// <summary>Results under the measure's name, and then under their owner's if they have one, such as a component.</summary>
    public ResultGroup Group(
        Measure measure, string? owner, IReadOnlyList<string> names, Func<double, double[]> values,
        Func<int, double, double, double> error) =>
        new(measure, owner is null ? [measure.Name()] : [measure.Name(), owner], names, new(values), error)
        {
            Horizon = solution.Horizon,
        };

    /// <summary>A number with a key of its own, which follows from a measure.</summary>
    public ResultGroup Derived(Measure measure, string key, double value, Func<double, double> error) =>
        new(measure, [key], null, new(_ => [value]), (_, _, _) => error(value))
        {
            Horizon = solution.Horizon,
            VariesWithTime = false,
            IsProbability = false,
        };

    /// <summary>A number among the results of a component or a reward structure.</summary>
    public ResultGroup Part(Measure measure, string owner, string name, double value, double error) =>
        Derived(measure, name, value, _ => error) with { Prefix = [measure.Name(), owner, name] };

    public void Add(ResultGroup group)
    {
        Measure measure = group.Measure;
        if (solution.Samples is { } samples)
            group = group with { Samples = t => solution.IsExtrapolation(t) ? solution.SamplesAt(measure, t)! : samples };
        group = isLate ? group with { IsLate = true } : group;
        for (int i = 0; i < group.Count; i++)
            Results.Add(new MeasureResult(group, i));
    }

    /// <summary>Puts the results of the simulation beside an exact solve, with their own errors, in their places here.</summary>
    public void TakeOver(ResultList simulated)
    {
        var byKey = simulated.Results.DistinctBy(result => result.Key).ToDictionary(result => result.Key);
        for (int i = 0; i < Results.Count; i++)
            Results[i] = byKey.GetValueOrDefault(Results[i].Key, Results[i]);
    }

    public void LeaveOut(string key, string reason)
    {
        Reasons[key] = reason;
        Notes.Add($"No {key}: {reason}.");
    }

    /// <summary>Whether the solution has the measure that a result follows from. If not, a note says so.</summary>
    public bool CanDerive(string key, Measure needed)
    {
        if (solution.MarkedWhyNot(needed) is not string reason)
            return true;
        Reasons[key] = $"it needs {needed.Name()}, and {reason}";
        Notes.Add($"No {key}, which needs {needed.Name()}: {reason}.");
        return false;
    }

    private void AddWhole(Measure measure, Func<double, double[]> values, Func<int, double, double, double> error) =>
        Add(new ResultGroup(measure, [measure.Name()], null, new(values), error)
        {
            Horizon = solution.Horizon,
            Interval = time => solution.Interval(measure, time),
        });
}
