using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Written;

/// <summary>A transition with <c>after</c>, as a JSON model gives it.</summary>
/// <param name="Delay">With the parameters' values in place.</param>
/// <param name="Branches">Where it leads, with the probabilities' formulas.</param>
/// <param name="Law">The law's name, or null for a fixed delay.</param>
/// <param name="Arguments">The law's arguments, or the fixed delay, in terms of the parameters.</param>
internal sealed record WrittenDelay(Delay Delay, IReadOnlyList<Branch> Branches, string? Law, IReadOnlyList<Expression> Arguments)
    : WrittenStep
{
    public string Text => Law is null
        ? FormulaText.Of(Arguments[0])
        : $"{Law}({string.Join(", ", Arguments.Select(argument => FormulaText.Of(argument)))})";
}
