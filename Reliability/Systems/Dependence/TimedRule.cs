namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// What most jumps need to know of a rule. These lie side by side, so that among thousands of components a jump still reads
/// little memory.
/// </summary>
/// <param name="rule">The rule.</param>
/// <param name="law">The place of its delay among the space's laws.</param>
internal readonly struct TimedRule(Rule rule, int law = -1)
{
    public Rule Rule { get; } = rule;

    /// <summary>Its rate, or NaN if that is not a number alone.</summary>
    public double Constant { get; } = rule.Rate?.Constant ?? double.NaN;

    public int From { get; } = rule.From;

    /// <summary>Where it leads, or −1 if it branches.</summary>
    public int To { get; } = rule.To.States is [int only] ? only : -1;

    /// <summary>−1 if it is no delay.</summary>
    public int Law { get; } = rule.Law is null ? -1 : law;

    public bool HasCrew { get; } = rule.Crew >= 0;

    public bool HasSpare { get; } = rule.Spare >= 0;

    public bool HasCondition { get; } = rule.When is not null;

    public bool HasCost { get; } = rule.Cost != 0;
}
