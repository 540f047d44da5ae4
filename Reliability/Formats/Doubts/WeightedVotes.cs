using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>Finds an atleast that looks like k out of n, but whose voters each count for more than one.</summary>
internal static class WeightedVotes
{
    public static void Note(Model model, List<string> notes)
    {
        var pending = new Stack<Expression?>([.. model.Blocks.Select(block => block.Written), model.WrittenStructure]);
        Dictionary<string, Component>? components = null;
        Dictionary<string, double>? values = null;
        Dictionary<string, Expression> blocks = model.Blocks.ToDictionary(b => FormulaText.OfName(b.Name), b => b.Written);
        while (pending.TryPop(out Expression? part))
        {
            if (part is Conditional(var test, var then, var otherwise))
                Array.ForEach([test, then, otherwise], pending.Push);
            if (part is not Operation(var op, var left, var right))
                continue;
            pending.Push(left);
            pending.Push(right);
            if (op != Operator.AtLeast)
                continue;

            components ??= model.Components.ToDictionary(component => FormulaText.OfName(component.Name));
            values ??= model.ParameterValues();
            var voters = new Voters(components, blocks, values);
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

    private sealed class Voters(
        Dictionary<string, Component> components, Dictionary<string, Expression> blocks, Dictionary<string, double> values)
    {
        // Blocks may share blocks to any depth, and a doubt is not worth following them all.
        private const int MostBlocks = 20;

        private int blocksFollowed;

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
            Count += sum is Reading voter && components.TryGetValue(voter.Text, out Component? copies) ? copies.Count : 1;
            if (Heavy is null && LeastOf(sum) is > 1 and < double.PositiveInfinity and var weight)
                Heavy = (FormulaText.Of(sum), weight);
        }

        /// <summary>The least value above zero that a part can have, or less. NaN where that is not plain.</summary>
        private double LeastOf(Expression part) => part switch
        {
            Reading reading when components.TryGetValue(reading.Text, out Component? component) =>
                component.Performance!.Where(level => level > 0).DefaultIfEmpty(double.NaN).Min(),
            Reading reading when blocks.TryGetValue(reading.Text, out Expression? block) && blocksFollowed++ < MostBlocks =>
                LeastOf(block),
            { ReadsPlant: false } => part.Bind(values).At(0),
            Operation(Operator.Add or Operator.Min or Operator.Max, var left, { } right) =>
                Math.Min(LeastOf(left), LeastOf(right)),
            Operation(Operator.Multiply, var left, { } right) => LeastOf(left) * LeastOf(right),
            Operation(Operator.Divide, var left, { } right) => LeastOf(left) / LeastOf(right),
            _ => double.NaN,
        };
    }
}
