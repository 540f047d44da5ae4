using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>
/// Reduced ordered binary decision diagrams (Bryant, 1986). An edge is twice a node's number, plus one if it negates. No low edge
/// negates, so a plain edge is a function that does not hold while no variable does.
/// </summary>
internal sealed class Bdd(DiagramBudget budget) : NodeTable(terminals: 1, budget)
{
    public int Variable(int level) => 2 * Find(level, LogicGraph.False, LogicGraph.True, laterChild: 0);

    public int LevelOf(int edge) => this[edge >> 1].Level;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int And(int f, int g)
    {
        if (f > g)
            (f, g) = (g, f);
        if (f <= LogicGraph.True || (f ^ g) <= 1)
            return f == LogicGraph.True || f == g ? g : LogicGraph.False;
        if (Recall(f, g) is >= 0 and int known)
            return known;

        Entry a = this[f >> 1], b = this[g >> 1];
        int level = Math.Min(a.Level, b.Level);
        int fHigh = a.Level == level ? a.High ^ (f & 1) : f, gHigh = b.Level == level ? b.High ^ (g & 1) : g;
        Expect(Math.Min(fHigh, gHigh), Math.Max(fHigh, gHigh));
        int low = And(a.Level == level ? a.Low ^ (f & 1) : f, b.Level == level ? b.Low ^ (g & 1) : g);
        int high = And(fHigh, gHigh), sign = low & 1;
        return Remember(f, g, low == high ? low : (2 * Find(level, low ^ sign, high ^ sign, Math.Max(low, high) >> 1)) + sign);
    }

    public int Or(int f, int g) => And(f ^ 1, g ^ 1) ^ 1;
}
