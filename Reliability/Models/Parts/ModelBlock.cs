using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>A named part of a plant's structure, which other formulas may read.</summary>
public sealed class ModelBlock
{
    internal ModelBlock(string name, Expression formula)
    {
        Name = name;
        Written = formula;
    }

    /// <summary>Its name in formulas.</summary>
    public string Name { get; }

    /// <summary>Its performance, in terms of the components and other blocks.</summary>
    public string Formula => FormulaText.Of(Written);

    internal readonly Expression Written;
}
