using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>Shocks that come at a rate, and may each move copies of several components.</summary>
public sealed class CommonCause
{
    internal CommonCause(string name, Rate rate, IReadOnlyList<CommonCauseMove> moves)
    {
        Name = name;
        Rate = rate;
        Moves = moves;
    }

    /// <summary>A label for reports.</summary>
    public string Name { get; }

    /// <summary>The rate of the shocks, as the model gives it.</summary>
    public string RateFormula => FormulaText.Of(Rate);

    /// <summary>What a shock does. Each copy makes at most one of the moves out of its state, independently.</summary>
    public IReadOnlyList<CommonCauseMove> Moves { get; }

    /// <summary>What the model says of it.</summary>
    public string? Description { get; internal init; }

    /// <summary>In terms of the parameters and readings.</summary>
    internal readonly Rate Rate;
}

/// <summary>What a shock does to a copy that it finds in one state.</summary>
public sealed class CommonCauseMove
{
    internal CommonCauseMove(Models.Component target, int component, int from, int to, double probability)
    {
        Component = target.Name;
        From = target.StateNames[from];
        To = target.StateNames[to];
        ComponentIndex = component;
        FromIndex = from;
        ToIndex = to;
        Probability = probability;
    }

    /// <summary>The component's name.</summary>
    public string Component { get; }

    /// <summary>The name of the state just before the shock.</summary>
    public string From { get; }

    /// <summary>That of the state just after it.</summary>
    public string To { get; }

    /// <summary>The probability of the move, for each copy in <see cref="From"/>.</summary>
    public double Probability { get; }

    /// <summary>What the model says of it.</summary>
    public string? Description { get; internal init; }

    internal readonly int ComponentIndex;

    internal readonly int FromIndex;

    internal readonly int ToIndex;
}
