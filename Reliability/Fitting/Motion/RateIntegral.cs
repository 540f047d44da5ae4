using MssPinn.Engine.Autodiff;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Enclosures;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>
/// The integral of a rate between two times, on dual numbers: in closed form for a sum of powers of time, which covers Weibull
/// hazards and bathtubs, and otherwise by adaptive Gauss–Legendre quadrature. It is NaN where the rate is negative.
/// </summary>
/// <param name="formula">The rate.</param>
/// <param name="symbols">The values in it.</param>
/// <param name="unit">A typical time.</param>
internal sealed class RateIntegral(Expression formula, Symbols symbols, double unit)
{
    private const double Tolerance = 1e-11;

    // A cell this narrow, for its time, holds a kink. A rate that needs more cells turns too often to follow.
    private const double FinestShare = 1e-12, FinestWidth = 1e-290;
    private const int MostCells = 50_000;

    private static readonly (double[] Nodes, double[] Weights) Rule = GaussLegendre.Rule(8);

    private readonly TimePower[]? powers = TimePower.Sum(formula, symbols, unit);
    private Expression? bound;
    private int cells;

    public WideDual Over(double from, double to)
    {
        if (powers is null)
        {
            (bound, cells) = (bound ?? formula.Bind(symbols.Numbers), 0);
            return bound.At(to) < 0 ? double.NaN : Refine(from, to, Gauss(from, to));
        }

        WideDual sum = 0;
        foreach (TimePower power in powers)
            sum += power.Integral(from, to);
        return sum;
    }

    private WideDual Refine(double from, double to, WideDual coarse)
    {
        if (!coarse.IsFinite || ++cells > MostCells)
            return double.NaN;
        double middle = (from + to) / 2;
        WideDual left = Gauss(from, middle), right = Gauss(middle, to), fine = left + right;
        bool agrees = (fine - coarse).Magnitude <= Tolerance * fine.Magnitude;
        return (agrees && Enclosure.Of(bound!, from, to).IsSmooth) || to - from <= FinestShare * to ? fine
            : from == 0 ? FromZero(to)
            : Refine(from, middle, left) + Refine(middle, to, right);
    }

    /// <summary>Halves its way toward a singularity at zero, until the parts fall as a geometric series, and sums that.</summary>
    private WideDual FromZero(double end)
    {
        WideDual sum = 0, part = double.NaN, total = double.NaN;
        for (; end > FinestWidth && sum.IsFinite; end /= 2)
        {
            (WideDual larger, WideDual previous) = (part, total);
            sum += part = Refine(end / 2, end, Gauss(end / 2, end));
            if (part.IsZero && Enclosure.Of(bound!, 0, end).Range.High == 0)
                return sum;
            total = part.Value < larger.Value ? sum + (part * part / (larger - part)) : double.NaN;

            // The range of the rate rules out a feature nearer to zero, unless the rate is infinite there.
            double highest = Enclosure.Of(bound!, 0, end).Range.High;
            bool hidesNothing = !double.IsFinite(highest) || highest * end <= sum.Value;
            if ((total - previous).Magnitude <= Tolerance * total.Magnitude && hidesNothing)
                return total;
        }
        return part.IsZero ? sum : double.NaN;
    }

    private WideDual Gauss(double from, double to)
    {
        WideDual sum = 0;
        double half = (to - from) / 2;
        for (int i = 0; i < Rule.Nodes.Length; i++)
        {
            WideDual rate = symbols.Evaluate(formula, from + (half * (1 + Rule.Nodes[i])));
            sum += rate.Value < 0 ? double.NaN : half * Rule.Weights[i] * rate;
        }
        return sum;
    }
}
