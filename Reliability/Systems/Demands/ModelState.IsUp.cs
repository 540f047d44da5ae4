using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability;

public sealed partial class ModelState
{
    /// <summary>Whether the system is up in this state.</summary>
    /// <value>Null if the state alone does not decide that, as in a component of a plant, or if the model does not say.</value>
    public bool? IsUp => chain.Model is { IsPlant: false, Demand: not null } && Performance is double performance
        ? Demand.Of(chain.Model).IsMetBy(performance)
        : null;
}
