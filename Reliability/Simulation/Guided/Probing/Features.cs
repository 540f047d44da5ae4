using System.Runtime.InteropServices;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>How much of a feature a state has, beyond what the usual state has.</summary>
internal readonly record struct Level(int Feature, int Amount);

/// <summary>Variables in a row that mean the same, such as the copies of a component.</summary>
/// <param name="name">Theirs.</param>
/// <param name="first">The first of them.</param>
/// <param name="count">How many.</param>
/// <param name="nameOf">Names one of their values, if those are kinds. Null if they are amounts, like a queue's length.</param>
internal sealed class VariableGroup(string name, int first, int count, Func<int, string>? nameOf)
{
    public readonly string Name = name;
    public readonly int First = first;
    public int Count { get; } = count;
    public readonly Func<int, string>? NameOf = nameOf;

    /// <summary>
    /// False for what bears on the chance of failing but is no part of a way to fail, such as an order for a spare.
    /// </summary>
    public bool IsFault { get; init; } = true;

    /// <summary>Any higher value is read as the usual one.</summary>
    public int Highest { get; init; } = int.MaxValue;
}

/// <summary>
/// Describes a state by how it departs from the usual one, in which a history most likely starts. A feature counts the copies
/// of a component in one state, or tells how far a variable is above or below its usual value. Most are zero in any state.
/// </summary>
internal sealed class Features
{
    /// <summary>Stands between the names in a list of them. No name has it.</summary>
    public const char Separator = '\0';

    // Each feature's name for an amount of it.
    private readonly List<Func<int, string>> names = [];
    private readonly List<bool> faults = [];
    private readonly Coding[] codings;

    public Features(StateSpace space, IEnumerable<VariableGroup> groups)
    {
        var likeliest = new Script();
        space.Start(likeliest);
        space.Settle(likeliest);
        Usual = [.. space.Values];
        UsualPerformance = space.Performance;
        codings = new Coding[Usual.Length];
        List<int> variables = [];
        foreach (VariableGroup group in groups.Where(group => group.Count > 0))
        {
            (int low, int high) = space.Variables[group.First];
            high = Math.Min(high, group.Highest);
            int usual = Usual[group.First];
            codings.AsSpan(group.First, group.Count).Fill(new(true, names.Count, low, high, usual, group.NameOf is not null));
            variables.AddRange(Enumerable.Range(group.First, group.Count));
            names.AddRange(group.NameOf is null
                ? [amount => Invariant($"{group.Name}={usual + amount}"), amount => Invariant($"{group.Name}={usual - amount}")]
                : Enumerable.Range(low, high - low + 1).Where(value => value != usual).Select(group.NameOf).Select(Counted));
            faults.AddRange(Enumerable.Repeat(group.IsFault, names.Count - faults.Count));
        }
        Variables = [.. variables];
    }

    public int Count => names.Count;

    public readonly int[] Usual;

    public readonly double UsualPerformance;

    /// <summary>
    /// Whether some variables follow from the others, as a tree's gates do, so that one cannot be changed alone.
    /// </summary>
    public bool HasDerived { get; init; }

    /// <summary>Those that the features tell of.</summary>
    public readonly int[] Variables;

    public bool IsFault(int feature) => faults[feature];

    /// <summary>Whether a variable's value is not its usual one, and counts towards a feature.</summary>
    public bool IsExcess(int variable, int value, int feature) =>
        codings[variable] is { IsRead: true } coding && value != Usual[variable] && coding.Has(value)
        && coding.Of(value, 1).Feature == feature;

    public string NameOf(Level level) => names[level.Feature](level.Amount);

    /// <summary>Lists a state's features that are not zero, in order.</summary>
    public void Read(int[] values, List<Level> levels)
    {
        levels.Clear();
        foreach (int variable in Variables)
        {
            if (values[variable] != Usual[variable])
                AddChange(variable, Usual[variable], values[variable], levels);
        }
        Merge(levels);
    }

    /// <summary>Lists what some changes, which end in the given values, have added to each feature.</summary>
    public void ReadChanges(ReadOnlySpan<Change> changes, int[] values, List<Level> levels)
    {
        levels.Clear();
        for (int i = 0; i < changes.Length; i++)
        {
            int variable = changes[i].Variable;
            if (!codings[variable].IsRead)
                continue;
            int next = i + 1;
            while (next < changes.Length && changes[next].Variable != variable)
                next++;
            AddChange(variable, changes[i].Before, next < changes.Length ? changes[next].Before : values[variable], levels);
        }
        Merge(levels);
    }

    private static Func<int, string> Counted(string name) => amount => amount == 1 ? name : Invariant($"{name} ×{amount}");

    private static void Merge(List<Level> levels)
    {
        if (levels.Count < 2)
            return;
        Span<Level> all = CollectionsMarshal.AsSpan(levels);
        all.Sort(static (a, b) => a.Feature - b.Feature);
        int kept = 0;
        foreach (Level level in all)
        {
            if (kept > 0 && all[kept - 1].Feature == level.Feature)
                all[kept - 1] = level with { Amount = all[kept - 1].Amount + level.Amount };
            else
                all[kept++] = level;
            kept -= all[kept - 1].Amount == 0 ? 1 : 0;
        }
        CollectionsMarshal.SetCount(levels, kept);
    }

    private void AddChange(int variable, int before, int now, List<Level> levels)
    {
        Coding coding = codings[variable];
        if (coding.Has(before))
            levels.Add(coding.Of(before, -1));
        if (coding.Has(now))
            levels.Add(coding.Of(now, 1));
    }

    /// <summary>A variable's features start at <c>First</c>, and the value <c>Zero</c> has none.</summary>
    private readonly struct Coding(bool isRead, int first, int low, int high, int zero, bool isKind)
    {
        public readonly bool IsRead = isRead;
        public readonly int First = first;
        public readonly int Low = low;
        public readonly int High = high;
        public readonly int Zero = zero;
        public readonly bool IsKind = isKind;

        public bool Has(int value) => value != Zero && value <= High;

        public Level Of(int value, int sign) => IsKind
            ? new(First + value - Low - (value > Zero ? 1 : 0), sign)
            : new(First + (value > Zero ? 0 : 1), sign * Math.Abs(value - Zero));
    }
}
