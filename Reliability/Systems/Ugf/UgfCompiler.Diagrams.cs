using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Diagrams;

namespace MssPinn.Reliability.Systems.Ugf;

internal sealed partial class UgfCompiler
{
    // To condition on so few units makes too few branches to be worth a diagram.
    private const int FewShared = 4;

    // A structure with more gates within one another goes to a diagram, which is built without recursion.
    private const int Shallow = 300;

    // So does one with more nodes, which would take several steps each, and so more than a program may have.
    private const int MostStepwise = 50_000;

    // Units of several states are conditioned on, and each branch then has a diagram.
    private const int MostMultiState = 6;

    /// <summary>Whether two-state parts may be diagrams. It ends with the first part that cannot be one.</summary>
    public bool TriesDiagrams = true;

    /// <summary>The most units that are read in several places of any part that is a diagram.</summary>
    public int SharedInDiagrams { get; private set; }

    /// <summary>The whole structure. Where one diagram can take it, that is the one that its cut sets need too.</summary>
    public Step CompileAll(LevelWindow window) =>
        TryDiagram(plant.Graph, window, out _) ?? Compile(plant.Structure, window);

    private static int Height(StructureGraph graph) => graph.Reduce<int>((_, below) => below.Length == 0 ? 0 : 1 + below.Max());

    /// <param name="graph">A part.</param>
    /// <param name="window">Its window.</param>
    /// <param name="obstacle">A unit of several states, without which a diagram would do; otherwise null.</param>
    private Step? TryDiagram(StructureGraph graph, LevelWindow window, out int? obstacle)
    {
        obstacle = null;
        Node part = graph.Root;
        double threshold = part.IsBinary ? 1 : window.Low;
        bool isTwoLevel = part.IsBinary
            || (window.Low == window.High && part.Range.Low < threshold && threshold <= part.Range.High);
        if (!TriesDiagrams || !isTwoLevel || graph.Count <= FewShared)
            return null;
        bool[] isSwept = WithinNetworks(graph);
        bool[] isRepeated = graph.Repeated();
        int shared = 0;
        for (int node = 0; node < graph.Count; node++)
            shared += isRepeated[node] && graph[node].Input >= 0 && !isSwept[node] ? 1 : 0;
        if (shared <= FewShared && graph.Count <= MostStepwise && (graph.Count <= Shallow || Height(graph) <= Shallow))
            return null;

        var logic = StructureLogic.Of(plant, graph, threshold, cancellation);
        if (logic is not { MultiStateUnits.Count: 0 })
        {
            TriesDiagrams = logic?.MultiStateUnits.Count <= Math.Min(MostMultiState, shared - FewShared);
            obstacle = TriesDiagrams ? logic!.MultiStateUnits[0] : null;
            return null;
        }

        // Conditioning builds the same diagram in a slower way, so it has no hope where this fails.
        Diagram diagram = KnownDiagrams.For(plant.Model, logic.Shortfall, cancellation) ?? throw new TooManyLevelsException();
        BasicEvent[] events = Array.ConvertAll(diagram.Events, number => logic.Events[number]);
        Step[] states = Array.ConvertAll(events, basic => InputOf(basic.Unit));
        SharedInDiagrams = Math.Max(SharedInDiagrams, shared);
        return steps.Add(new DiagramStep(new([part.Range.Low, part.Range.High]), diagram, events, states));
    }
}
