namespace MssPinn.Reliability;

/// <summary>A gate of a fault tree, as its file gives it.</summary>
public sealed class ModelGate
{
    internal ModelGate(string name, string kind, IReadOnlyList<string> inputs)
    {
        Name = name;
        Kind = kind;
        Inputs = inputs;
    }

    /// <summary>What other gates call it.</summary>
    public string Name { get; }

    /// <summary>As written, such as "2of3", "wsp" or "pdep=0.2".</summary>
    public string Kind { get; }

    /// <summary>The names of its children, in order. A dependency's first is its trigger.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
