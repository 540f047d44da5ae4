namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>The name of a fault tree's top event, while which the system is down. Null for any other model.</summary>
    public string? TopEvent { get; internal init; }

    /// <summary>Whether it is a plant in which nothing ever changes, such as a fault tree of constant probabilities.</summary>
    /// <remarks>It needs no horizon.</remarks>
    public bool IsTimeless => IsPlant && !HasDependence && VaryingDemand?.Step is null && Components.All(
        component => component is { WrittenTransitions.Count: 0, Delays.Count: 0, Events.Count: 0 });
}
