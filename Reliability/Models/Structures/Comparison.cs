using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Structures;

/// <summary>1 or 0, by whether its one operand lies between two limits. A vote has no upper limit.</summary>
/// <param name="Low">The least value inside.</param>
/// <param name="High">The greatest.</param>
/// <param name="IsInside">Whether it is 1 inside the limits, rather than outside them.</param>
internal sealed record Comparison(double Low, double High = double.PositiveInfinity, bool IsInside = true) : Gate
{
    public bool Holds(double value) => (value >= Low && value <= High) == IsInside;

    public override double Evaluate(ReadOnlySpan<double> operands) => Holds(operands[0]) ? 1 : 0;

    public override Node Simplify(Node[] operands)
    {
        Interval range = operands[0].Range;
        if (operands[0] is { IsBinary: true, IsConstant: false } && Holds(0) != Holds(1))
            return Holds(1) ? operands[0] : Node.Of(new Comparison(0, 0), operands, new(0, 1));
        bool isDecided = range.High < Low || range.Low > High || (range.Low >= Low && range.High <= High);
        return isDecided || operands[0].IsBinary ? Node.Constant(Evaluate([range.Low])) : Node.Of(this, operands, new(0, 1));
    }

    public override double Largest(ReadOnlySpan<double> sizes) => 1;

    public override bool IsBinary(Node[] operands) => true;

    public override void FindTrends(Node[] operands, Span<Trend> trends)
    {
        (Trend entering, Trend leaving) = IsInside ? (Trend.Rises, Trend.Falls) : (Trend.Falls, Trend.Rises);
        Interval range = operands[0].Range;
        trends[0] = (range.Low < Low ? entering : Trend.None) | (range.High > High ? leaving : Trend.None);
    }

    // A vote's rounding goes with its threshold, as a demand's does. An upper limit is often zero, and reached by cancelling.
    public override Gate Forgiving(double rounding, Node[] operands)
    {
        Interval range = operands[0].Range;
        double size = double.IsFinite(High) ? range.Abs().High : -range.Low;
        return this with
        {
            Low = Low - (rounding * Math.Max(Math.Abs(Low), size)),
            High = High + (rounding * Math.Max(Math.Abs(High), size)),
        };
    }
}
