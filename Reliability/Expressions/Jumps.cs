namespace MssPinn.Reliability.Expressions;

/// <summary>Finds the places where a formula jumps: its comparisons, its logic and the tests of its ifs.</summary>
internal static class Jumps
{
    /// <summary>The outermost conditions.</summary>
    public static List<Expression> ConditionsIn(Expression formula)
    {
        var found = new List<Expression>();
        Visit(formula);
        return found;

        void Visit(Expression? part)
        {
            if (part is Operation { IsCondition: true })
            {
                found.Add(part);
            }
            else if (part is Operation operation)
            {
                Visit(operation.Left);
                Visit(operation.Right);
            }
            else if (part is Conditional conditional)
            {
                found.Add(conditional.Test);
                Visit(conditional.Then);
                Visit(conditional.Else);
            }
        }
    }

    /// <summary>Cuts a rate into further pieces wherever a comparison of time changes, so that none is left in it.</summary>
    /// <param name="rate">As written.</param>
    /// <param name="values">Of the parameters.</param>
    /// <exception cref="ModelException">Time enters a condition in any way but against a number, as in t &lt; 500.</exception>
    public static Rate CutInTime(Rate rate, IReadOnlyDictionary<string, double> values)
    {
        var pieces = new List<RatePiece>();
        double start = 0;
        foreach ((double until, Expression formula) in rate.Pieces)
        {
            SortedSet<double> ends = [until];
            if (formula.DependsOnTime && ConditionsIn(formula).Exists(condition => condition.DependsOnTime))
            {
                Decide(formula, comparison =>
                {
                    if (Crossing(comparison) is double time && time > start && time < until)
                        ends.Add(time);
                    return new Symbol("");
                });
            }
            foreach (double end in ends)
            {
                double within = double.IsFinite(end) ? (start + end) / 2 : (2 * start) + 1;
                pieces.Add(new(end, Decide(formula, comparison => new Number(comparison.Bind(values).At(within)))));
                start = end;
            }
        }
        return rate with { Pieces = pieces };

        Expression Decide(Expression part, Func<Operation, Expression> decision)
        {
            if (!part.DependsOnTime)
                return part;
            if (part is Operation { IsCondition: true, Operator: not (Operator.Not or Operator.And or Operator.Or) } comparison)
                return decision(comparison);
            Expression decided = part.WithOperands(operand => Decide(operand, decision));
            return decided is Conditional { Test.DependsOnTime: true } or Operation { IsCondition: true, DependsOnTime: true }
                ? throw NotAgainstNumber(part)
                : decided;
        }

        double Crossing(Operation comparison)
        {
            Expression gap = Expression.Apply(Operator.Subtract, comparison.Left, comparison.Right).Bind(values);
            return double.IsFinite(gap.Slope) && comparison.Operator is not (Operator.Equal or Operator.NotEqual)
                ? -gap.At(0) / gap.Slope
                : throw NotAgainstNumber(comparison);
        }

        ModelException NotAgainstNumber(Expression part) => rate.Location.Error($"in {rate.Description}, a condition may only "
            + $"ask whether t is below or above a number, as in t < 500; {Names.Quote(FormulaText.Of(part))} does not.");
    }
}
