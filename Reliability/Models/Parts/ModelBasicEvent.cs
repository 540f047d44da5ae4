namespace MssPinn.Reliability;

/// <summary>A basic event of a fault tree, as its file gives it.</summary>
public sealed class ModelBasicEvent
{
    internal ModelBasicEvent(string name, IReadOnlyDictionary<string, string> attributes)
    {
        Name = name;
        Attributes = attributes;
    }

    /// <summary>What gates call it.</summary>
    public string Name { get; }

    /// <summary>Its formulas by key, such as "lambda" and "2*x".</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
