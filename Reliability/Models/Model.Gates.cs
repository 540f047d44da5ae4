using MssPinn.Reliability.Models.Trees;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>
    /// The gates of a Galileo tree that bear on its top event, in the order of the file. Empty for any other model.
    /// </summary>
    public IReadOnlyList<ModelGate> Gates { get; internal init; } = [];

    /// <summary>Its basic events, likewise. Those within a dynamic module are not among the <see cref="Chains"/>.</summary>
    public IReadOnlyList<ModelBasicEvent> BasicEvents { get; internal init; } = [];

    /// <summary>Set for a fault tree with dynamic modules. These alone say what the components that stand for them do.</summary>
    internal TreeModules? Modules { get; init; }
}
