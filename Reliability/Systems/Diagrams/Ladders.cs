using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>A value in Boolean terms.</summary>
/// <param name="levels">In increasing order. The first and the last may stand for others beyond a window.</param>
/// <param name="rungs">For each level, the literal that holds where the value is that or more.</param>
internal sealed class Ladder(double[] levels, int[] rungs)
{
    public readonly double[] Levels = levels;
    public readonly int[] Rungs = rungs;

    private static readonly double[] ZeroAndOne = [0, 1];

    public static Ladder Constant(double value) => new([value], [LogicGraph.True]);

    public static Ladder Binary(int literal) => new(ZeroAndOne, [LogicGraph.True, literal]);

    public int Rung(int level) => level < Rungs.Length ? Rungs[level] : LogicGraph.False;

    public int Reaching(double threshold) => Rung(Array.BinarySearch(Levels, threshold) is var at && at >= 0 ? at : ~at);
}

/// <summary>The gates of a structure, applied to ladders. Only the levels in a window are told apart.</summary>
internal sealed class Ladders(LogicGraph logic, long pairsLeft)
{
    public static double[] Distinct(double[] values)
    {
        Array.Sort(values);
        int count = 1;
        foreach (double value in values)
        {
            if (value != values[count - 1])
                values[count++] = value;
        }
        return values[..count];
    }

    /// <exception cref="DiagramTooLargeException">The budget is spent.</exception>
    public void Spend(long pairs)
    {
        if ((pairsLeft -= pairs) < 0)
            throw new DiagramTooLargeException();
    }

    public Ladder Compare(Comparison comparison, Ladder operand)
    {
        int beyond = operand.Reaching(Math.BitIncrement(comparison.High));
        int inside = logic.And(operand.Reaching(comparison.Low), LogicGraph.Not(beyond));
        return Ladder.Binary(comparison.IsInside ? inside : LogicGraph.Not(inside));
    }

    public Ladder Extreme(Ladder[] operands, bool isMaximum, Interval window) => ByLevel(operands, window, level =>
    {
        int[] reaching = Array.ConvertAll(operands, operand => operand.Reaching(level));
        return isMaximum ? logic.Or(reaching) : logic.And(reaching);
    });

    public Ladder Choose(int test, Ladder then, Ladder otherwise, Interval window) => ByLevel([then, otherwise], window, level =>
        logic.Select(test, then.Reaching(level), logic.And(LogicGraph.Not(test), otherwise.Reaching(level))));

    /// <summary>A sum or a product of two values.</summary>
    public Ladder Combine(Fold fold, Ladder a, Ladder b, Interval window)
    {
        int width = a.Levels.Length;
        Spend((long)width * b.Levels.Length);
        var values = new double[width * b.Levels.Length];
        for (int pair = 0; pair < values.Length; pair++)
            values[pair] = fold.Combine(a.Levels[pair % width], b.Levels[pair / width]);
        double[] all = PerformanceLevels.Merge(values, out int[] levelOf);
        (int first, int last) = Within(all, window);
        bool rises = fold is SumGate || (a.Levels[0] >= 0 && b.Levels[0] >= 0);
        Spend((long)(last - first) * (rises ? b.Levels.Length : values.Length));

        var rungs = new int[last - first + 1];
        var needed = new int[b.Levels.Length];
        rungs[0] = LogicGraph.True;
        for (int level = first + 1; level <= last; level++)
        {
            ref int rung = ref rungs[level - first];
            for (int j = 0; j < needed.Length && rises; j++)
            {
                while (needed[j] < width && levelOf[(j * width) + needed[j]] < level)
                    needed[j]++;
                rung = logic.Select(b.Rungs[j], a.Rung(needed[j]), rung);
            }
            for (int pair = 0; pair < values.Length && !rises; pair++)
                rung = levelOf[pair] < level ? rung : logic.Select(Exactly(b, pair / width), Exactly(a, pair % width), rung);
        }
        return new(all[first..(last + 1)], rungs);
    }

    /// <summary>The last level below a window, and the first from its upper end on.</summary>
    private static (int First, int Last) Within(double[] levels, Interval window)
    {
        int first = 0, last = levels.Length - 1;
        while (first < last && levels[first + 1] < window.Low)
            first++;
        while (last > first && levels[last - 1] >= window.High)
            last--;
        return (first, last);
    }

    private int Exactly(Ladder ladder, int level) => logic.And(ladder.Rungs[level], LogicGraph.Not(ladder.Rung(level + 1)));

    private Ladder ByLevel(Ladder[] operands, Interval window, Func<double, int> reaching)
    {
        var values = new List<double>();
        foreach (Ladder operand in operands)
            values.AddRange(operand.Levels);
        double[] all = Distinct([.. values]);
        (int first, int last) = Within(all, window);
        Spend((long)Math.Max(0, last - first - 1) * operands.Length);
        double[] levels = all[first..(last + 1)];
        return new(levels, Array.ConvertAll(levels, level => level == levels[0] ? LogicGraph.True : reaching(level)));
    }
}
