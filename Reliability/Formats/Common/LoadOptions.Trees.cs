namespace MssPinn.Reliability;

public sealed partial record LoadOptions
{
    /// <summary>The gate of a fault tree that is its top event. It is needed only where several gates are below no other.</summary>
    public string? Top { get; init; }

    /// <summary>The paths of further Open-PSA files of the same model, for <see cref="Model.Load"/> to read with the first.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];
}
