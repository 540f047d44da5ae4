using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>One summand of Q(t): a constant sparse matrix times a rate. Transitions that share a formula share a term.</summary>
internal sealed record RateTerm(Rate Rate, RateMatrix Weights);
