using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>A rate that may read the plant, time, or both. The parameters' values are in place.</summary>
internal sealed class StateRate
{
    public StateRate(Rate rate)
    {
        Rate = rate;
        var readings = new SortedSet<int>();
        foreach (RatePiece piece in rate.Pieces)
            piece.Formula.CollectReadings(readings);
        Readings = [.. readings];
        Constant = Readings.Length == 0 && rate.IsConstant ? rate.At(0) : double.NaN;
        Timeless = rate.IsConstant ? rate.Pieces[0].Formula : null;
    }

    public readonly Rate Rate;

    /// <summary>Their places among the model's.</summary>
    public readonly int[] Readings;

    /// <summary>NaN unless it is a plain number.</summary>
    public readonly double Constant;

    /// <summary>Its formula, unless it varies with time.</summary>
    public readonly Expression? Timeless;

    /// <summary>What is left of it once the plant has been read: a function of time alone.</summary>
    public RatePiece[] Given(double[] readings) =>
        [.. Rate.Pieces.Select(piece => piece with { Formula = WithoutZeros(piece.Formula.Given(i => readings[i])) })];

    // A hazard that nothing is exposed to makes no transition, even where it is infinite.
    private static Expression WithoutZeros(Expression formula) => formula.WithOperands(WithoutZeros) switch
    {
        Operation { Operator: Operator.Multiply or Operator.Divide, Left: Number { Value: 0 } zero } => zero,
        Operation { Operator: Operator.Multiply, Right: Number { Value: 0 } zero } => zero,
        var other => other,
    };
}
