using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// The small programs compiled for a model's components. Models that differ only in their rates share those components, so the
/// thousands of solves in a study or a sweep compile the structure once.
/// </summary>
internal static class KnownPrograms
{
    // They are kept as long as the components are, so they must be few and small.
    private const int MostPrograms = 8, MostMemory = 4096;
    private const double MostWork = 1e4;

    private static readonly ConditionalWeakTable<object, List<Entry>> ByComponents = [];

    public static UgfProgram? Find(Plant plant, Request request)
    {
        if (!plant.IsAsWritten || !ByComponents.TryGetValue(plant.Model.Components, out List<Entry>? entries))
            return null;
        lock (entries)
        {
            // Which components merge into one unit depends on their rates.
            foreach (Entry entry in entries)
            {
                bool isSamePlant =
                    ReferenceEquals(entry.Structure, plant.Model.Structure) && entry.UnitOf.AsSpan().SequenceEqual(plant.UnitOf);
                if (isSamePlant && entry.Request == request)
                    return entry.Program;
            }
        }
        return null;
    }

    public static UgfProgram Keep(Plant plant, Request request, UgfProgram program)
    {
        if (!plant.IsAsWritten || program.MemorySize > MostMemory || program.Work > MostWork)
            return program;
        List<Entry> entries = ByComponents.GetValue(plant.Model.Components, _ => []);
        lock (entries)
        {
            if (entries.Count < MostPrograms)
                entries.Add(new(plant.Model.Structure, plant.UnitOf, request, program));
        }
        return program;
    }

    /// <summary>All that a program depends on besides the plant.</summary>
    public readonly record struct Request(LevelWindow Window, bool TracesWorth, double MaxWork);

    private sealed class Entry(object? structure, int[] unitOf, Request request, UgfProgram program)
    {
        public readonly object? Structure = structure;
        public readonly int[] UnitOf = unitOf;
        public readonly Request Request = request;
        public readonly UgfProgram Program = program;
    }
}
