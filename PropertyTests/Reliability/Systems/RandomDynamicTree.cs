using FsCheck;
using FsCheck.Fluent;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>A gate, whose picks choose its children among the elements before it.</summary>
/// <param name="Kind">As in a file.</param>
/// <param name="Picks">Any numbers.</param>
/// <param name="HasTwin">Whether there are two of it under a vote, each with a first child of its own.</param>
internal sealed record DynamicGateCase(string Kind, int[] Picks, bool HasTwin);

/// <summary>An element of a tree: an event if it has no children.</summary>
internal sealed record TreeLine(string Kind, int[] Children)
{
    public double Rate { get; init; }

    public double Dormancy { get; init; } = 1;

    public double Probability { get; init; }

    public int Phases { get; init; } = 1;

    public bool IsEvent => Children.Length == 0;

    public bool IsDependency => Kind is "fdep" or "pdep=0.4";

    public bool HasOutput => !IsDependency && Kind is not ("seq" or "mutex");
}

/// <summary>A small dynamic fault tree. An event of its own fails the top too, so the mean life is finite.</summary>
internal sealed record RandomDynamicTree(int[] Events, DynamicGateCase[] Gates)
{
    private static readonly TreeLine Plain = new("", []) { Rate = 1, Dormancy = 0.5 };

    private static readonly TreeLine[] Styles =
    [
        Plain, Plain, Plain with { Rate = 2, Dormancy = 0 }, Plain with { Rate = 0.7, Dormancy = 1 },
        Plain with { Rate = 3, Phases = 2 }, Plain with { Rate = 0, Probability = 0.3 }, Plain with { Rate = 0 },
    ];

    private static readonly string[] Kinds =
        ["and", "or", "vot2", "pand", "pand-excl", "por", "por-excl", "wsp", "wsp", "wsp",
            "fdep", "fdep", "pdep=0.4", "seq", "mutex"];

    public static Arbitrary<RandomDynamicTree> Any { get; } = Arb.From(
        from eventCount in Gen.Choose(2, 5)
        from events in Gen.Choose(0, Styles.Length - 1).ArrayOf(eventCount)
        from gateCount in Gen.Choose(1, 6)
        from gates in (
            from kind in Gen.Elements(Kinds)
            from count in Gen.Choose(2, 3)
            from picks in Gen.Choose(0, 99).ArrayOf(count)
            from twin in Gen.Choose(0, 5)
            select new DynamicGateCase(kind, picks, twin == 0)).ArrayOf(gateCount)
        where gates.Count(gate => gate.HasTwin) <= 2
        select new RandomDynamicTree(events, gates),
        tree => tree.Shrink());

    /// <summary>Each after its children. The last is the top.</summary>
    public List<TreeLine> Lines()
    {
        List<TreeLine> lines = [.. Events.Select(style => Styles[style])];
        List<int> outputs = [.. Enumerable.Range(0, lines.Count)];
        foreach (DynamicGateCase gate in Gates)
        {
            var line = new TreeLine(gate.Kind, []);
            int[] children =
            [
                .. gate.Picks.Select(
                    (pick, place) => line.IsDependency && place > 0 ? pick % Events.Length : outputs[pick % outputs.Count])
                    .Distinct(),
            ];
            if (children.Length < 2)
                continue;
            if (gate.HasTwin && line.HasOutput)
                outputs.Add(Add(new(gate.Picks[0] % 2 == 0 ? "and" : "or", [Twin(line, children), Twin(line, children)])));
            else if (Add(line with { Children = children }) is int added && line.HasOutput)
                outputs.Add(added);
        }
        int both = Add(new(Gates.Length % 2 == 0 ? "and" : "or", [outputs[^1], outputs[^2]]));
        Add(new("or", [Gates.Length % 3 == 0 ? outputs[^1] : both, Add(Plain with { Rate = 0.2 })]));
        return lines;

        int Twin(TreeLine line, int[] children) => Add(line with { Children = [Add(Plain), .. children[1..]] });

        int Add(TreeLine line)
        {
            lines.Add(line);
            return lines.Count - 1;
        }
    }

    public Model ToModel() => Model.FromText(ToString(), ModelFormat.Galileo);

    public override string ToString()
    {
        List<TreeLine> lines = Lines();
        return Invariant($"toplevel e{lines.Count - 1};\n")
            + string.Concat(lines.Select((line, e) => Invariant($"e{e} {Text(line)};\n")));

        static string Text(TreeLine line) => !line.IsEvent ? $"{line.Kind} e{string.Join(" e", line.Children)}"
            : line.Probability > 0 ? Invariant($"prob={line.Probability}")
            : Invariant($"lambda={line.Rate} phases={line.Phases} dorm={line.Dormancy}");
    }

    private IEnumerable<RandomDynamicTree> Shrink()
    {
        for (int g = 0; g < Gates.Length; g++)
        {
            yield return this with { Gates = [.. Gates[..g], .. Gates[(g + 1)..]] };
            if (Gates[g].HasTwin)
                yield return With(g, Gates[g] with { HasTwin = false });
            if (Gates[g].Picks.Length > 2)
                yield return With(g, Gates[g] with { Picks = Gates[g].Picks[..2] });
        }
        for (int e = 0; e < Events.Length; e++)
        {
            if (Events[e] > 0)
                yield return this with { Events = [.. Events[..e], 0, .. Events[(e + 1)..]] };
        }

        RandomDynamicTree With(int place, DynamicGateCase gate) =>
            this with { Gates = [.. Gates[..place], gate, .. Gates[(place + 1)..]] };
    }
}
