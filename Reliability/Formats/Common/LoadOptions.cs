using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>What to add to a model file, or change in it, as it is read.</summary>
public sealed partial record LoadOptions
{
    /// <summary>Values for parameters and PRISM constants, by name. A <c>bool</c> constant takes 1 or 0.</summary>
    /// <remarks>A normal or lognormal distribution moves with its value. A derived parameter drops its formula.</remarks>
    public IReadOnlyDictionary<string, double> Values { get; init; } = new Dictionary<string, double>();

    /// <summary>Distributions for parameters and PRISM <c>double</c> constants, by name. They replace any in the file.</summary>
    public IReadOnlyDictionary<string, Distribution> Ranges { get; init; } = new Dictionary<string, Distribution>();

    /// <summary>The states in which the system is up: labels or state names, separated by commas.</summary>
    /// <remarks>A condition in the PRISM language on those and on any variables serves as well, such as <c>!failed</c>.</remarks>
    public string? Up { get; init; }

    /// <summary>The states in which the system is down, in the form of <see cref="Up"/>. Give one of the two at most.</summary>
    public string? Down { get; init; }

    /// <summary>The state at time zero: its name, or a label or condition that holds in it alone.</summary>
    public string? Initial { get; init; }

    /// <summary>A chain with more states than this is refused. The default is 3,000,000.</summary>
    public int MaxStates { get; init; } = Limits.DefaultStates;

    /// <summary>
    /// Gives the sheets of a workbook, such as an .xlsx file, wherever a sheet is read. Without it, only sheets saved as text
    /// can be. It throws <see cref="InvalidDataException"/> for a file that it cannot read.
    /// </summary>
    public Func<Stream, IEnumerable<Worksheet>>? WorkbookReader { get; init; }

    /// <summary>Names that may have a value although the model has no use for it, because its properties have.</summary>
    internal HashSet<string> NamesUsedElsewhere { get; init; } = [];

    /// <summary>The names with a value that the model itself must have.</summary>
    internal IEnumerable<string> NamesForModel => Values.Keys.Where(name => !NamesUsedElsewhere.Contains(name));

    /// <summary>A checked copy that later changes to the caller's dictionaries cannot reach.</summary>
    internal LoadOptions Snapshot()
    {
        if (MaxStates < 1)
            throw new ModelException($"the limit on states ({Mention.MaxStates}) must be at least 1.");
        if (Up is not null && Down is not null)
            throw new ModelException($"give the up states ({Mention.Up}) or the down states ({Mention.Down}), not both.");
        foreach ((string name, double value) in Values)
        {
            if (!double.IsFinite(value))
                throw new ModelException($"the value given for {Names.Quote(name)} must be a finite number.");
        }
        return this with
        {
            Values = new Dictionary<string, double>(Values),
            Ranges = new Dictionary<string, Distribution>(Ranges),
            Include = [.. Include],
        };
    }

    /// <exception cref="ModelException">A value or range is given for a name that the model lacks.</exception>
    internal void CheckNames(string kind, ICollection<string> known, SourceLocation location)
    {
        foreach (string name in NamesForModel)
            Check(name);
        foreach (string name in Ranges.Keys)
            Check(name);

        void Check(string name)
        {
            if (!known.Contains(name))
                throw location.Error("cannot set the " + Names.Unknown(kind, name, known));
        }
    }

    /// <summary>A parameter as these options leave it.</summary>
    internal Parameter Apply(Parameter declared)
    {
        string name = declared.Name;
        bool isSet = Values.TryGetValue(name, out double value);
        if (Ranges.TryGetValue(name, out Distribution? range))
            value = isSet ? value : range.Admits(declared.Value) ? declared.Value : range.Centre;
        else if (!isSet)
            return declared;
        return new(name, value, range ?? declared.Distribution?.Around(value)) { Description = declared.Description };
    }
}
