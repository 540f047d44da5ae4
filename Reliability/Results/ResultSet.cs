using System.Collections;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results;
using MssPinn.Reliability.Results.Writing;
using static System.FormattableString;

namespace MssPinn.Reliability;

/// <summary>The results of a solution, each under the key that it has in JSON and CSV. Safe to use from many threads.</summary>
public sealed class ResultSet : IReadOnlyList<MeasureResult>
{
    private readonly ResultOptions options;
    private readonly ResultList list;
    private Dictionary<string, MeasureResult>? byKey;
    private IReadOnlyList<CutSet>? cutSets;

    internal ResultSet(Solution solution, ResultOptions options)
    {
        double[] times = TimesOf(solution, options);
        if (options.ReliabilityLevel is double level and not (> 0 and < 1))
            throw new ModelException(Invariant($"the level of reliability must lie between 0 and 1, not {level}."));
        MinimalCutSets.CheckListed(options.CutSets);
        if (options.Check is SolutionCheck check && check.Checked != solution)
            throw new ModelException("the check is of another solution.");

        this.options = options with { Measures = options.Measures?.ToArray() };
        (Solution, Times) = (solution, Array.AsReadOnly(times));
        Extrapolates = Array.Exists(times, solution.IsExtrapolation);
        list = new ResultCatalogue(solution, this.options).List();
        List<string> notes =
            [.. solution.MarkedNotes, .. list.Notes, .. NotesOnTimes(times), .. options.Check?.MarkedNotes ?? []];
        notes = notes.ConvertAll(options.Worded);
        Notes = [.. notes, .. options.Properties?.MarkedNotes.Select(options.Worded).Except(notes) ?? []];
    }

    /// <summary>The solution that they are of.</summary>
    public Solution Solution { get; }

    /// <summary>The times at which JSON and CSV give each series. A result itself answers at any time.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The solution's notes, and then those on these results, these times and the check.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The number of results.</summary>
    public int Count => list.Results.Count;

    /// <summary>The likeliest cut sets, as JSON and CSV list them. Empty if the results have no cut sets.</summary>
    public IReadOnlyList<CutSet> LikeliestCutSets => cutSets ??= All.Exists(result => result.Measure == Measure.CutSets)
        ? Solution.CutSets.Likeliest(options.CutSets ?? Solution.Options.CutSets ?? MinimalCutSets.UsuallyListed)
        : [];

    internal List<MeasureResult> All => list.Results;

    /// <inheritdoc cref="ResultList.LeadingCount"/>
    internal int LeadingCount => list.LeadingCount;

    internal PropertyResults? Properties => options.Properties;

    internal SolutionCheck? Check => options.Check;

    /// <summary>Whether one of the times lies past the horizon.</summary>
    internal readonly bool Extrapolates;

    /// <inheritdoc/>
    public MeasureResult this[int index] => list.Results[index];

    /// <summary>The result with a key, such as <c>steadyState.availability</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is none. The message says why.</exception>
    public MeasureResult this[string key] =>
        Find(key) ?? throw new KeyNotFoundException($"The results have no {Names.Quote(key)}: {WhyNot(key)}.");

    /// <summary>The result with a key, or null if there is none.</summary>
    public MeasureResult? Find(string key) => (byKey ??= Index()).GetValueOrDefault(key);

    /// <summary>Why there is no result with a key, as the end of a sentence; null if there is one.</summary>
    public string? WhyNot(string key)
    {
        if (Find(key) is not null)
            return null;
        if (list.Reasons.TryGetValue(key, out string? reason))
            return options.Worded(reason);
        if (MeasureTraits.Named(key) is { Measure: var measure } && !list.Shows(measure))
            return options.Worded(Solution.MarkedWhyNot(measure) ?? MeasureSelection.NotAskedFor);
        if (key == ResultCatalogue.TimeToReliability)
            return MeasureSelection.NotAskedFor;

        List<string> keys = All.ConvertAll(result => result.Key);
        return keys.FindAll(known => known.StartsWith($"{key}.", StringComparison.Ordinal)) is [_, ..] parts
            ? $"it holds several results: {Names.List(parts)}"
            : Spelling.Nearest(key, keys) is string nearest ? $"no result has that key; the nearest is {Names.Quote(nearest)}"
            : "no result has that key";
    }

    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn solve --format json</c> does.</summary>
    /// <exception cref="ModelException">It would hold more than 100 million numbers.</exception>
    public void WriteJson(Stream stream, CancellationToken cancellationToken = default) =>
        ResultJson.Write(stream ?? throw new ArgumentNullException(nameof(stream)), this, cancellationToken);

    /// <summary>Writes a header and a row for each time, as <c>msspinn solve --format csv</c> does. It has no notes.</summary>
    /// <exception cref="ModelException">It would hold more than 100 million numbers.</exception>
    public void WriteCsv(TextWriter writer, CancellationToken cancellationToken = default) =>
        ResultCsv.Write(new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer))), this, cancellationToken);

    /// <inheritdoc/>
    public IEnumerator<MeasureResult> GetEnumerator() => list.Results.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static double[] TimesOf(Solution solution, ResultOptions options)
    {
        double[] times = options.Times is not null ? [.. options.Times]
            : solution.Options.Times is { Count: > 0 } named ? [.. named]
            : solution.Model.IsTimeless ? [solution.Horizon]
            : TimeGrid.Even(solution.Horizon, TimeGrid.DefaultPoints);
        foreach (double time in times)
        {
            if (!(time >= 0 && double.IsFinite(time)))
                throw new ModelException(Invariant($"a time must be finite and zero or more, not {time}."));
        }
        return times.Length > 0 ? times : throw new ModelException("the list of times is empty; give one, or leave it out.");
    }

    private List<string> NotesOnTimes(double[] times)
    {
        var notes = new List<string>();
        if (Extrapolates)
        {
            string horizon = Digits.General(Solution.Horizon, 12);
            notes.Add($"Times past the horizon, {horizon}, are extrapolation: errorBound does not cover them.");
        }
        bool givesFrequencyAtZero = list.Shows(Measure.FailureFrequency) && Array.Exists(times, time => time == 0);
        if (givesFrequencyAtZero && double.IsInfinity(Solution.FailureFrequency(0)))
            notes.Add("The failure frequency is infinite at t = 0, as a hazard is.");
        return notes;
    }

    private Dictionary<string, MeasureResult> Index()
    {
        var index = new Dictionary<string, MeasureResult>(Count);
        foreach (MeasureResult result in All)
            index.TryAdd(result.Key, result);
        return index;
    }
}
