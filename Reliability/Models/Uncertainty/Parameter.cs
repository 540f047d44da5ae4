using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>A named number that a model's expressions refer to.</summary>
public sealed class Parameter
{
    internal Parameter(string name, double value, Distribution? distribution = null)
    {
        Name = name;
        Value = value;
        Distribution = distribution;
    }

    /// <summary>The name used in expressions.</summary>
    public string Name { get; }

    /// <summary>The value that a single solve uses.</summary>
    public double Value { get; }

    /// <summary>How uncertain the value is, or null if it has no distribution of its own.</summary>
    public Distribution? Distribution { get; }

    /// <summary>How it is derived from other parameters. Null if it is not, or has since been given a value or range.</summary>
    public string? Formula => Definition is null ? null : FormulaText.Of(Definition);

    /// <summary>What the model says of it, such as its source.</summary>
    public string? Description { get; internal init; }

    internal Expression? Definition { get; init; }
}
