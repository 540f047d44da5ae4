namespace MssPinn.Reliability;

public sealed partial record LoadOptions
{
    /// <summary>The gate that is a fault tree's top event. It is needed only where several are below no other.</summary>
    public string? Top { get; init; }

    /// <summary>The paths of further Open-PSA files of the same model, for <see cref="Model.Load"/> to read too.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];
}
