using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Studies.Scope;

/// <summary>Which results of the costs or rewards a study gives: those that are named, or else the mission's totals.</summary>
internal sealed class RewardChoice
{
    private static readonly string[] Totals = [MeasurePart.PresentValue.Name, "cumulative"];

    private readonly string[] named;
    private readonly string? explained;

    /// <param name="keys">Those that the user named, of any measure.</param>
    /// <param name="isNamed">Whether the measure was named, with a key or without.</param>
    /// <param name="explained">The key that the indices are to explain, if one was given.</param>
    public RewardChoice(IEnumerable<string> keys, bool isNamed, string? explained)
    {
        named = [.. keys.Where(IsOfRewards)];
        named = named is [] && isNamed ? [Measure.Rewards.Name()] : named;
        this.explained = explained is not null && IsOfRewards(explained) ? explained : null;
    }

    /// <summary>Empty until <see cref="Settle"/>.</summary>
    public StudiedResult[] Results { get; private set; } = [];

    /// <summary>The one that the indices explain, if they explain any.</summary>
    public StudiedResult Main => MainUnder(explained ?? Measure.Rewards.Name())!;

    private IEnumerable<string> Keys => explained is null ? named : [.. named, explained];

    /// <summary>The one that stands for all under a key: the present value, or else a total, or else the first.</summary>
    public StudiedResult? MainUnder(string key) =>
        Results.Where(result => IsUnder(result.Key, key)).MinBy(result => (uint)Array.IndexOf(Totals, result.Path[^1]));

    /// <summary>Whether a solve must find a part of the measure, for the results to be chosen from.</summary>
    public bool MayNeed(MeasurePart part) => Keys.Any(part.IsUnder) || (named is [] && part == MeasurePart.PresentValue);

    /// <summary>Chooses among the results of a solve at the stated values.</summary>
    /// <exception cref="ModelException">The one to be explained is not among them.</exception>
    public void Settle(Solution solution, List<string> notes)
    {
        ResultSet nominal = solution.Results(new() { Measures = [Measure.Rewards], ResolveMentions = marked => marked });
        MeasureResult[] wanted = [.. nominal.Where(result => result.Measure == Measure.Rewards && IsWanted(result))];
        Results =
        [
            .. wanted.Where(result => double.IsFinite(result.Value()))
                .Select(result => new StudiedResult(Measure.Rewards, result.Path, result.VariesWithTime)),
        ];
        foreach (string key in Keys.Where(key => !Array.Exists(Results, result => IsUnder(result.Key, key))))
        {
            string reason =
                Array.Exists(wanted, result => IsUnder(result.Key, key)) ? "it is infinite" : nominal.WhyNot(key)!;
            notes.Add(key != explained ? $"No {key}: {reason}." : throw new ModelException($"the study has no {key}: {reason}."));
        }
    }

    private static bool IsOfRewards(string key) => MeasureTraits.Named(key)?.Measure == Measure.Rewards;

    private static bool IsUnder(string key, string start) =>
        $"{key}.".StartsWith($"{start}.", StringComparison.OrdinalIgnoreCase);

    private bool IsWanted(MeasureResult result) =>
        Keys.Any(key => IsUnder(result.Key, key)) || (named is [] && result.Path is [_, _, string last] && Totals.Contains(last));
}
