namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>
    /// False for a PRISM model that exceeds the limit on states. Its chain then lists no states or transitions, and it can only
    /// be simulated.
    /// </summary>
    public bool IsExplored => Components[0].Unexplored is null;
}
