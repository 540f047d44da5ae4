using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability;

/// <summary>A multi-state system: one Markov chain, or a plant of components joined by a structure. Immutable.</summary>
public sealed partial class Model
{
    private IReadOnlyList<ModelChain>? chains;

    internal Model()
    {
    }

    /// <summary>A label for reports.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>What the model says of itself, in free text.</summary>
    public string? Description { get; internal init; }

    /// <summary>The unit that rates and times share. Results are in this unit too.</summary>
    public string? TimeUnit { get; internal init; }

    /// <summary>The hours in <see cref="TimeUnit"/>, if that is one from a second to a year. A year has 8,760.</summary>
    public double? HoursPerTimeUnit => TimeUnits.HoursIn(TimeUnit);

    /// <summary>The mission time, or null if the model leaves it to the solve.</summary>
    public double? Horizon { get; internal set; }

    /// <summary>The system is up while its performance is at least this.</summary>
    /// <value>Null if the model does not say when it is up, or has a <see cref="VaryingDemand"/>.</value>
    public double? Demand { get; internal init; }

    /// <summary>A random demand or a profile, in place of <see cref="Demand"/>.</summary>
    public VaryingDemand? VaryingDemand { get; internal init; }

    /// <summary>The cost of each unit of time for which the system is down.</summary>
    public double DowntimeCost { get; internal init; }

    /// <summary>The cost of each unit of shortfall below the demand, for each unit of time.</summary>
    public double DeficiencyCost { get; internal init; }

    /// <summary>Continuous, for each unit of time: a cost at t counts exp(−rate × t). Null if there is none.</summary>
    public double? DiscountRate { get; internal init; }

    /// <summary>Those among its uncertain parameters. Any pair that is not listed has none.</summary>
    public IReadOnlyList<Correlation> Correlations { get; internal init; } = [];

    /// <summary>The named numbers that its expressions refer to.</summary>
    public IReadOnlyList<Parameter> Parameters { get; internal set; } = [];

    /// <summary>The states and transitions: a chain for each component of a plant, or else the system's one chain.</summary>
    public IReadOnlyList<ModelChain> Chains => chains ??= [.. Components.Select(component => new ModelChain(this, component))];

    /// <summary>Whether the system is made of components, which a structure joins.</summary>
    public bool IsPlant => Structure is not null;

    /// <summary>Whether any transition happens after a delay, so that the time spent in a state matters.</summary>
    public bool IsSemiMarkov => Components.Any(component => component.Delays.Count > 0);

    /// <summary>A plant's performance as a formula in its components' names. Null for a single chain.</summary>
    public string? StructureFormula => WrittenStructure is null ? null : FormulaText.Of(WrittenStructure);

    /// <summary>The model's file, as it was named. Null if it came from none. A saved model keeps no folder.</summary>
    public string? FilePath => Location.File;

    internal bool HasDemand => Demand is not null || VaryingDemand is not null;

    /// <summary>Whether the system is one chain, each of whose states is always up or always down.</summary>
    internal bool HasDownStates => Structure is null && VaryingDemand is null;

    /// <summary>Whether downtime or shortfall costs anything.</summary>
    internal bool HasCharges => DowntimeCost != 0 || DeficiencyCost != 0;

    /// <summary>Without a <see cref="Structure"/> there is exactly one: the system itself.</summary>
    internal IReadOnlyList<Component> Components = [];

    /// <summary>System performance, whose inputs are the indices of the components.</summary>
    internal StructureGraph? Structure { get; init; }

    /// <summary>The same as the model gives it, where components and parameters are symbols.</summary>
    internal Expression? WrittenStructure { get; init; }

    /// <summary>The file as a whole, for faults that have no line.</summary>
    internal SourceLocation Location { get; init; }

    /// <summary>What a reader assumed or passed over, for the user to see beside the results.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The times within a mission at which an event happens or a piece of a rate ends, in increasing order.</summary>
    /// <param name="horizon">The mission's end. Neither it nor time zero is listed.</param>
    /// <exception cref="ArgumentOutOfRangeException">The horizon is negative or not finite.</exception>
    /// <exception cref="ModelException">An event happens more than a million times.</exception>
    public IReadOnlyList<double> Breakpoints(double horizon)
    {
        MissionTime.Check(horizon);
        IEnumerable<double> events = Components.SelectMany(c => c.Events).SelectMany(e => e.TimesBefore(horizon));
        IEnumerable<double> jumps = Components.SelectMany(c => c.Terms).SelectMany(t => t.Rate.Pieces, (_, piece) => piece.Until);
        return [.. events.Concat(jumps).Where(time => time > 0 && time < horizon).Distinct().Order()];
    }

    /// <summary>The same in all else. No number that was computed from the parameters is computed again.</summary>
    internal Model Copy(IReadOnlyList<Parameter> parameters, IReadOnlyList<Component>? components = null)
    {
        var copy = (Model)MemberwiseClone();
        (copy.Parameters, copy.Components, copy.chains) = (parameters, components ?? Components, null);
        return copy;
    }
}
