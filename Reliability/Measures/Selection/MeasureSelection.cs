namespace MssPinn.Reliability.Measures.Selection;

/// <summary>Which measures a solve is to give, and why it leaves out the others.</summary>
/// <param name="requested">The measures that were named, or null for the default ones.</param>
/// <param name="notes">Where to say what is left out.</param>
/// <param name="keys">For any of those measures, the results within it that were named.</param>
internal sealed class MeasureSelection(
    IReadOnlyCollection<Measure>? requested, List<string> notes, IReadOnlyCollection<string>? keys = null)
{
    public const string NotAskedFor = "it was not asked for";

    private static readonly Measure[] Restatements = MeasureTraits.Where(traits => traits.Basis is not null);

    private readonly string?[] reasons = new string?[MeasureTraits.All.Count];
    private readonly bool[]? named = requested is null ? null : WithBases(requested);
    private readonly string?[] reasonsOfParts = new string?[MeasurePart.All.Length];

    /// <summary>Whether a measure that has no exact route is simulated, and not left out.</summary>
    public bool IsSimulatedIfLacking { get; init; }

    /// <summary>The measures that have been left to a simulation, and why.</summary>
    public (string Obstacle, Measure[] Measures)? ToSimulate { get; private set; }

    public bool WasRequested(Measure measure) => named?[(int)measure] ?? false;

    public bool WasRequested(MeasurePart part) => WasRequested(part.Measure)
        && (keys is null || keys.Any(part.IsUnder) || !keys.Any(key => MeasureTraits.Named(key)?.Measure == part.Measure));

    /// <summary>Whether a result was named by a key that ends in this word.</summary>
    public bool NamesKey(string word) => keys?.Any(key => key.EndsWith($".{word}", StringComparison.OrdinalIgnoreCase)) ?? false;

    public bool Wants(MeasurePart part) => WhyNot(part) is null;

    public bool Wants(Measure measure) =>
        reasons[(int)measure] is null && (named?[(int)measure] ?? MeasureTraits.Of(measure).IsDefault);

    public bool WantsAny(params ReadOnlySpan<Measure> measures)
    {
        foreach (Measure measure in measures)
        {
            if (Wants(measure))
                return true;
        }
        return false;
    }

    /// <summary>The end of a sentence, or null for a measure that is given.</summary>
    public string? WhyNot(Measure measure) =>
        !MeasureTraits.Exists(measure) ? "it is not a measure" : Wants(measure) ? null : reasons[(int)measure] ?? NotAskedFor;

    public string? WhyNot(MeasurePart part) => WhyNot(part.Measure) ?? ReasonOf(part);

    /// <summary>Takes a measure as asked for, because one that was asked for stands for it too.</summary>
    public void Include(Measure measure) => named?[(int)measure] = true;

    /// <summary>Drops measures, with one note for those that were wanted.</summary>
    public void LeaveOut(string reason, params ReadOnlySpan<Measure> measures)
    {
        var names = new List<string>();
        foreach (Measure measure in WithRestatements(measures))
        {
            if (!Wants(measure))
                continue;
            reasons[(int)measure] = reason;
            names.Add(measure.Name());
        }
        if (names.Count > 0)
            notes.Add($"No {string.Join(", ", names)}: {reason}.");
    }

    /// <summary>Drops measures that nobody expects of such a model, with a note only if they were asked for by name.</summary>
    public void PassOver(string reason, params ReadOnlySpan<Measure> measures)
    {
        if (named is not null)
            LeaveOut(reason, measures);
        foreach (Measure measure in WithRestatements(measures))
            reasons[(int)measure] ??= reason;
    }

    /// <summary>Drops measures that apply to the model and that only a simulation could give, or leaves them to one.</summary>
    /// <param name="reason">The cause, and after a semicolon any advice.</param>
    /// <param name="lacking">The measures.</param>
    public void LackExactRoute(string reason, params ReadOnlySpan<Measure> lacking)
    {
        if (!IsSimulatedIfLacking)
        {
            Simulable.AddRange(lacking.ToArray().Where(Wants));
            LeaveOut(reason, lacking);
        }
        else if (SetAside(reason, lacking) is [_, ..] wanted)
        {
            ToSimulate = (ToSimulate?.Obstacle ?? reason, [.. ToSimulate?.Measures ?? [], .. wanted]);
        }
    }

    /// <summary>Those that were left out, and that a simulation could give.</summary>
    public readonly List<Measure> Simulable = [];

    /// <summary>Drops measures with no note, and gives those that were wanted.</summary>
    public List<Measure> SetAside(string reason, params ReadOnlySpan<Measure> measures)
    {
        List<Measure> wanted = [.. WithRestatements(measures).Distinct().Where(Wants)];
        foreach (Measure measure in wanted)
            reasons[(int)measure] = reason;
        return wanted;
    }

    /// <summary>Drops a part of a measure, with a note if it was wanted.</summary>
    public void LeaveOut(string reason, MeasurePart part)
    {
        if (Wants(part))
            notes.Add($"No {part.InNotes} in {part.Measure.Name()}: {reason}.");
        PassOver(reason, part);
    }

    /// <summary>Drops a part of a measure, with no note.</summary>
    public void PassOver(string reason, MeasurePart part) => ReasonOf(part) ??= reason;

    private ref string? ReasonOf(MeasurePart part) => ref reasonsOfParts[Array.IndexOf(MeasurePart.All, part)];

    private static bool[] WithBases(IEnumerable<Measure> measures)
    {
        var chosen = new bool[MeasureTraits.All.Count];
        foreach (Measure measure in measures)
            chosen[(int)measure] = chosen[(int)(MeasureTraits.Of(measure).Basis ?? measure)] = true;
        return chosen;
    }

    private static List<Measure> WithRestatements(ReadOnlySpan<Measure> measures)
    {
        List<Measure> all = [.. measures];
        foreach (Measure restatement in Restatements)
        {
            foreach (Measure measure in measures)
            {
                if (MeasureTraits.Of(restatement).Basis == measure)
                    all.Add(restatement);
            }
        }
        return all;
    }
}
