using static System.FormattableString;

namespace MssPinn.Reliability.Expressions;

/// <summary>The formula that holds up to and including a time. A rate's last piece holds until infinity.</summary>
internal readonly record struct RatePiece(double Until, Expression Formula);

/// <summary>A transition rate over time: continuous formulas, with jumps only where one piece ends.</summary>
/// <param name="Pieces">In increasing order of their ends.</param>
/// <param name="Description">How errors name it, such as "the rate from 'up' to 'down'".</param>
/// <param name="Location">Where errors point.</param>
internal sealed record Rate(IReadOnlyList<RatePiece> Pieces, string Description = "a rate", SourceLocation Location = default)
{
    /// <summary>The rate of a term whose weights are the rates themselves.</summary>
    public static readonly Rate One = Of(new Number(1));

    /// <summary>Whether its formula keeps parameters as symbols, so that nothing may take it for a plain number.</summary>
    public bool IsSymbolic { get; init; }

    public bool IsConstant => !IsSymbolic && Pieces is [{ Formula.DependsOnTime: false }];

    public bool ReadsPlant => Pieces.Any(piece => piece.Formula.ReadsPlant);

    public static Rate Of(Expression formula) => new([new RatePiece(double.PositiveInfinity, formula)]);

    /// <summary>The same with another formula in each piece.</summary>
    public Rate Select(Func<Expression, Expression> change) =>
        this with { Pieces = [.. Pieces.Select(piece => piece with { Formula = change(piece.Formula) })] };

    public Rate Times(Expression factor) => Select(formula => Expression.Apply(Operator.Multiply, factor, formula));

    public void CollectReadings(ICollection<int> indices)
    {
        foreach (RatePiece piece in Pieces)
            piece.Formula.CollectReadings(indices);
    }

    /// <summary>The formula at a time; at a piece's end, that of the piece that ends.</summary>
    public Expression FormulaAt(double origin, double elapsed = 0)
    {
        var search = new Bisection(Pieces.Count - 1);
        while (search.IsOpen)
            search.Narrow(elapsed > Pieces[search.Middle].Until - origin);
        return Pieces[search.Passed].Formula;
    }

    /// <summary>The value at a time. A formula that touches zero may round below it, which is not a negative rate.</summary>
    public double At(double time) => Math.Max(0, FormulaAt(time).At(time));

    /// <summary>The value at a time that is given as a sum, with the digits that rounding that sum would lose.</summary>
    public double At(double origin, double elapsed) => Math.Max(0, FormulaAt(origin, elapsed).At(origin, elapsed));

    /// <summary>The same for a time within a step, where even the time since the origin is too coarse.</summary>
    public double At(double origin, DoubleDouble elapsed) => Math.Max(0, FormulaAt(origin, elapsed.High).At(origin, elapsed));

    /// <exception cref="ModelException">With these values a constant piece is negative or not finite.</exception>
    public Rate Bind(IReadOnlyDictionary<string, double> parameters)
    {
        var bound = new RatePiece[Pieces.Count];
        for (int i = 0; i < bound.Length; i++)
        {
            bound[i] = Pieces[i] with { Formula = Pieces[i].Formula.Bind(parameters) };
            if (bound[i].Formula is Number { Value: not (>= 0 and < double.PositiveInfinity) } number)
                throw Invalid(number.Value, "");
        }
        return this with { Pieces = bound };
    }

    public ModelException Invalid(double value, string when) => Location.Error(value switch
    {
        double.NaN => $"{Description} is not a number{when}; look for 0/0, the root or logarithm of a negative number, "
            + "an exp that overflows (write exp(x)/(1 + exp(x)) as 1/(1 + exp(-x))), "
            + "or a Weibull shape or scale that is not positive.",
        double.PositiveInfinity => $"{Description} is infinite{when}; a rate must be finite.",
        _ => Invariant($"{Description} is negative ({value:G6}){when}; a rate must be zero or more."),
    });
}
