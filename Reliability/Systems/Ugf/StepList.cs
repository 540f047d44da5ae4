namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The structure has more levels than its budget of memory or work allows.</summary>
internal sealed class TooManyLevelsException : Exception;

/// <summary>Appends the steps that combine independent distributions, each in its cheapest form, within a budget.</summary>
/// <param name="maxWork">The most vector operations that one evaluation may take.</param>
internal sealed class StepList(double maxWork)
{
    private const long MaxTableEntries = 12_000_000, MaxPairs = 2_000_000;
    private const int MaxSteps = 300_000;

    // Below this many pairs, a table is quicker than setting up vector operations.
    private const int FewPairs = 64;

    private long tableEntries;

    public readonly List<Step> Steps = [];

    public double Work { get; private set; }

    public Step Add(Step step)
    {
        Steps.Add(step);
        Work += step.Work;
        tableEntries += step.TableSize;
        Require(Work <= maxWork && tableEntries <= MaxTableEntries && Steps.Count <= MaxSteps);
        return step;
    }

    public Step Map(Step input, Func<double, double> function, LevelWindow window) =>
        Add(new MapStep(window.Place([.. input.Levels.ToArray().Select(function)], out int[] targets), input, targets));

    public Step Extreme(Step a, Step b, bool isMaximum, LevelWindow window)
    {
        LevelSet levels = window.Place([.. a.Levels.ToArray(), .. b.Levels.ToArray()], out int[] targets);
        Step left = Add(new MapStep(levels, a, targets[..a.Levels.Count]));
        Step right = Add(new MapStep(levels, b, targets[a.Levels.Count..]));
        return Add(new ExtremeStep(left, right, isMaximum));
    }

    public Step Mixture(Step unit, Step[] branches, LevelWindow window)
    {
        Require(branches.Sum(branch => (long)branch.Levels.Count) <= MaxPairs);
        LevelSet levels = window.Place([.. branches.SelectMany(branch => branch.Levels.ToArray())], out int[] targets);
        return Add(new MixtureStep(levels, [unit, .. branches], targets));
    }

    public Step Product(Step a, Step b, LevelWindow window)
    {
        Require((long)a.Levels.Count * b.Levels.Count <= MaxPairs);
        var rows = new PairRow[b.Levels.Count];
        for (int j = 0; j < rows.Length; j++)
            rows[j] = new PairRow(0, a.Levels.Count, j * a.Levels.Count);
        double[] factors = a.Levels.ToArray(), products = [.. b.Levels.ToArray().SelectMany(y => factors.Select(x => x * y))];
        return Add(new PairStep(window.Place(products, out int[] table), a, b, rows, table));
    }

    public Step Sum(Step a, Step b, LevelWindow window)
    {
        if (a.Levels.Count < b.Levels.Count)
            (a, b) = (b, a);
        var rows = new PairRow[b.Levels.Count];
        long pairs = 0;
        for (int j = 0; j < rows.Length; j++)
        {
            int first = a.Levels.CountBelow(window.Low - b.Levels[j]), end = a.Levels.CountBelow(window.High - b.Levels[j]);
            rows[j] = new PairRow(first, end, (int)pairs);
            pairs += end - first;
        }

        // A grid with gaps still beats a table, by its vector operations, unless it is mostly gaps.
        if (pairs > FewPairs && LevelSet.CommonSpacing(a.Levels, b.Levels) is double spacing
            && (a.Levels.Span / spacing < 4.0 * a.Levels.Count || pairs > MaxPairs / 20))
        {
            return SumOnGrid(a, b, window, spacing);
        }
        Require(pairs <= MaxPairs);
        return SumByTable(a, b, window, rows, (int)pairs);
    }

    private static void Require(bool fits)
    {
        if (!fits)
            throw new TooManyLevelsException();
    }

    private Step SumByTable(Step a, Step b, LevelWindow window, PairRow[] rows, int pairs)
    {
        // After the pairs within the window come the nearest on either side, from which the outer levels are chosen.
        var sums = new double[pairs + (2 * rows.Length)];
        for (int j = 0; j < rows.Length; j++)
        {
            (int first, int end, int start) = rows[j];
            for (int i = first; i < end; i++)
                sums[start++] = a.Levels[i] + b.Levels[j];
            sums[pairs + (2 * j)] = a.Levels[Math.Max(0, first - 1)] + b.Levels[j];
            sums[pairs + (2 * j) + 1] = a.Levels[Math.Min(end, a.Levels.Count - 1)] + b.Levels[j];
        }
        return Add(new PairStep(window.Place(sums, out int[] table), a, b, rows, table[..pairs]));
    }

    private Step SumOnGrid(Step a, Step b, LevelWindow window, double spacing)
    {
        int size = (int)Math.Round(a.Levels.Span / spacing) + 1;
        if (size != a.Levels.Count)
            a = Add(new MapStep(new LevelSet(a.Levels[0], spacing, size), a, a.Levels.Places(spacing)));
        int[] shifts = b.Levels.Places(spacing);
        var all = new LevelSet(a.Levels[0] + b.Levels[0], spacing, size + shifts[^1]);
        int lowest = Math.Max(0, all.CountBelow(window.Low) - 1), highest = Math.Min(all.CountBelow(window.High), all.Count - 1);
        PairRow[] rows = Array.ConvertAll(shifts, shift =>
        {
            int first = Math.Clamp(lowest - shift, 0, size), end = Math.Clamp(highest + 1 - shift, first, size);
            return new PairRow(first, end, end > first ? first + shift - lowest : 0);
        });
        return Add(new PairStep(new LevelSet(all[lowest], spacing, highest + 1 - lowest), a, b, rows, null));
    }
}
