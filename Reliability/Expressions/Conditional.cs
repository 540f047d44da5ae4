namespace MssPinn.Reliability.Expressions;

/// <summary>if(test, then, else). The test never depends on time, and any value of it but 0 is true.</summary>
internal sealed record Conditional(Expression Test, Expression Then, Expression Else) : Expression
{
    public override int Depth { get; } = 1 + Math.Max(Test.Depth, Math.Max(Then.Depth, Else.Depth));

    public override bool DependsOnTime { get; } = Test.DependsOnTime || Then.DependsOnTime || Else.DependsOnTime;

    public override bool ReadsPlant { get; } = Test.ReadsPlant || Then.ReadsPlant || Else.ReadsPlant;

    /// <summary>Builds one, or gives the branch that is already known to be taken.</summary>
    public static Expression Of(Expression test, Expression then, Expression otherwise) => test switch
    {
        Number { Value: double.NaN } => test,
        Number known => known.Value != 0 ? then : otherwise,
        _ => new Conditional(test, then, otherwise),
    };

    public override double At(double time) => At(time, readings: []);

    public override double At(double time, ReadOnlySpan<double> readings) => Test.At(time, readings) switch
    {
        double.NaN => double.NaN,
        0 => Else.At(time, readings),
        _ => Then.At(time, readings),
    };

    public override Expression Bind(IReadOnlyDictionary<string, double> values) => WithOperands(operand => operand.Bind(values));

    public override Expression WithOperands(Func<Expression, Expression> change) => Of(change(Test), change(Then), change(Else));

    public override void CollectSymbols(ICollection<string> names)
    {
        Test.CollectSymbols(names);
        Then.CollectSymbols(names);
        Else.CollectSymbols(names);
    }

    public override void CollectReadings(ICollection<int> indices)
    {
        Test.CollectReadings(indices);
        Then.CollectReadings(indices);
        Else.CollectReadings(indices);
    }
}
