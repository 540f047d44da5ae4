using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What a row says of a unit's state: that it is one of these.</summary>
/// <param name="name">The states' names, between bars.</param>
/// <param name="members">One for each state of the chain.</param>
/// <param name="only">The state, if it is known; or else −1.</param>
internal sealed class StateSet(string name, bool[] members, int only)
{
    public readonly string Name = name;
    public readonly bool[] Members = members;
    public readonly int Only = only;
}

/// <summary>
/// The sets of states that a sheet names, numbered. Each single state has its own number, and the unknown one the next.
/// </summary>
internal sealed class ObservedStates
{
    private readonly IReadOnlyList<string> names;
    private readonly Dictionary<string, int> byCell = [];

    public ObservedStates(IReadOnlyList<string> names)
    {
        this.names = names;
        All = [.. names.Select((name, state) => new StateSet(name, Of([state]), state)), new("unknown", Of(States), -1)];
    }

    public readonly List<StateSet> All;

    /// <summary>The number of the set that an empty cell stands for.</summary>
    public int Unknown => names.Count;

    private IEnumerable<int> States => Enumerable.Range(0, names.Count);

    public StateSet this[int number] => All[number];

    /// <exception cref="ModelException">The cell names a state that the model lacks.</exception>
    public int Read(string cell, SourceLocation location)
    {
        if (!byCell.TryGetValue(cell, out int number))
            byCell[cell] = number = Find(cell) ?? (CellNumbers.IsMissing(cell) ? Unknown : Several(cell, location));
        return number;
    }

    /// <summary>
    /// The state with a name; or else the only one that it matches but for case, or as a number, as 1.0 does 1.
    /// </summary>
    public int? Find(string name) => Only(other => other == name)
        ?? Only(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? (CellNumbers.Parse(name)?.Value is double number ? Only(other => CellNumbers.Parse(other)?.Value == number) : null);

    private int? Only(Func<string, bool> matches) =>
        States.Where(state => matches(names[state])).ToArray() is [int only] ? only : null;

    private bool[] Of(IEnumerable<int> states) => [.. States.Select(states.Contains)];

    private int Several(string cell, SourceLocation location)
    {
        int[] states =
        [
            .. cell.Split('|', StringSplitOptions.TrimEntries)
                .Select(name => Find(name) ?? throw location.Error(Names.Unknown("state", name, names))).Distinct().Order(),
        ];
        bool[] members = Of(states);
        if (All.FindIndex(set => set.Members.SequenceEqual(members)) is >= 0 and int known)
            return known;
        All.Add(new(string.Join('|', states.Select(state => names[state])), members, -1));
        return All.Count - 1;
    }
}
