using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Trees;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>What the reader of a Galileo file assumed, or passed over.</summary>
internal static class TreeNotes
{
    public static List<string> Of(GalileoFile file, TreeModules modules, LoadOptions options)
    {
        TreeGraph tree = file.Tree;
        int[] events = [.. tree.Where(element => element.Kind == ElementKind.Event)];
        var notes = new List<string>();
        Add(
            events.Where(e => modules.Elements[e].IsStandby && tree[e].Rate > 0 && Attribute(e, "dorm") is null)
                .Intersect(Reserves(null)),
            names => $"No 'dorm' is given for {names}, so it is 1: a dormant spare fails as fast as an active one.");
        Add(
            Reserves("csp").Where(e => tree[e] is { Rate: > 0, Dormancy: > 0 })
                .Union(Reserves("hsp").Where(e => tree[e].Dormancy < 1))
                .Where(e => modules.Elements[e].IsStandby && tree[e].Rate > 0 && Attribute(e, "dorm") is not null),
            names =>
                $"The 'dorm' of {names} is not that of a cold or hot spare. It is what counts: csp, wsp and hsp are one gate.");
        Add(
            events.Where(e => (Attribute(e, "cov") ?? Attribute(e, "res")) is not null),
            names => $"Coverage and restoration ('cov', 'res') play no part, and are given for {names}.");
        Add(
            Racing(tree, modules),
            names => $"The order in which {names} fail at one instant may matter. That of the file is taken.");
        if (tree.MayClaimTogether())
            notes.Add(
                "Where two spare gates need one spare in the same step, the lower gate takes it, or else the first in the file.");
        if (file.Unused.Count > 0 && options.Top is null)
            notes.Add($"The top event does not depend on {Names.List(file.Unused)}.");
        return notes;

        Quantity? Attribute(int e, string key) => file.Definitions[e].Event![key];

        // All that the spare gates hold in reserve, or those of one spelling.
        List<int> Reserves(string? kind) => tree.Below(tree.Where(element => element.Kind == ElementKind.Spare)
            .Where(gate => kind is null
                || file.Definitions[gate].Gate!.WrittenKind.Equals(kind, StringComparison.OrdinalIgnoreCase))
            .SelectMany(gate => tree[gate].Children[1..]));

        void Add(IEnumerable<int> elements, Func<string, string> sentence)
        {
            if (elements.Order().Select(e => tree[e].Name).ToList() is { Count: > 0 } names)
                notes.Add(sentence(Names.List(names)));
        }
    }

    // The events that fail in no time below a gate that minds the order, where a module has several. It errs toward yes.
    private static IEnumerable<int> Racing(TreeGraph tree, TreeModules modules)
    {
        IEnumerable<int> minding = Enumerable.Range(0, tree.Count).Where(e => tree[e].Kind switch
        {
            ElementKind.Spare => Array.Exists(tree[e].Children, tree.IsSharedSpare),
            ElementKind.Sequence => Array.Exists(tree[e].Children, child => tree[child].Kind != ElementKind.Event),
            var kind => kind is ElementKind.PriorityAnd or ElementKind.PriorityOr or ElementKind.Mutex,
        });
        HashSet<int> instant =
        [
            .. tree.Below(minding).Where(e => tree[e].Kind == ElementKind.Event)
                .Where(e => tree.Dependencies[e].Length > 0 || tree[e].Probability > 0),
        ];
        return modules.Dynamic.Select(module => Array.FindAll(module.Elements, instant.Contains)).Where(own => own.Length > 1)
            .SelectMany(own => own);
    }
}
