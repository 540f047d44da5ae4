using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>The crews that a plant's components share.</summary>
    public IReadOnlyList<ModelCrew> Crews { get; internal init; } = [];

    /// <summary>The shelves of spares that they share.</summary>
    public IReadOnlyList<ModelSpare> Spares { get; internal init; } = [];

    /// <summary>The shocks that strike several copies at once. Those of the components' beta factors come last.</summary>
    public IReadOnlyList<CommonCause> CommonCauses { get; internal init; } = [];

    /// <summary>The named parts of a plant's structure.</summary>
    public IReadOnlyList<ModelBlock> Blocks { get; internal init; } = [];

    /// <summary>A plant's networks, whose flows its formulas may read.</summary>
    public IReadOnlyList<ModelNetwork> Networks { get; internal init; } = [];

    /// <summary>Whether any component waits for a crew or a spare, stands by, reads the plant or has a common cause.</summary>
    public bool HasDependence => Components.Any(component => component.HasDependence);

    /// <summary>The file of the equipment list that a JSON model names as its components. Null if it names none.</summary>
    public string? EquipmentListPath { get; internal set; }

    /// <summary>What each <see cref="Expressions.Reading"/> in a rate or a condition stands for.</summary>
    internal IReadOnlyList<Node> Readings { get; init; } = [];
}
