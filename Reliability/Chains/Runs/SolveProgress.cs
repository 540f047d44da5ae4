namespace MssPinn.Reliability;

/// <summary>How far a long call has come.</summary>
public sealed record SolveProgress
{
    internal SolveProgress(string stage, double fraction)
    {
        Stage = stage;
        Fraction = fraction;
    }

    /// <summary>What is being done, in a few words.</summary>
    public string Stage { get; internal init; }

    /// <summary>The share of the stage that is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }

    /// <summary>Each task's loss, while a network trains.</summary>
    public IReadOnlyList<double> Losses { get; internal init; } = [];
}
