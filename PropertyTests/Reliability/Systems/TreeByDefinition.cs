namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>The mean life of a dynamic tree, from every sequence of failures: with no modules, and nothing left out.</summary>
internal sealed class TreeByDefinition
{
    private readonly List<TreeLine> lines;
    private readonly int[] bottomUp;
    private readonly bool[] isAlwaysActive;
    private readonly Dictionary<string, double> lives = [];

    public TreeByDefinition(List<TreeLine> lines)
    {
        this.lines = lines;
        bottomUp = [.. All.OrderBy(Height)];
        int[] reserves = [.. All.Where(IsSpare).SelectMany(gate => lines[gate].Children).SelectMany(e => Below(e, _ => true))];
        isAlwaysActive =
            [.. All.Select(e => !reserves.Contains(e) || Below(lines.Count - 1, gate => !IsSpare(gate)).Contains(e))];
    }

    private IEnumerable<int> All => Enumerable.Range(0, lines.Count);

    public double MeanLife()
    {
        var start = new Cell[lines.Count];
        foreach (int e in All)
            start[e].IsActive = isAlwaysActive[e];
        Wake(start);
        return Settled(start);
    }

    private int Height(int e) => lines[e].Children.Select(child => Height(child) + 1).Append(0).Max();

    private bool IsSpare(int e) => lines[e].Kind == "wsp";

    private IEnumerable<int> Below(int e, Func<int, bool> opens) =>
        opens(e) ? lines[e].Children.SelectMany(child => Below(child, opens)).Prepend(e) : [e];

    private void Wake(Cell[] state)
    {
        foreach (int gate in All.Reverse().Where(e => IsSpare(e) && state[e] is { IsActive: true, HasFailed: false }))
        {
            foreach (int e in Below(lines[gate].Children[state[gate].Progress], below => !IsSpare(below)))
                state[e].IsActive = true;
        }
    }

    // The draws of events at time zero, and then the dependencies.
    private double Settled(Cell[] state)
    {
        foreach (int e in All.Where(e => lines[e].Probability > 0).Concat(All.Where(e => lines[e].IsDependency)))
        {
            TreeLine line = lines[e];
            if (state[e].Acts == false || (line.IsDependency && !state[line.Children[0]].HasFailed))
                continue;
            if (state[e].Acts is null && line.Kind != "fdep")
            {
                double chance = line.IsEvent ? line.Probability : 0.4;
                return (chance * Settled(With(state, e, state[e] with { Acts = true })))
                    + ((1 - chance) * Settled(With(state, e, state[e] with { Acts = false })));
            }
            foreach (int dependent in line.IsEvent ? [e] : line.Children[1..])
            {
                if (!state[dependent].HasFailed && AfterFailure(state, dependent) is Cell[] next)
                    return Settled(next);
            }
        }
        return state[^1].HasFailed ? 0 : Life(state);
    }

    private double Life(Cell[] state)
    {
        string key = string.Concat(state.Select(cell => cell.Code));
        if (lives.TryGetValue(key, out double known))
            return known;
        double exit = 0, later = 0;
        foreach (int e in All.Where(e => lines[e].IsEvent && !state[e].HasFailed))
        {
            double rate = lines[e].Rate * (state[e].IsActive ? 1 : lines[e].Dormancy);
            Cell[]? next = state[e].Progress + 1 < lines[e].Phases
                ? With(state, e, state[e] with { Progress = state[e].Progress + 1 })
                : AfterFailure(state, e);
            if (rate == 0 || next is null)
                continue;
            exit += rate;
            later += rate * Settled(next);
        }
        return lives[key] = (1 + later) / exit;
    }

    private Cell[]? AfterFailure(Cell[] before, int failing)
    {
        Cell[] state = With(before, failing, before[failing] with { HasFailed = true });
        foreach (int gate in bottomUp.Where(e => !lines[e].IsEvent && state[e] is { HasFailed: false, IsSpoilt: false }))
        {
            (string kind, int[] children) = lines[gate];
            bool[] failed = Array.ConvertAll(children, child => state[child].HasFailed);
            int count = failed.Count(f => f), fresh = count - children.Count(child => before[child].HasFailed);
            bool isInOrder = failed.Take(count).All(f => f),
                isTied = kind.EndsWith("-excl", StringComparison.Ordinal) && fresh > 1;
            if ((kind == "seq" && !isInOrder) || (kind == "mutex" && count > 1))
                return null;
            state[gate].IsSpoilt = isTied || (kind is "pand" or "pand-excl" && !isInOrder)
                || (kind is "por" or "por-excl" && count > 0 && !failed[0]);
            state[gate].HasFailed = !state[gate].IsSpoilt && kind switch
            {
                "and" or "pand" or "pand-excl" => count == children.Length,
                "or" or "por" or "por-excl" => count >= 1,
                "vot2" => count >= 2,
                "wsp" => !FindsChild(state, gate),
                _ => false,
            };
        }
        Wake(state);
        return state;
    }

    private bool FindsChild(Cell[] state, int gate)
    {
        int[] children = lines[gate].Children;
        for (int place = state[gate].Progress; place < children.Length; place++)
        {
            bool isFree = place == state[gate].Progress || !All.Any(
                other => IsSpare(other) && !state[other].HasFailed
                    && lines[other].Children[state[other].Progress] == children[place]);
            if (state[children[place]].HasFailed || !isFree)
                continue;
            state[gate].Progress = place;
            return true;
        }
        return false;
    }

    private static Cell[] With(Cell[] state, int e, Cell cell) => [.. state[..e], cell, .. state[(e + 1)..]];

    /// <summary>Its progress is an event's phase, or the child that a spare gate uses.</summary>
    private record struct Cell(bool HasFailed, bool IsSpoilt, bool IsActive, bool? Acts, int Progress)
    {
        public readonly char Code =>
            (char)((HasFailed ? 1 : 0) + (IsSpoilt ? 2 : 0) + (IsActive ? 4 : 0)
                + (Acts is null ? 0 : Acts.Value ? 8 : 16) + (32 * Progress));
    }
}
