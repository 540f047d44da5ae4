using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>A delay with formulas for the parts of its <see cref="DelayLaw"/>.</summary>
internal sealed class OpenDelay(Delay written, Expression shape, Expression scale, Expression onset, Share[] branches)
{
    public readonly Delay Written = written;
    public readonly Expression Shape = shape;
    public readonly Expression Scale = scale;
    public readonly Expression Onset = onset;
    public readonly Share[] Branches = branches;

    public int From => Written.From;

    public LawKind Kind => Written.Law.Kind;

    /// <summary>The longest that a uniform delay can be. Null for other laws.</summary>
    public Expression? Limit { get; private init; }

    /// <summary>Whether it was written as exponential.</summary>
    public bool IsMemoryless { get; private init; }

    /// <summary>Whether it can end at a random time in its own state again.</summary>
    public bool RenewsAtRandom => Kind != LawKind.Fixed && Array.Exists(Branches, branch => branch.To == From);

    public static OpenDelay Of(WrittenDelay written, Func<Expression, Expression> close, Share[] branches)
    {
        Expression[] x = [.. written.Arguments.Select(close)];
        Number zero = new(0), one = new(1);
        return written.Delay.Law.Kind switch
        {
            LawKind.Fixed => new(written.Delay, one, one, x[0], branches),
            LawKind.LogNormal => new(written.Delay, x[1], x[0], zero, branches),
            LawKind.Uniform =>
                new(written.Delay, one, Expression.Apply(Operator.Subtract, x[1], x[0]), x[0], branches) { Limit = x[1] },
            _ when x is [var mean] => new(written.Delay, one, mean, zero, branches) { IsMemoryless = true },
            _ => new(written.Delay, x[0], x[1], x.Length > 2 ? x[2] : zero, branches),
        };
    }

    /// <summary>The rates that a memoryless delay amounts to.</summary>
    public IEnumerable<Edge> AsEdges() => Branches.Select(branch => new Edge(
        From, branch.To,
        Rate.Of(Expression.Apply(Operator.Divide, branch.Probability, Scale)) with { Description = Written.Description }));
}

/// <summary>
/// A delay at some values of the parameters. Its functions take the age of the state, and are NaN if it is not valid.
/// </summary>
internal sealed class BoundDelay
{
    // The gamma function's series grows with the root of the shape. A model file has the same limit.
    private const double LargestShape = 1e6;

    private readonly WideDual shape, scale, onset;
    private readonly bool isValid;

    public BoundDelay(OpenDelay delay, Symbols symbols)
    {
        (Open, shape, scale, onset) =
            (delay, symbols.Evaluate(delay.Shape), symbols.Evaluate(delay.Scale), symbols.Evaluate(delay.Onset));
        Shares = Array.ConvertAll(delay.Branches, branch => symbols.Evaluate(branch.Probability));
        isValid = shape.Value is > 0 and <= LargestShape && scale.Value > 0 && onset.Value >= 0
            && Array.TrueForAll(Shares, s => s.Value >= 0);
    }

    public readonly OpenDelay Open;

    /// <summary>One for each branch.</summary>
    public readonly WideDual[] Shares;

    /// <summary>The length of a fixed delay.</summary>
    public double Length => isValid ? onset.Value : double.NaN;

    public WideDual LogSurvival(double age) =>
        !isValid ? double.NaN : age > onset.Value ? Through(age - onset, density: false) : 0;

    public WideDual LogHazard(double age) => age > onset.Value && isValid
        ? Through(age - onset, density: true) - WideDual.Log(age - onset) - LogSurvival(age)
        : double.NegativeInfinity;

    /// <summary>A law's function, with one pass of dual numbers for each of its arguments that varies.</summary>
    private WideDual Through(WideDual past, bool density)
    {
        Dual<double> byScale = Law(shape.Value, Dual.Variable(scale.Value), past.Value);
        WideDual result = scale.Through(byScale);
        if (!shape.IsConstant)
            result += shape.Times(Law(Dual.Variable(shape.Value), scale.Value, past.Value).Derivative);
        if (!past.IsConstant)
            result += past.Times(Law(shape.Value, scale.Value, Dual.Variable(past.Value)).Derivative);
        return result;

        Dual<double> Law(Dual<double> a, Dual<double> b, Dual<double> x) =>
            density ? LawFunctions.LogDensityOfLog(Open.Kind, a, b, x) : LawFunctions.LogSurvival(Open.Kind, a, b, x);
    }
}
