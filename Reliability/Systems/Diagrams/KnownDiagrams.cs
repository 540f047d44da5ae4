using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>
/// The costly diagrams that were built for a model's file, and those that were given up. One then serves availability and cut
/// sets, and all the solves of a sweep or a study, whose probabilities differ but whose logic does not.
/// </summary>
internal static class KnownDiagrams
{
    private const int MostKept = 3, FewSteps = 500;

    private static readonly ConditionalWeakTable<object, List<Entry>> BySource = [];

    /// <returns>Null if it is too large.</returns>
    public static Diagram? For(Model model, Outline function, CancellationToken cancellation)
    {
        object source = model.Source is { Files: [var file, ..] } ? file : model.Components;
        List<Entry> entries = BySource.GetValue(source, _ => []);
        int[] signature = function.Signature();
        lock (entries)
        {
            if (entries.Find(entry => entry.Signature.AsSpan().SequenceEqual(signature)) is Entry known)
                return known.Diagram;
            var budget = new DiagramBudget(cancellation);
            Diagram? diagram = TryBuild(function, budget);
            if (budget.Spent > FewSteps)
                entries.Add(new(signature, diagram));
            if (entries.Count > MostKept)
                entries.RemoveAt(1);
            return diagram;
        }
    }

    private static Diagram? TryBuild(Outline function, DiagramBudget budget)
    {
        try
        {
            return DiagramBuilder.Build(function, budget);
        }
        catch (DiagramTooLargeException)
        {
            return null;
        }
    }

    private sealed class Entry(int[] signature, Diagram? diagram)
    {
        public readonly int[] Signature = signature;
        public readonly Diagram? Diagram = diagram;
    }
}
