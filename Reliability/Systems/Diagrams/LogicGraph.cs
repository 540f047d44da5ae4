namespace MssPinn.Reliability.Systems.Diagrams;

internal enum LogicKind
{
    False,

    /// <summary>Its one operand is not a literal, but the number of its event.</summary>
    Event,
    And,

    /// <summary>Its first two operands both hold, or else its third does: one step of a vote or the like.</summary>
    Select,
}

/// <summary>
/// A Boolean function as gates, one of each form. A literal is twice a node's number, plus one if it is negated. Operands have
/// lower numbers than the gates that read them.
/// </summary>
internal sealed class LogicGraph : IEqualityComparer<int[]>
{
    public const int False = 0, True = 1;

    private readonly List<LogicKind> kinds = [LogicKind.False];
    private readonly List<int[]> operands = [[]];
    private readonly Dictionary<int[], int> ands, selects;
    private readonly List<int> kept = [];

    // For each node, the literal by which the gate in hand reads it, or zero.
    private readonly List<int> readAs = [0];

    public LogicGraph()
    {
        ands = new(this);
        selects = new(this);
    }

    public int Count => kinds.Count;

    public static int Not(int literal) => literal ^ 1;

    public LogicKind KindOf(int node) => kinds[node];

    /// <summary>The literals that a gate reads.</summary>
    public int[] OperandsOf(int node) => kinds[node] == LogicKind.Event ? [] : operands[node];

    public int EventOf(int node) => operands[node][0];

    /// <summary>Call it once for each event.</summary>
    public int Event(int number) => Add(LogicKind.Event, [number]);

    public int And(params ReadOnlySpan<int> literals)
    {
        bool isFalse = false;
        kept.Clear();
        foreach (int literal in literals)
        {
            isFalse |= literal == False || (literal != True && readAs[literal >> 1] == Not(literal));
            if (literal > True && readAs[literal >> 1] == 0)
                kept.Add(readAs[literal >> 1] = literal);
        }
        foreach (int literal in kept)
            readAs[literal >> 1] = 0;
        return isFalse ? False : kept.Count == 0 ? True : kept.Count == 1 ? kept[0] : Known(ands, LogicKind.And, [.. kept]);
    }

    public int Or(params ReadOnlySpan<int> literals) => Not(And(Array.ConvertAll(literals.ToArray(), Not)));

    /// <summary>(test and then) or otherwise. A diagram asks about the test before the other two.</summary>
    public int Select(int test, int then, int otherwise) =>
        test == False || then == False || then == otherwise || otherwise == True ? otherwise
        : test == True ? Or(then, otherwise)
        : then == True ? Or(test, otherwise)
        : otherwise == False ? And(test, then)
        : Known(selects, LogicKind.Select, [test, then, otherwise]);

    /// <summary>A node of another graph, over literals of this one.</summary>
    public int Like(LogicGraph other, int node, ReadOnlySpan<int> literals) => other.kinds[node] switch
    {
        LogicKind.Event => Event(other.EventOf(node)),
        LogicKind.And => And(literals),
        LogicKind.Select => Select(literals[0], literals[1], literals[2]),
        _ => False,
    };

    bool IEqualityComparer<int[]>.Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    int IEqualityComparer<int[]>.GetHashCode(int[] literals)
    {
        int hash = 0;
        foreach (int literal in literals)
            hash = (hash * 1_000_003) + literal;
        return hash;
    }

    private int Known(Dictionary<int[], int> known, LogicKind kind, int[] literals) =>
        known.TryGetValue(literals, out int literal) ? literal : known[literals] = Add(kind, literals);

    private int Add(LogicKind kind, int[] own)
    {
        kinds.Add(kind);
        operands.Add(own);
        readAs.Add(0);
        return 2 * (Count - 1);
    }
}
