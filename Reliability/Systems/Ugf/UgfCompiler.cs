using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Turns a structure into steps. Parts that share no unit combine directly; a shared unit is conditioned on.</summary>
internal sealed class UgfCompiler(Plant plant, StepList steps, CancellationToken cancellation)
{
    // Far wider than the rounding of any sum. A window that is too wide only costs a level.
    private const double MarginShare = 1e-10;
    private const double MaxCompositions = 1e6;
    private const int MaxBranches = 50_000, MaxConditions = 300;

    private readonly Dictionary<(string Formula, LevelWindow Window), Step> compiled = [];
    private readonly Dictionary<int, Step> inputs = [];
    private int branches, conditions;

    /// <exception cref="TooManyLevelsException">The budget is spent.</exception>
    public Step Compile(Formula formula, LevelWindow window)
    {
        cancellation.ThrowIfCancellationRequested();
        if (formula.IsConstant || formula.Range.High < window.Low || formula.Range.Low >= window.High)
            formula = Formula.Constant(formula.Range.High < window.Low ? formula.Range.High : formula.Range.Low);
        if (!compiled.TryGetValue((formula.Key, window), out Step? step))
        {
            compiled[(formula.Key, window)] = step = formula.IsConstant ? steps.Add(new ConstantStep(formula.Range.Low))
                : formula.Unit >= 0 ? CompileUnit(formula.Unit, window)
                : CompileOperation(formula, window);
        }
        return step;
    }

    private static double Margin(Interval range) => MarginShare * range.Abs().High;

    /// <summary>The operands, joined into parts that share no unit.</summary>
    private static Formula[] IndependentParts(Formula formula)
    {
        int[] leader = new int[formula.Operands.Length];
        bool shares = false;
        var firstMention = new Dictionary<int, int>();
        for (int i = 0; i < leader.Length; i++)
        {
            leader[i] = i;
            foreach (int unit in formula.Operands[i].Mentions())
            {
                if (firstMention.TryAdd(unit, i) || firstMention[unit] == i)
                    continue;
                leader[Root(firstMention[unit])] = Root(i);
                shares = true;
            }
        }
        if (!shares)
            return formula.Operands;
        return [.. Enumerable.Range(0, leader.Length)
            .GroupBy(Root, i => formula.Operands[i], (_, part) => Formula.Of(formula.Operator, part))];

        int Root(int i)
        {
            while (leader[i] != i)
                i = leader[i] = leader[leader[i]];
            return i;
        }
    }

    private Step CompileOperation(Formula formula, LevelWindow window)
    {
        if (formula is { Operator: Operator.AtLeast, Operands: [{ Range.Low: var threshold }, var counted] })
            return steps.Map(Compile(counted, new(threshold, threshold)), level => level >= threshold ? 1 : 0, window);
        Formula[] parts = IndependentParts(formula);
        if (parts.Length == 1)
            return Condition(formula, window);
        if (formula.Operator == Operator.Add)
            return CompileSum(parts, window, Margin(formula.Range));
        if (formula.Operator == Operator.Multiply)
            return CompileProduct(parts, window);

        // Beyond the range of the whole, no part of a minimum or maximum decides anything.
        bool isMaximum = formula.Operator == Operator.Max;
        double margin = Margin(formula.Range);
        LevelWindow inner = isMaximum
            ? window with { Low = Math.Max(window.Low, formula.Range.Low - margin) }
            : window with { High = Math.Min(window.High, formula.Range.High + margin) };
        Step result = Compile(parts[0], inner);
        foreach (Formula part in parts[1..])
            result = steps.Extreme(result, Compile(part, inner), isMaximum, inner);
        return result;
    }

    private Step CompileSum(Formula[] parts, LevelWindow window, double margin)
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

    private Step CompileProduct(Formula[] parts, LevelWindow window)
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

    private Step Condition(Formula formula, LevelWindow window)
    {
        // The unit that most operands name is the likeliest to make them independent.
        int shared =
            formula.Operands.SelectMany(operand => operand.Mentions().Distinct()).CountBy(u => u).MaxBy(c => c.Value).Key;
        Unit unit = plant.Units[shared];
        Step given = Compile(Formula.OfUnit(shared, unit.Range * Interval.Point(unit.Count)), LevelWindow.All);
        if ((branches += given.Levels.Count) > MaxBranches || ++conditions > MaxConditions)
            throw new TooManyLevelsException();
        Step[] cases = Array.ConvertAll(given.Levels.ToArray(), level => Compile(formula.Given(shared, level), window));
        conditions--;
        return steps.Mixture(given, cases, window);
    }

    // One copy is traced and the rest are not, so worths come out for a single copy, and at half the cost.
    private Step CompileUnit(int index, LevelWindow window)
    {
        Unit unit = plant.Units[index];
        if (!inputs.TryGetValue(index, out Step? input))
            inputs[index] = input = steps.Add(new InputStep(unit) { IsTraced = true });
        if (unit.Count == 1)
            return steps.Map(input, level => level, window);

        LevelSet levels = LevelWindow.All.Place([.. unit.Performance], out int[] targets);
        Step traced = steps.Add(new MapStep(levels, input, targets));
        Step other = steps.Add(new MapStep(levels, input, targets) { IsTraced = false });
        return steps.Sum(Copies(other, unit.Count - 1, Among), traced, window);

        LevelWindow Among(int copies) => window.Before(
            (unit.Count - copies) * unit.Range.Low, (unit.Count - copies) * unit.Range.High, unit.Count * Margin(unit.Range));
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
