using MssPinn.Reliability.Formats.Prism.Parsing;

namespace MssPinn.Reliability.Formats.Properties;

/// <summary>One property as written.</summary>
/// <param name="label">Its name as written; null if it has none.</param>
/// <param name="text">On one line, without its name.</param>
/// <param name="formula">Each operator in it is a leaf, which stands for a query.</param>
/// <param name="queries">Those, by their leaves.</param>
internal sealed class PropertySyntax(Token? label, string text, Syntax formula, IReadOnlyDictionary<Syntax, Query> queries)
{
    public readonly Token? Label = label;
    public readonly string Text = text;
    public readonly Syntax Formula = formula;
    public readonly IReadOnlyDictionary<Syntax, Query> Queries = queries;

    public string? Name => Label?.Text;
}

/// <summary>What stands between the brackets of a P, S or R operator.</summary>
internal abstract record Query
{
    /// <summary>The sign and the number that its value is compared with; null for =?.</summary>
    public (Token Sign, Syntax Threshold)? Bound { get; init; }
}

/// <summary>What is valid in PRISM, and not answered here.</summary>
/// <param name="Reason">A sentence that names it.</param>
internal sealed record RefusedQuery(string Reason) : Query;

/// <summary>The probability of Left U[From, To] Right, or of its negation. Every other path formula is one of those.</summary>
/// <param name="Left">Null for true.</param>
/// <param name="Right">The goal.</param>
/// <param name="From">Null for zero.</param>
/// <param name="To">Null for no limit.</param>
/// <param name="IsNegated">Whether the negation is asked for.</param>
internal sealed record UntilQuery(Syntax? Left, Syntax Right, Syntax? From, Syntax? To, bool IsNegated) : Query;

internal sealed record SteadyQuery(Syntax Condition) : Query;

internal enum RewardKind
{
    /// <summary>F: until a condition holds.</summary>
    Reaching,

    /// <summary>C: over all time.</summary>
    Total,

    /// <summary>C&lt;=t.</summary>
    Cumulative,

    /// <summary>I=t.</summary>
    Instant,

    /// <summary>S.</summary>
    LongRun,
}

/// <param name="Structure">A name in quotes or a number; null for the first.</param>
/// <param name="Kind">What is summed.</param>
/// <param name="Argument">The condition or the time, for the kinds that have one.</param>
internal sealed record RewardQuery(Syntax? Structure, RewardKind Kind, Syntax? Argument = null) : Query;
