using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>An entry of Q over a stretch of time in which it has one formula.</summary>
internal sealed class Link(int from, int to, Expression formula)
{
    public readonly int From = from;
    public readonly int To = to;
    public readonly Expression Formula = formula;

    public void Deconstruct(out int from, out int to, out Expression formula) =>
        (from, to, formula) = (From, To, Formula);
}

/// <summary>
/// Solves p′ = p·Q on dual numbers, between any two times of a stretch with no jump in its rates. A likelihood multiplies
/// probabilities, so the small ones must keep their digits too.
/// </summary>
internal abstract class Flow
{
    /// <summary>Carries a distribution from one time to a later one. Where a rate is not valid, it becomes NaN.</summary>
    public abstract void Advance(Span<WideDual> p, double from, double to);
}
