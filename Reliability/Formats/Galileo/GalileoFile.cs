using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models.Trees;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>An element's statement: one of the two is set.</summary>
internal sealed class Definition(Word name, EventStatement? basicEvent, GateStatement? gate)
{
    public Word Name => name;

    public EventStatement? Event => basicEvent;

    public GateStatement? Gate => gate;
}

/// <summary>A Galileo file, all of it checked, and cut down to the elements that bear on the top event.</summary>
internal sealed class GalileoFile
{
    private readonly List<Definition> all = [];
    private readonly Dictionary<string, int> places = [];

    public GalileoFile(SourceFile file, LoadOptions options, CancellationToken cancellation)
    {
        List<Word[]> statements = [.. new Statements(file).All()];
        Formulas = new(options);
        Formulas.Declare(statements.FindAll(words => words[0].Is("param")), file.Location);
        foreach (Word[] words in statements.Where(words => !words[0].Is("param") && !words[0].Is("toplevel")))
        {
            cancellation.ThrowIfCancellationRequested();
            Define(words);
        }
        Word? written = TopLevel(statements.FindAll(words => words[0].Is("toplevel")));
        TreeGraph whole = Resolve();
        int top = FindTop(written, options, file.Location);
        if (!whole[top].HasOutput)
            throw all[top].Name.Location.Error($"{all[top].Gate!.What} has no output, so it cannot be the top event.");

        bool[] isNeeded = Relevance.Needed(whole, top);
        int[] needed = [.. Enumerable.Range(0, all.Count).Where(e => isNeeded[e])];
        Definitions = Array.ConvertAll(needed, e => all[e]);
        Unused = [.. all.Where((_, e) => !isNeeded[e]).Select(definition => definition.Name.Text)];
        Top = Renumbered(top);
        Tree = new(Array.ConvertAll(needed, e => whole[e] with
        {
            Children = Array.ConvertAll(whole[e].Children, Renumbered),
            Dependents = [.. whole[e].Dependents.Where(dependent => isNeeded[dependent]).Select(Renumbered)],
        }));

        int Renumbered(int element) => Array.BinarySearch(needed, element);
    }

    public readonly Formulas Formulas;

    public readonly TreeGraph Tree;

    /// <summary>One for each of the tree's elements.</summary>
    public readonly Definition[] Definitions;

    public readonly int Top;

    /// <summary>The names of the other elements.</summary>
    public readonly List<string> Unused;

    private static Word? TopLevel(List<Word[]> statements) => statements switch
    {
        [] => null,
        [[_, var name]] => name,
        [[_, var name, var next, ..], ..] when next.Location.Line > name.Location.Line => throw Statements.Unended(name),
        [[_, _], var second, ..] => throw second[0].Location.Error("the file has a second 'toplevel'."),
        _ => throw statements[0][0].Location.Error("'toplevel' takes one name."),
    };

    private void Define(Word[] words)
    {
        Word name = words[0];
        if (!places.TryAdd(name.Text, all.Count))
        {
            int line = all[places[name.Text]].Name.Location.Line;
            throw name.Location.Error(Invariant($"{Names.Quote(name.Text)} is defined twice, first on line {line}."));
        }
        all.Add(EventStatement.StartsAttribute(words, 1)
            ? new(name, new(words, Formulas), null) : new(name, null, new(words, Formulas)));
    }

    private int Find(Word name) => places.TryGetValue(name.Text, out int place)
        ? place
        : throw name.Location.Error(Names.Unknown("gate or event", name.Text, places.Keys));

    private int FindTop(Word? written, LoadOptions options, SourceLocation file)
    {
        int? own = written is Word name ? Find(name) : null;
        if (options.Top is not string chosen)
            return own ?? throw file.Error($"the file has no 'toplevel'; add one, or name the top event with {Mention.Top}.");
        return places.TryGetValue(chosen, out int place)
            ? place
            : throw file.Error($"{Mention.Top} names the {Names.Unknown("gate", chosen, places.Keys)}");
    }

    private TreeGraph Resolve()
    {
        List<TreeElement> outlines = all.ConvertAll(each => each.Event?.Element ?? new(each.Name.Text, each.Gate!.Kind));
        TreeElement[] elements =
            [.. all.Select((each, e) => each.Gate?.Resolve(input => (Find(input), outlines[Find(input)])) ?? outlines[e])];
        DependencyOrder.Of(
            Array.ConvertAll(elements, element => element.Children.ToList()), cycle => all[cycle[0]].Name.Location.Error(
            cycle is [int only] ? $"{all[only].Gate!.What} is its own child."
            : $"the gates {Names.List(cycle.Select(gate => all[gate].Name.Text))} form a cycle."));
        return new(elements);
    }
}
