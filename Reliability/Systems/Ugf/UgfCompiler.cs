using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Turns a structure into steps. Parts that share no unit combine directly; a shared unit is conditioned on.</summary>
internal sealed partial class UgfCompiler(Plant plant, StepList steps, CancellationToken cancellation)
{
    // Far wider than the rounding of any sum. A window that is too wide only costs a level.
    private const double MarginShare = 1e-10;
    private const double MaxCompositions = 1e6;

    // Gates within gates, and conditions with them: well within any thread's stack.
    private const int MaxDepth = 1_200;

    private readonly Dictionary<(Node Node, LevelWindow Window), Step> compiled = [];
    private readonly Dictionary<int, Step> inputs = [];
    private readonly Simplifier simplifier = new(plant.Graph);
    private int depth;

    /// <exception cref="TooManyLevelsException">The budget is spent.</exception>
    public Step Compile(Node node, LevelWindow window)
    {
        cancellation.ThrowIfCancellationRequested();
        if (node.IsConstant || node.Range.High < window.Low || node.Range.Low >= window.High)
            node = simplifier.Constant(node.Range.High < window.Low ? node.Range.High : node.Range.Low);
        if (!compiled.TryGetValue((node, window), out Step? step))
        {
            if (++depth > MaxDepth)
                throw new TooManyLevelsException();
            compiled[(node, window)] = step = node.IsConstant ? steps.Add(new ConstantStep(node.Range.Low))
                : node.Input >= 0 ? CompileUnit(UnitOf(node), plant.Signals[node.Input].PerState, window)
                : CompileOperation(node, window);
            depth--;
        }
        return step;
    }

    private static double Margin(Interval range) => MarginShare * range.Abs().High;

    private Step CompileOperation(Node node, LevelWindow window) => node.Gate switch
    {
        Comparison comparison => CompileComparison(comparison, node.Operands[0], window),
        Fold fold when IndependentParts(node.Operands) is { Count: > 1 } parts =>
            CompileFold(node, [.. parts.ConvertAll(part => part is [Node only] ? only : simplifier.Of(fold, part))], window),
        Choice when IndependentParts(node.Operands)[0] is [Node condition] => CompileChoice(condition, node, window),
        MaxFlow network => CompileNetwork(node, network, window),
        _ => Condition(node, window),
    };

    private Step CompileComparison(Comparison comparison, Node operand, LevelWindow window)
    {
        double beyond = Math.BitIncrement(comparison.High);
        double low = comparison.Low > operand.Range.Low ? comparison.Low : beyond;
        Step compared = Compile(operand, new(low, beyond <= operand.Range.High ? beyond : low));
        return steps.Map(compared, level => comparison.Holds(level) ? 1 : 0, window);
    }

    private Step CompileChoice(Node condition, Node choice, LevelWindow window)
    {
        Step given = Compile(condition, LevelWindow.All);
        Step[] cases = Array.ConvertAll(given.Levels.ToArray(), level => Compile(choice.Operands[level != 0 ? 1 : 2], window));
        return steps.Mixture(given, cases, window);
    }

    private Step CompileFold(Node node, Node[] parts, LevelWindow window)
    {
        if (node.Gate == Gate.Sum)
            return CompileSum(parts, window, Margin(node.Range));
        if (node.Gate == Gate.Product)
            return CompileProduct(parts, window);

        // Beyond the range of the whole, no part of a minimum or maximum decides anything.
        bool isMaximum = node.Gate == Gate.Max;
        double margin = Margin(node.Range);
        LevelWindow inner = isMaximum
            ? window with { Low = Math.Max(window.Low, node.Range.Low - margin) }
            : window with { High = Math.Min(window.High, node.Range.High + margin) };
        Step result = Compile(parts[0], inner);
        foreach (Node part in parts[1..])
            result = steps.Extreme(result, Compile(part, inner), isMaximum, inner);
        return result;
    }

    private Step CompileSum(Node[] parts, LevelWindow window, double margin)
    {
        var after = new Interval[parts.Length];
        for (int i = parts.Length - 1; i > 0; i--)
            after[i - 1] = after[i] + parts[i].Range;

        Step? sum = null;
        Interval before = default;
        for (int i = 0; i < parts.Length; before += parts[i++].Range)
        {
            Interval others = before + after[i];
            Step part = Compile(parts[i], window.Before(others.Low, others.High, 2 * margin));
            LevelWindow partial = i == parts.Length - 1 ? window : window.Before(after[i].Low, after[i].High, margin);
            sum = sum is null ? part : steps.Sum(sum, part, partial);
        }
        return sum!;
    }

    private Step CompileProduct(Node[] parts, LevelWindow window)
    {
        if (parts is [var scaled, { IsConstant: true, Range.Low: > 0 and var factor }])
        {
            LevelWindow inner = new LevelWindow(window.Low / factor, window.High / factor).Before(0, 0, Margin(scaled.Range));
            return steps.Map(Compile(scaled, inner), level => level * factor, window);
        }
        Step product = Compile(parts[0], LevelWindow.All);
        for (int i = 1; i < parts.Length; i++)
        {
            LevelWindow partial = i == parts.Length - 1 ? window : LevelWindow.All;
            product = steps.Product(product, Compile(parts[i], LevelWindow.All), partial);
        }
        return product;
    }

    private Step InputOf(int unit) => inputs.TryGetValue(unit, out Step? input)
        ? input
        : inputs[unit] = steps.Add(new InputStep(plant.Units[unit]) { IsTraced = true });

    // One copy is traced and the rest are not, so worths come out for a single copy, and at half the cost.
    private Step CompileUnit(int index, double[] perState, LevelWindow window)
    {
        Unit unit = plant.Units[index];
        Step input = InputOf(index);
        if (unit.Count == 1)
            return steps.Add(new MapStep(window.Place([.. perState], out int[] placed), input, placed));

        Interval range = Interval.Around(perState);
        LevelSet levels = LevelWindow.All.Place([.. perState], out int[] targets);
        Step traced = steps.Add(new MapStep(levels, input, targets));
        Step other = steps.Add(new MapStep(levels, input, targets) { IsTraced = false });
        return steps.Sum(Copies(other, unit.Count - 1, Among), traced, window);

        LevelWindow Among(int copies) =>
            window.Before((unit.Count - copies) * range.Low, (unit.Count - copies) * range.High, unit.Count * Margin(range));
    }

    private Step Copies(Step copy, int count, Func<int, LevelWindow> windowOf)
    {
        if (count == 1)
            return copy;

        // Squaring wins on a compact grid, where many ways to share out the copies give the same sum.
        double ways = Compositions.Count(count, copy.Levels.Count);
        double halfGrid = count / 2.0 * copy.Levels.Span / (LevelSet.CommonSpacing(copy.Levels, copy.Levels) ?? 0);
        if (ways * copy.Levels.Count <= 4 * MaxCompositions && ways <= MaxCompositions && 32 * ways < halfGrid * halfGrid)
            return steps.Add(CopiesStep.Of(copy, count, windowOf(count)));
        if (count % 2 == 1)
            return steps.Sum(Copies(copy, count - 1, windowOf), copy, windowOf(count));
        Step half = Copies(copy, count / 2, windowOf);
        return steps.Sum(half, half, windowOf(count));
    }
}
