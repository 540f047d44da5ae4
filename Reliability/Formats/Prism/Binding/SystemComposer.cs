using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>Puts the modules together as the <c>system</c> block says. Without one, they are joined by ||.</summary>
/// <param name="model">The file.</param>
/// <param name="modules">By name, in the file's order.</param>
internal sealed class SystemComposer(ModelSyntax model, Dictionary<string, Behaviour> modules)
{
    private readonly HashSet<string> placed = [];
    private readonly Dictionary<string, SystemSyntax> blocks = [];
    private readonly List<Token> mentioned = [];
    private SourceLocation location;
    private int depth;

    /// <summary>Every action that a command has or a renaming makes, though it may be hidden or blocked in the end.</summary>
    public readonly HashSet<string> Actions = [.. modules.Values.SelectMany(module => module.Ways.Keys)];

    public Behaviour Compose()
    {
        if (model.Systems.Count == 0)
            return Compose(new ParallelSystem([.. model.Modules.Select(module => new SystemName(module.Name))], null));
        foreach (SystemBlock block in model.Systems)
        {
            if (!blocks.TryAdd(block.Name ?? "", block.Body))
                throw block.Location.Error("a second 'system' block needs a name of its own, in double quotes.");
        }
        SystemBlock main = model.Systems.Find(block => block.Name is null) ?? model.Systems[0];
        location = main.Location;
        Behaviour system = Compose(main.Body);
        if (placed.Count < modules.Count)
            throw location.Error($"the system leaves out {Names.List(modules.Keys.Except(placed))}; it needs every module once.");
        foreach (Token action in mentioned)
        {
            if (!Actions.Contains(action.Text))
                throw action.Location.Error(Names.Unknown("action", action.Text, Actions.Where(name => name != "")));
        }
        return system;
    }

    private Behaviour Compose(SystemSyntax system)
    {
        if (++depth > Limits.FormulaDepth)
            throw location.Error("the 'system' blocks refer to one another in a circle, or too deeply.");
        Behaviour behaviour = system switch
        {
            ParallelSystem parallel => Join(parallel),
            RelabelledSystem relabelled => Relabel(relabelled),
            _ => Find(((SystemName)system).Name),
        };
        depth--;
        return behaviour;
    }

    private Behaviour Find(Token name)
    {
        if (name.Kind == TokenKind.Quoted)
        {
            return Compose(blocks.GetValueOrDefault(name.Text)
                ?? throw name.Location.Error(Names.Unknown("system", name.Text, blocks.Keys.Where(key => key != ""))));
        }
        Behaviour module = modules.GetValueOrDefault(name.Text)
            ?? throw name.Location.Error(Names.Unknown("module", name.Text, modules.Keys));
        return placed.Add(name.Text)
            ? module
            : throw name.Location.Error($"the module {Names.Quote(name.Text)} is in the system twice.");
    }

    private Behaviour Join(ParallelSystem parallel)
    {
        mentioned.AddRange(parallel.Actions ?? []);
        HashSet<string>? together = parallel.Actions?.Select(action => action.Text).ToHashSet();
        Behaviour whole = Compose(parallel.Parts[0]);
        foreach (SystemSyntax part in parallel.Parts.Skip(1))
            whole.Join(Compose(part), together, location);
        return whole;
    }

    private Behaviour Relabel(RelabelledSystem relabelled)
    {
        var names = new Dictionary<string, string>();
        foreach ((Token old, string name) in relabelled.Names)
        {
            if (!names.TryAdd(old.Text, name) && names[old.Text] != name)
                throw old.Location.Error($"{Names.Quote(old.Text)} is renamed twice.");
            mentioned.Add(old);
            Actions.Add(name);
        }
        return Compose(relabelled.Part).Relabel(names);
    }
}
