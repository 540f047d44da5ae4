using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>
/// A structure, or a part of one: a constant, a unit, or a sum, product, minimum or maximum of any number of parts.
/// A vote has two operands: a constant threshold, and the part that must reach it.
/// </summary>
internal sealed class Formula
{
    private string? key;

    private Formula(Interval range) => Range = range;

    /// <summary>Holds every value that it can take.</summary>
    public Interval Range { get; }

    /// <summary>The index of the unit that it stands for, or −1.</summary>
    public int Unit { get; private init; } = -1;

    public Operator Operator { get; private init; }

    public Formula[] Operands { get; private init; } = [];

    public bool IsConstant => Range.IsPoint;

    /// <summary>The same for two formulas of the same form.</summary>
    public string Key => key ??= IsConstant ? Invariant($"{Range.Low:R}")
        : Unit >= 0 ? Invariant($"#{Unit}")
        : Invariant($"{(int)Operator}({string.Join(',', Array.ConvertAll(Operands, operand => operand.Key))})");

    /// <summary>Whether a unit that does better can never make the whole do worse.</summary>
    public bool IsMonotone => Array.TrueForAll(
        Operands, operand => operand.IsMonotone && (Operator != Operator.Multiply || operand.Range.Low >= 0));

    /// <summary>Whether it only adds units and multiplies by constants, so that its mean follows from theirs.</summary>
    public bool IsLinear => Operands is [] || (Array.TrueForAll(Operands, operand => operand.IsLinear)
        && (Operator == Operator.Add || (Operator == Operator.Multiply && Operands is [_, { IsConstant: true }])));

    public static Formula Constant(double value) => new(Interval.Point(value));

    public static Formula OfUnit(int unit, Interval range) => range.IsPoint ? Constant(range.Low) : new(range) { Unit = unit };

    /// <summary>
    /// Flattens nested operations, folds constants, and drops the parts that cannot decide a minimum or maximum.
    /// </summary>
    public static Formula Of(Operator op, IEnumerable<Formula> parts)
    {
        if (op == Operator.AtLeast)
            return Vote(parts.First().Range.Low, parts.Last());
        var operands = new List<Formula>();
        double? constant = null;
        foreach (Formula part in parts)
        {
            foreach (Formula operand in part.Operands.Length > 0 && part.Operator == op ? part.Operands : [part])
            {
                if (!operand.IsConstant)
                    operands.Add(operand);
                else
                    constant = constant is double value ? Operation.Compute(op, value, operand.Range.Low, 0) : operand.Range.Low;
            }
        }
        bool isNeutral = (op, constant) is (Operator.Add, 0) or (Operator.Multiply, 1);
        if (constant is double folded && (operands.Count == 0 || !isNeutral))
            operands.Add(Constant(folded));

        Interval range = operands[0].Range;
        foreach (Formula operand in operands[1..])
            range = Combine(op, range, operand.Range);
        if (op is Operator.Min or Operator.Max && !range.IsPoint)
            operands.RemoveAll(operand => CannotDecide(op, operand, range, operands));
        return range.IsPoint ? Constant(range.Low)
            : operands.Count == 1 ? operands[0]
            : new Formula(range) { Operator = op, Operands = [.. operands] };
    }

    /// <summary>1 where a part reaches a threshold, and 0 elsewhere.</summary>
    public static Formula Vote(double threshold, Formula part) => part.Range.Low >= threshold ? Constant(1)
        : part.Range.High < threshold ? Constant(0)
        : new(new Interval(0, 1)) { Operator = Operator.AtLeast, Operands = [Constant(threshold), part] };

    /// <summary>The formula with a unit's performance known.</summary>
    public Formula Given(int unit, double performance) => Unit == unit ? Constant(performance)
        : Operands.Length == 0 ? this
        : Of(Operator, Array.ConvertAll(Operands, operand => operand.Given(unit, performance)));

    /// <summary>The units that it names, once for each mention.</summary>
    public List<int> Mentions()
    {
        var units = new List<int>();
        Collect(this);
        return units;

        void Collect(Formula formula)
        {
            if (formula.Unit >= 0)
                units.Add(formula.Unit);
            Array.ForEach(formula.Operands, Collect);
        }
    }

    private static Interval Combine(Operator op, Interval a, Interval b) => op switch
    {
        Operator.Add => a + b,
        Operator.Multiply => a * b,
        Operator.Min => Interval.Min(a, b),
        _ => Interval.Max(a, b),
    };

    // A constant that sets the limit of the range has to stay, unless another part sets it too.
    private static bool CannotDecide(Operator op, Formula operand, Interval range, List<Formula> operands) => op == Operator.Min
        ? operand.Range.Low >= range.High && operands.Exists(other => !other.IsConstant && other.Range.High == range.High)
        : operand.Range.High <= range.Low && operands.Exists(other => !other.IsConstant && other.Range.Low == range.Low);
}
