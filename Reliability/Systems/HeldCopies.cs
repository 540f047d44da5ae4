using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems;

/// <summary>
/// A group, or a component with its copies, as one unit that has a state for each census. Besides those that can happen, it has
/// those that the structure would see with copies held at their best or worst, at no probability. One trace back through the
/// structure then tells what each member matters, while the queues and the rates stay as they are.
/// </summary>
internal sealed class HeldCopies
{
    // Counts in all rows, of which each member adds up to two for each real one.
    private const long MostCounts = 30_000_000;

    private readonly Model model;
    private readonly Census census;
    private readonly int realRows;

    // For an independent component, the logarithm of the number of ways to each row.
    private readonly List<double>? logWays;

    // For each member and real row, the row with all its copies at their best.
    private readonly List<int[]> perfect = [];

    // For each member, each state in which one of its copies may be found, and the rows with that copy at its best and worst.
    private readonly List<List<(int Row, double Share, int Best, int Worst)>> singles = [];

    private HeldCopies(Model model, Census census, List<double>? logWays)
    {
        this.model = model;
        this.census = census;
        this.logWays = logWays;
        realRows = census.Rows.Count;
    }

    /// <summary>Those that the structure reads.</summary>
    public int[] Members => census.Members;

    /// <returns>Null if it would take too much memory.</returns>
    public static HeldCopies? Of(Model model, ComponentGroup group, int[] read)
    {
        var held = new HeldCopies(model, new(model, group, read), null);
        return held.TryExtend() ? held : null;
    }

    /// <summary>An independent component, with few enough ways to spread its copies.</summary>
    public static HeldCopies Of(Model model, int component)
    {
        var census = new Census(model, [component]);
        var logWays = new List<double>();
        foreach ((int[] shares, double log)
            in Compositions.All(model.Components[component].Count, model.Components[component].StateCount))
        {
            census.Add([.. shares]);
            logWays.Add(log);
        }
        var held = new HeldCopies(model, census, logWays);
        held.TryExtend();
        return held;
    }

    /// <summary>As a plant takes it. Its chain has no transitions.</summary>
    public ComponentGroup AsGroup(int[] components) =>
        new(model.Components[components[0]].Name, components, new Chain(new double[census.Rows.Count], [], []), Read);

    /// <summary>Sets its states' probabilities, from those of the group's chain or of one copy.</summary>
    public void Spread(ReadOnlySpan<double> states, Span<double> rows)
    {
        for (int state = 0; state < census.RowOf.Length; state++)
            rows[census.RowOf[state]] += states[state];
        for (int row = 0; row < logWays?.Count; row++)
        {
            double log = logWays[row];
            foreach ((int state, int copies) in census.Rows[row].Index())
                log += copies == 0 ? 0 : copies * Math.Log(Math.Max(0, states[state]));
            rows[row] = Math.Exp(log);
        }
    }

    /// <summary>The risk that would go if all a member's copies were at their best.</summary>
    public double AvoidableByAll(int place, ReadOnlySpan<double> rows, ReadOnlySpan<double> risks)
    {
        double avoidable = 0;
        int[] best = perfect[place];
        for (int row = 0; row < best.Length; row++)
            avoidable += Math.Max(0, rows[row]) * (risks[row] - risks[best[row]]);
        return avoidable;
    }

    /// <summary>
    /// For any one of a member's copies, the risk at its worst less that at its best, and what the latter avoids.
    /// </summary>
    public (double Birnbaum, double Avoidable) OfOneCopy(int place, ReadOnlySpan<double> rows, ReadOnlySpan<double> risks)
    {
        double birnbaum = 0, avoidable = 0;
        foreach ((int row, double share, int best, int worst) in singles[place])
        {
            birnbaum += share * Math.Max(0, rows[row]) * (risks[worst] - risks[best]);
            avoidable += share * Math.Max(0, rows[row]) * (risks[row] - risks[best]);
        }
        return (birnbaum, avoidable);
    }

    private bool TryExtend()
    {
        for (int place = 0; place < Members.Length; place++)
        {
            if ((long)census.Rows.Count * census.Rows[0].Length > MostCounts)
                return false;
            Component component = model.Components[Members[place]];
            double[] levels = component.Performance!;
            int best = Array.IndexOf(levels, levels.Max()), worst = Array.IndexOf(levels, levels.Min());
            perfect.Add(new int[realRows]);
            singles.Add([]);
            for (int row = 0; row < realRows; row++)
            {
                for (int state = 0; state < levels.Length; state++)
                {
                    if (census.CountsOf(census.Rows[row], place)[state] is > 0 and int copies)
                        singles[place].Add(
                            (row, (double)copies / component.Count, Moved(row, state, best), Moved(row, state, worst)));
                }
                perfect[place][row] = component.Count == 1 ? singles[place][^1].Best : AllIn(row, best);
            }

            int Moved(int row, int from, int to)
            {
                if (from == to)
                    return row;
                int[] other = [.. census.Rows[row]];
                census.CountsOf(other, place)[from]--;
                census.CountsOf(other, place)[to]++;
                return census.Add(other);
            }

            int AllIn(int row, int state)
            {
                int[] other = [.. census.Rows[row]];
                census.CountsOf(other, place).Clear();
                census.CountsOf(other, place)[state] = component.Count;
                return census.Add(other);
            }
        }
        return true;
    }

    private double[] Read(int component, int state)
    {
        int place = Array.IndexOf(Members, component);
        double[] levels = model.Components[component].Performance!;
        return [.. census.Rows.Select(row =>
            state == Node.Performance ? Total(census.CountsOf(row, place)) : census.CountsOf(row, place)[state])];

        double Total(ReadOnlySpan<int> counts)
        {
            double total = 0;
            for (int own = 0; own < counts.Length; own++)
                total += counts[own] * levels[own];
            return total;
        }
    }
}
