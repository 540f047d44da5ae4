namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// What most jumps need to know of a rule. These lie side by side, so that among thousands of components a jump still reads
/// little memory.
/// </summary>
/// <param name="rule">The rule.</param>
/// <param name="law">The place of its delay among the space's laws.</param>
internal readonly struct TimedRule(Rule rule, int law = -1)
{
    public readonly Rule Rule = rule;

    /// <summary>Its rate, or NaN if that is not a number alone.</summary>
    public readonly double Constant = rule.Rate?.Constant ?? double.NaN;

    public readonly int From = rule.From;

    /// <summary>Where it leads, or −1 if it branches.</summary>
    public readonly int To = rule.To.States is [int only] ? only : -1;

    /// <summary>−1 if it is no delay.</summary>
    public readonly int Law = rule.Law is null ? -1 : law;

    public readonly bool HasCrew = rule.Crew >= 0;

    public readonly bool HasSpare = rule.Spare >= 0;

    public readonly bool HasCondition = rule.When is not null;

    public readonly bool HasCost = rule.Cost != 0;
}
