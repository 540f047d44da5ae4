namespace MssPinn.Reliability;

public sealed partial class Model
{
    private bool? isTimeless;

    /// <summary>The name of a fault tree's top event, while which the system is down. Null for any other model.</summary>
    public string? TopEvent { get; internal init; }

    /// <summary>Whether it is a fault tree in which nothing depends on time.</summary>
    /// <remarks>It needs no horizon, and has one of 1.</remarks>
    public bool IsTimeless => isTimeless ??= TopEvent is not null && !HasDependence && Components.All(
        component => component is { WrittenTransitions.Count: 0, Delays.Count: 0, Events.Count: 0 });
}
