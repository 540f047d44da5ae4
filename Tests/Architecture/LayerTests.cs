namespace MssPinn.Tests.Architecture;

public sealed class LayerTests
{
    /// <summary>A folder may use those in the rows above its own. docs/architecture.md has the same table.</summary>
    private static readonly string[][] Layers =
    [
        ["Expressions"],
        ["Chains"],
        ["StateSpaces"],
        ["Models"],
        ["Formats"],
        ["Systems"],
        ["Methods"],
        ["Simulation"],
        ["Measures"],
        ["Solving"],
        ["Results"],
        ["Storage"],
        ["Properties", "Studies", "Design", "Fitting", "Reproduction"],
    ];

    private static readonly Lazy<List<Use>> Uses =
        new(() => SourceGraph.Uses(SourceGraph.Compile("MssPinn.Reliability", SourceGraph.Sources("Reliability"))));

    [Fact]
    public void A_layer_uses_only_those_before_it()
    {
        Assert.Contains(Uses.Value, use => use is { From: "Storage/SavedSolution.cs", To: "Solving/Solution.cs" });
        AssertNone(Uses.Value.Where(use => Top(use.From) != Top(use.To) && LayerOf(use.To) >= LayerOf(use.From)));
    }

    [Fact]
    public void No_folders_form_a_cycle_at_any_depth() => AssertNone(OnCycles(Uses.Value));

    [Fact]
    public void A_cycle_through_a_member_of_a_partial_type_is_found()
    {
        var sources = new Dictionary<string, string>
        {
            ["Low/Thing.cs"] = "partial class Thing { }",
            ["Middle/User.cs"] = "class User { public static int Count(Thing thing) => thing.Size; }",
            ["High/Thing.Size.cs"] = "partial class Thing { public int Size => User.Count(this); }",
        };

        IEnumerable<Use> found = OnCycles(SourceGraph.Uses(SourceGraph.Compile("Sample", sources)));

        Assert.Equal(["Count", "Size", "User"], found.Select(use => use.Symbol).Order());
    }

    private static void AssertNone(IEnumerable<Use> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    private static string Top(string file) => file.Split('/')[0];

    private static string Folder(string file) => file[..file.LastIndexOf('/')];

    private static int LayerOf(string file) => Array.FindIndex(Layers, row => row.Contains(Top(file))) is >= 0 and int layer
        ? layer
        : throw new InvalidOperationException($"{file} is in no layer. Add its folder to the table.");

    private static IEnumerable<Use> OnCycles(List<Use> uses)
    {
        List<Use> crossing = uses.FindAll(use => Folder(use.From) != Folder(use.To));
        ILookup<string, string> next = crossing.ToLookup(use => Folder(use.From), use => Folder(use.To));
        return crossing.Where(use => Leads(Folder(use.To), Folder(use.From), []));

        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(folder => Leads(folder, to, seen)));
    }
}
