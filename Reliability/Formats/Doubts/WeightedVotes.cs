using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>Finds an atleast that looks like k out of n, but whose voters each count for more than one.</summary>
internal static class WeightedVotes
{
    public static void Note(Model model, List<string> notes)
    {
        var pending = new Stack<Expression?>([model.WrittenStructure]);
        Dictionary<string, Component>? components = null;
        Dictionary<string, double>? values = null;
        while (pending.TryPop(out Expression? part))
        {
            if (part is not Operation(var op, var left, var right))
                continue;
            pending.Push(left);
            pending.Push(right);
            if (op != Operator.AtLeast)
                continue;

            components ??= model.Components.ToDictionary(component => component.Name);
            values ??= model.ParameterValues().Where(parameter => !components.ContainsKey(parameter.Key)).ToDictionary();
            var voters = new Voters(components, values);
            voters.Add(right!);
            double needed = left.Bind(values) is Number number ? number.Value : double.NaN;
            if (double.IsInteger(needed) && needed >= 2 && needed <= voters.Count && voters.Heavy is var (name, weight))
            {
                notes.Add(Invariant($"atleast({needed}, ...) adds up performances, not working components, so ")
                    + Invariant($"{Names.Quote(name)} casts {weight:G6} votes where it works. ")
                    + Invariant($"For {needed} out of {voters.Count}, divide it by {weight:G6} in the structure, ")
                    + "or give its states 'up' in place of 'performance'.");
                return;
            }
        }
    }

    private sealed class Voters(Dictionary<string, Component> components, Dictionary<string, double> values)
    {
        public int Count { get; private set; }

        /// <summary>One that gives more than 1 whenever it gives anything.</summary>
        public (string Name, double Weight)? Heavy { get; private set; }

        public void Add(Expression sum)
        {
            if (sum is Operation(Operator.Add, var left, { } right))
            {
                Add(left);
                Add(right);
                return;
            }
            Count += sum is Symbol symbol && components.TryGetValue(symbol.Name, out Component? copies) ? copies.Count : 1;
            if (Heavy is null && LeastOf(sum) is > 1 and < double.PositiveInfinity and var weight)
                Heavy = (FormulaText.Of(sum), weight);
        }

        /// <summary>The least value above zero that a part can have, or less. NaN where that is not plain.</summary>
        private double LeastOf(Expression part) => part switch
        {
            Symbol symbol when components.TryGetValue(symbol.Name, out Component? component) =>
                component.Performance!.Where(level => level > 0).DefaultIfEmpty(double.NaN).Min(),
            _ when part.Bind(values) is Number number => number.Value,
            Operation(Operator.Add or Operator.Min or Operator.Max, var left, { } right) =>
                Math.Min(LeastOf(left), LeastOf(right)),
            Operation(Operator.Multiply, var left, { } right) => LeastOf(left) * LeastOf(right),
            Operation(Operator.Divide, var left, { } right) => LeastOf(left) / LeastOf(right),
            _ => double.NaN,
        };
    }
}
