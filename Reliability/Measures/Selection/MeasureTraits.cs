namespace MssPinn.Reliability;

/// <summary>What a <see cref="Reliability.Measure"/> is called, and what kind of numbers it gives.</summary>
public sealed class MeasureTraits
{
    // A row for each measure, in the order of Measure. Nothing else may rely on that order.
    private static readonly MeasureTraits[] Table =
    [
        new(Measure.States, "states", Kind.Series | Kind.Several | Kind.Probability),
        new(Measure.Components, "components", Kind.Series | Kind.Several | Kind.Probability),
        new(Measure.Levels, "levels", Kind.Series | Kind.Several | Kind.Probability),
        new(Measure.Availability, "availability", Kind.Series | Kind.Probability | Kind.Benefit | Kind.Studied),
        new(Measure.Unavailability, "unavailability", Kind.Series | Kind.Probability | Kind.Studied),
        new(Measure.Reliability, "reliability", Kind.Series | Kind.Probability | Kind.Benefit | Kind.Studied),
        new(Measure.Unreliability, "unreliability", Kind.Series | Kind.Probability | Kind.Studied),
        new(Measure.ExpectedPerformance, "expectedPerformance", Kind.Series | Kind.Benefit | Kind.Studied),
        new(Measure.ExpectedDeficiency, "expectedDeficiency", Kind.Series | Kind.Studied),
        new(Measure.FailureFrequency, "failureFrequency", Kind.Series | Kind.Studied),
        new(Measure.MeanAvailability, "meanAvailability", Kind.Probability | Kind.Benefit | Kind.Studied),
        new(Measure.MeanUnavailability, "meanUnavailability", Kind.Probability | Kind.Studied),
        new(Measure.ExpectedFailures, "expectedFailures", Kind.Studied),
        new(Measure.Mttf, "mttf", Kind.Benefit | Kind.Studied),
        new(Measure.SteadyState, "steadyState", Kind.Several | Kind.Probability),
        new(Measure.Rewards, "rewards", Kind.Series | Kind.Several | Kind.Studied),
        new(Measure.Importance, "importance", Kind.Series | Kind.Several),
        new(Measure.B10Life, "b10Life", Kind.Benefit),
        new(Measure.Sil, "sil", Kind.Benefit | Kind.OnRequest),
        new(Measure.MeanFailureFrequency, "meanFailureFrequency", Kind.Studied) { Basis = Measure.ExpectedFailures },
        new(Measure.SilHighDemand, "silHighDemand", Kind.Benefit | Kind.OnRequest) { Basis = Measure.ExpectedFailures },
        new(Measure.RiskReduction, "riskReduction", Kind.Benefit | Kind.Studied) { Basis = Measure.MeanUnavailability },
        new(Measure.ExpectedDowntime, "expectedDowntime", Kind.Studied) { Basis = Measure.MeanUnavailability },
        new(Measure.TotalDeficiency, "totalDeficiency", Kind.Studied),
        new(Measure.FailureModes, "failureModes", Kind.Series | Kind.Several | Kind.Probability),
        new(Measure.TimeBeforeFailure, "timeBeforeFailure", Kind.Several),
        new(Measure.SteadyStateProbabilities, "steadyState.states", Kind.Several | Kind.Probability),
        new(Measure.ProductionAvailability, "productionAvailability", Kind.Probability | Kind.Benefit | Kind.Studied)
        {
            Basis = Measure.TotalDeficiency,
        },
        new(Measure.Crews, "crews", Kind.Several),
        new(Measure.Spares, "spares", Kind.Several),
        new(Measure.CutSets, "cutSets", Kind.Several),
    ];

    private readonly Kind kind;

    private MeasureTraits(Measure measure, string name, Kind kind) => (Measure, Name, this.kind) = (measure, name, kind);

    [Flags]
    private enum Kind
    {
        None = 0,
        Series = 1,
        Several = 2,
        Probability = 4,
        Benefit = 8,
        Studied = 16,
        OnRequest = 32,
    }

    /// <summary>Every measure, in the order of <see cref="Reliability.Measure"/>.</summary>
    public static IReadOnlyList<MeasureTraits> All { get; } = Array.AsReadOnly(Table);

    /// <summary>The measure that these traits describe.</summary>
    public Measure Measure { get; }

    /// <summary>Its name in results, in saved files and on the command line, such as <c>meanUnavailability</c>.</summary>
    public string Name { get; }

    /// <summary>Whether it gives a series over time.</summary>
    public bool VariesWithTime => Is(Kind.Series);

    /// <summary>Whether its values are probabilities.</summary>
    public bool IsProbability => Is(Kind.Probability);

    /// <summary>Whether a study can give its spread.</summary>
    public bool CanBeStudied => Is(Kind.Studied);

    /// <summary>The measure that it merely restates, if any. It is asked for and left out with that one.</summary>
    internal Measure? Basis { get; private init; }

    /// <summary>Whether a target for it is a floor, as for availability, and not a ceiling.</summary>
    internal bool HigherIsBetter => Is(Kind.Benefit);

    /// <summary>Whether a solve gives it, where it applies, when no measures are named.</summary>
    internal bool IsDefault => !Is(Kind.OnRequest);

    /// <summary>Whether it is one number at each time, and not one for each state, component or the like.</summary>
    internal bool IsSingleSeries => Is(Kind.Series) && !Is(Kind.Several);

    /// <summary>The traits of a measure.</summary>
    /// <exception cref="ModelException">The value is not a measure.</exception>
    public static MeasureTraits Of(Measure measure) =>
        Exists(measure) ? Table[(int)measure] : throw new ModelException($"{measure} is not a measure.");

    /// <summary>The measure with a <see cref="Name"/>, in any case, or null if there is none.</summary>
    /// <param name="name">A result's key, such as <c>steadyState.availability</c>, stands for its measure.</param>
    public static MeasureTraits? Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);

        // Where one name starts another, the longer comes later.
        return Array.FindLast(Table, traits => $"{name}.".StartsWith($"{traits.Name}.", StringComparison.OrdinalIgnoreCase));
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static bool Exists(Measure measure) => (uint)measure < Table.Length;

    internal static Measure[] Where(Predicate<MeasureTraits> holds) =>
        Array.ConvertAll(Array.FindAll(Table, holds), traits => traits.Measure);

    private bool Is(Kind flag) => (kind & flag) != 0;
}
