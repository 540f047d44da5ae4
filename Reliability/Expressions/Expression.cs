namespace MssPinn.Reliability.Expressions;

/// <summary>A time as an origin, what has elapsed since, and their sum.</summary>
internal readonly struct LocalTime(double origin, DoubleDouble elapsed, DoubleDouble sum)
{
    public readonly double Origin = origin;
    public readonly DoubleDouble Elapsed = elapsed;
    public readonly DoubleDouble Sum = sum;
}

/// <summary>A formula in time and named symbols. Two formulas of the same form are equal, so they can key a dictionary.</summary>
internal abstract record Expression
{
    /// <summary>The height of the tree. Whoever builds one from users' text limits it, since every walk recurses.</summary>
    public virtual int Depth => 1;

    public virtual bool DependsOnTime => false;

    /// <summary>Whether it holds a <see cref="Reading"/>.</summary>
    public virtual bool ReadsPlant => false;

    /// <summary>The derivative by time of a formula that is a straight line, and NaN for any other.</summary>
    public virtual double Slope => double.NaN;

    /// <summary>Whether time enters more than once. Interval arithmetic takes each use alone, and so overestimates.</summary>
    public virtual bool RepeatsTime => false;

    /// <summary>Builds an operation, or its value if that is already known.</summary>
    public static Expression Apply(Operator op, Expression left, Expression? right = null) => (op, left, right) switch
    {
        (Operator.Weibull, Number { Value: 1 }, Number { Value: > 0 } scale) => new Number(1 / scale.Value),
        (Operator.Weibull, _, _) => new Operation(op, left, right),
        (_, Number a, null) => new Number(Operation.Compute(op, a.Value, 0, 0)),
        (_, Number a, Number b) => new Number(Operation.Compute(op, a.Value, b.Value, 0)),
        (Operator.Min or Operator.Max, _, _) when left == right => left,
        _ => new Operation(op, left, right),
    };

    /// <summary>The value at a time. Every symbol must have been bound.</summary>
    public abstract double At(double time);

    /// <summary>The same for one that reads the plant, given the value of each of the model's readings.</summary>
    public virtual double At(double time, ReadOnlySpan<double> readings) => At(time);

    /// <summary>The value at a time that is given as a sum, with the digits that rounding that sum would lose.</summary>
    public double At(double origin, double elapsed) => At(origin, new DoubleDouble(elapsed));

    /// <remarks>
    /// The end of a piece may lie a rounding outside a root's domain. The plain time then gives what was meant.
    /// </remarks>
    public double At(double origin, DoubleDouble elapsed)
    {
        var time = new LocalTime(origin, elapsed, new DoubleDouble(origin) + elapsed);
        return Precisely(time).High is var value && double.IsNaN(value) ? At(time.Sum.High) : value;
    }

    public virtual DoubleDouble Precisely(in LocalTime time) => new(At(time.Sum.High));

    /// <summary>Puts values in place of the symbols that have one, and folds what becomes constant.</summary>
    public virtual Expression Bind(IReadOnlyDictionary<string, double> values) => this;

    /// <summary>Puts values in place of the readings, which leaves a formula in time and any parameters.</summary>
    public Expression Given(Func<int, double> readings) =>
        this is Reading reading ? new Number(readings(reading.Index))
        : ReadsPlant ? WithOperands(operand => operand.Given(readings))
        : this;

    /// <summary>The same operation on other operands, or its value if that is then known.</summary>
    public virtual Expression WithOperands(Func<Expression, Expression> change) => this;

    public virtual void CollectSymbols(ICollection<string> names)
    {
    }

    public virtual void CollectReadings(ICollection<int> indices)
    {
    }
}

internal sealed record Number(double Value) : Expression
{
    public override double Slope => 0;

    public override double At(double time) => Value;

    public override DoubleDouble Precisely(in LocalTime time) => new(Value);
}

internal sealed record Time : Expression
{
    public override bool DependsOnTime => true;

    public override double Slope => 1;

    public override double At(double time) => time;

    public override DoubleDouble Precisely(in LocalTime time) => time.Sum;
}

/// <summary>A parameter.</summary>
internal sealed record Symbol(string Name) : Expression
{
    public override double At(double time) => throw new InvalidOperationException($"'{Name}' has no value.");

    public override Expression Bind(IReadOnlyDictionary<string, double> values) =>
        values.TryGetValue(Name, out double value) ? new Number(value) : this;

    public override void CollectSymbols(ICollection<string> names) => names.Add(Name);
}

/// <summary>What a formula reads of a plant: a performance, or how many of a component's copies are in a state.</summary>
/// <param name="Index">Its place among the model's readings.</param>
/// <param name="Text">As a formula writes it.</param>
internal sealed record Reading(int Index, string Text) : Expression
{
    public override bool ReadsPlant => true;

    public override double At(double time) => throw new InvalidOperationException($"{Text} has no value.");

    public override double At(double time, ReadOnlySpan<double> readings) => readings[Index];

    public override void CollectReadings(ICollection<int> indices) => indices.Add(Index);
}
