namespace MssPinn.Reliability;

/// <summary>What kind of answer a property has.</summary>
public enum PropertyOutcome
{
    /// <summary>A number, which for a reward may be infinite.</summary>
    Number,

    /// <summary>It holds, whatever the error.</summary>
    True,

    /// <summary>It does not hold, whatever the error.</summary>
    False,

    /// <summary>The error straddles the threshold.</summary>
    Undecided,

    /// <summary>It was not answered.</summary>
    Refused,
}

/// <summary>The answer to one PRISM property.</summary>
public sealed record PropertyResult
{
    internal PropertyResult(string? name, string text) => (Name, Text) = (name, text);

    /// <summary>Its name, or null if it has none.</summary>
    public string? Name { get; }

    /// <summary>The property as written, on one line and without its name.</summary>
    public string Text { get; }

    /// <summary>What kind of answer it has.</summary>
    public PropertyOutcome Outcome { get; internal init; }

    /// <summary>The number; for a comparison, the one that was compared. Null if there is none.</summary>
    public double? Value { get; internal init; }

    /// <summary>How far <see cref="Value"/> may be from the truth.</summary>
    public double? Error { get; internal init; }

    /// <summary>The 95% interval of a simulated <see cref="Value"/>, whose reach is the error. Null for any other.</summary>
    public ConfidenceInterval? Interval { get; internal init; }

    /// <summary>The place and the cause, if it was refused.</summary>
    public string? Refusal => MarkedRefusal is null ? null : Mention.Plain(MarkedRefusal);

    internal string? MarkedRefusal { get; init; }
}
