using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Written;

/// <summary>What a JSON model says of an event, beyond the times and the matrix that a chain needs.</summary>
internal sealed class WrittenEvent(IReadOnlyList<WrittenMove> moves)
{
    public readonly IReadOnlyList<WrittenMove> Moves = moves;

    /// <summary>Paid each time that it happens.</summary>
    public double Cost { get; init; }

    public string? Description { get; init; }
}

/// <summary>An event's move as it was written, before any are added together. It may lead back to its own state.</summary>
internal sealed class WrittenMove(int from, int to, double probability, Expression formula)
{
    public readonly int From = from;
    public readonly int To = to;
    public readonly double Probability = probability;
    public readonly Expression Formula = formula;

    /// <summary>Paid each time that it is made.</summary>
    public double Cost { get; init; }

    public string? Description { get; init; }
}
