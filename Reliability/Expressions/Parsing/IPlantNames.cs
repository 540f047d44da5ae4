namespace MssPinn.Reliability.Expressions.Parsing;

/// <summary>The components, blocks and networks that a formula may read.</summary>
internal interface IPlantNames
{
    ICollection<string> All { get; }

    /// <summary>The performance of one of <see cref="All"/>.</summary>
    Reading Performance(string name);

    /// <summary>How many copies of a component are in a state.</summary>
    /// <param name="name">As written.</param>
    /// <param name="state">As written.</param>
    /// <param name="error">Makes the exception for a cause, if either is unknown.</param>
    Reading Count(string name, string state, Func<string, ModelException> error);
}

/// <summary>What the names in a formula may mean.</summary>
/// <param name="parameters">The model's.</param>
/// <param name="plant">Null where a formula cannot read the plant.</param>
internal sealed class FormulaScope(ICollection<string> parameters, IPlantNames? plant = null)
{
    public readonly ICollection<string> Parameters = parameters;
    public readonly IPlantNames? Plant = plant;

    /// <summary>Whether a name that is both means the plant's part, as it does everywhere but in a rate.</summary>
    public bool PrefersPlant { get; init; }

    /// <summary>Whether it is a structure or a part of one, which knows no time and may be of any length.</summary>
    public bool IsStructure { get; init; }
}
