using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Doubts;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Exploring;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Prism;

/// <summary>Reads a CTMC in the PRISM language: it parses the text, binds the names, and explores the states.</summary>
internal static class PrismReader
{
    private const string InitBlock = "the 'init' block";

    public static Model Read(SourceFile file, LoadOptions options, bool asVersion1, CancellationToken cancellation)
    {
        var notes = new List<string>();
        Version1Reading? oldReading = asVersion1 ? new(notes) : null;
        ModelSyntax syntax = ModelParser.Parse(file, oldReading);
        var binder = new Binder(syntax, options, file.Location) { OldReading = oldReading };
        BoundModel model = new ModuleBinder(syntax, binder, notes).Bind();

        int[] initial = options.Initial is string start && start.Trim().Trim('"') != "init"
            ? InitialState.Find(model, Choice(start, Mention.Initial, binder, file), Mention.Initial, file.Location)
            : syntax.Initial is Syntax block
            ? InitialState.Find(model, binder.Bind(block, binder.Global, isBool: true, InitBlock), InitBlock, block.Location)
            : Array.ConvertAll(model.Variables, variable => variable.Initial);
        BoundNode? up = options.Up is not null ? Choice(options.Up, Mention.Up, binder, file)
            : options.Down is not null ? new Negation(Choice(options.Down, Mention.Down, binder, file))
            : null;
        if (options.Values.Count > 0)
            UnusedValues.Note(options, UsedNames.Of(syntax, options), notes);

        var space = new PrismSpace(model, initial, up, options, file.Location);
        var explorer = new PrismExplorer(space, new(space.Variables), model, file.Location, cancellation)
        {
            MaxStates = options.MaxStates,
            KeepsPerformance = up is not null,
        };
        Component chain = explorer.Explore(file.Title);
        SingleChain.NoteLabels(binder.Labels.Keys, options, notes);
        Model result = SingleChain.ToModel(chain, file, notes, binder.Parameters.AsReadOnly(), binder.Constants);
        result.StateScope = chain.Unexplored is null
            ? explorer.ToScope(binder)
            : new UnexploredStates(binder, space, chain.Unexplored);
        return result;
    }

    /// <summary>The states that an option names by labels or conditions. A state's name is a condition.</summary>
    private static BoundNode Choice(string text, string option, Binder binder, SourceFile file)
    {
        if (binder.Labels.TryGetValue(text, out BoundNode? whole))
            return whole;
        try
        {
            // On its own, a name means the label even if a formula or a variable shares it.
            List<BoundNode> parts = FormulaParser.ParseList(text, binder.OldReading).ConvertAll(part =>
                part.Operands is [] && binder.Labels.TryGetValue(part.Token.Text, out BoundNode? label)
                    ? label
                    : binder.Bind(part, binder.Global, isBool: true, "a label or condition"));
            return Operators.Join(all: false, [.. parts]);
        }
        catch (ModelException e)
        {
            throw file.Location.Error($"in {option}, {e.MarkedCause}");
        }
    }
}
