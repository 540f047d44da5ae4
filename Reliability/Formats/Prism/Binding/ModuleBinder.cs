using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>Copies renamed modules, declares the variables, and groups the commands and rewards by action.</summary>
internal sealed class ModuleBinder(ModelSyntax model, Binder binder, List<string> notes)
{
    private readonly Dictionary<string, Variable> variables = [];
    private int updateCount;

    public BoundModel Bind()
    {
        var byName = new Dictionary<string, ModuleSyntax>();
        foreach (ModuleSyntax module in model.Modules)
        {
            if (!byName.TryAdd(module.Name.Text, module))
                throw module.Name.Location.Error($"two modules are named {Names.Quote(module.Name.Text)}.");
        }
        List<Instance> instances = model.Modules.ConvertAll(module => Instantiate(module, byName));
        BindVariables(instances);
        var composer = new SystemComposer(model, instances.ToDictionary(module => module.Name.Text, BindCommands));
        Behaviour system = composer.Compose();

        // As in PRISM, a reward goes by the name that an action has once the system is put together.
        var earned = composer.Actions.ToDictionary(action => action, _ => new List<RewardItem>());
        var actions = new List<ActionGroup>();
        foreach ((string action, List<Command[][]> ways) in system.Ways)
        {
            foreach (Command[][] parties in ways)
            {
                if (model.Globals.Count > 0)
                    CheckGlobals(action, parties);
                actions.Add(new(parties, earned[action]));
            }
        }
        var bound = new BoundModel(
            [.. variables.Values], [.. actions], [.. model.Rewards.Select(rewards => rewards.Name)], BindRewards(earned));
        BindLabels(bound);
        return bound;
    }

    private Instance Instantiate(ModuleSyntax module, Dictionary<string, ModuleSyntax> byName)
    {
        var renamings = new List<Dictionary<string, string>>();
        ModuleSyntax body = module;
        while (body.Original is Token original)
        {
            renamings.Insert(0, body.Renaming);
            if (renamings.Count > byName.Count)
                throw original.Location.Error($"the renaming of the module {Names.Quote(original.Text)} is circular.");
            body = byName.GetValueOrDefault(original.Text)
                ?? throw original.Location.Error(Names.Unknown("module", original.Text, byName.Keys));
        }
        if (model.Formulas.Find(formula => module.Renaming.ContainsKey(formula.Name.Text)) is Definition renamed)
        {
            notes.Add($"Renaming the formula {Names.Quote(renamed.Name.Text)} in {Names.Quote(module.Name.Text)} has no "
                + "effect: formulas are expanded first, and the names inside them are renamed.");
        }
        return new(module.Name, body, body == module ? binder.Global : new Scope([.. renamings]));
    }

    private void BindVariables(List<Instance> instances)
    {
        var all = new List<(VariableSyntax Syntax, Scope Scope, string? Module)>();
        foreach (VariableSyntax global in model.Globals)
            Declare(global, binder.Global, null, global.Name.Location);
        foreach ((Token module, ModuleSyntax body, Scope scope) in instances)
        {
            foreach (VariableSyntax local in body.Variables)
            {
                bool isCopy = scope != binder.Global;
                if (isCopy && scope.Rename(local.Name.Text) == local.Name.Text)
                    throw module.Location.Error($"this module must rename the variable {Names.Quote(local.Name.Text)}.");
                Declare(local, scope, module.Text, isCopy ? module.Location : local.Name.Location);
            }
        }
        binder.BindDefinitions();
        foreach ((VariableSyntax syntax, Scope scope, string? module) in all)
            BindVariable(syntax, scope, module);

        void Declare(VariableSyntax syntax, Scope scope, string? module, SourceLocation location)
        {
            if (all.Count == Limits.Variables)
                throw location.Error(Invariant($"the model has more than the limit of {Limits.Variables:N0} variables."));
            binder.DeclareVariable(scope.Rename(syntax.Name.Text), all.Count, syntax.IsBool, location);
            all.Add((syntax, scope, module));
        }
    }

    private void BindVariable(VariableSyntax syntax, Scope scope, string? module)
    {
        string name = scope.Rename(syntax.Name.Text), quoted = Names.Quote(name);
        int? Value(Syntax? formula, string what) =>
            formula is null ? null : binder.Evaluate(formula, scope, syntax.IsBool, $"the {what} of {quoted}");

        int? least = Value(syntax.Low, "lower limit");
        int low = least ?? (syntax.IsBool ? 0 : int.MinValue);
        int high = Value(syntax.High, "upper limit") ?? (syntax.IsBool ? 1 : int.MaxValue);
        int initial = Value(syntax.Initial, "initial value") ?? least ?? 0;
        string? fault = low > high ? Invariant($"the range of {quoted}, [{low}..{high}], is empty.")
            : initial < low || initial > high ? Invariant($"{quoted} starts at {initial}, outside its range [{low}..{high}].")
            : syntax.Initial is not null && model.Initial is not null ? $"{quoted} cannot have an 'init' beside the 'init' block."
            : null;
        if (fault is not null)
            throw syntax.Name.Location.Error(fault);
        variables.Add(name, new(name, variables.Count, syntax.IsBool, low, high, initial, module));
    }

    private Behaviour BindCommands(Instance module) => Behaviour.Of(module.Body.Commands.Select(syntax => (
        module.Scope.Rename(syntax.Action),
        new Command(
            binder.Bind(syntax.Guard, module.Scope, isBool: true, "a guard"),
            [.. syntax.Updates.Select(update => BindUpdate(update, module, syntax.Guard.Location))]))));

    private static void CheckGlobals(string action, Command[][] parties)
    {
        var writers = new Dictionary<int, Command[]>();
        foreach (Command[] party in parties)
        {
            IEnumerable<Assignment> assignments = party.SelectMany(c => c.Updates).SelectMany(u => u.Assignments);
            foreach ((Variable variable, _, SourceLocation location) in assignments)
            {
                if (!writers.TryAdd(variable.Slot, party) && writers[variable.Slot] != party)
                    throw location.Error($"two modules update the global {Names.Quote(variable.Name)} in the action [{action}].");
            }
        }
    }

    private Update BindUpdate(UpdateSyntax update, Instance module, SourceLocation command)
    {
        if (++updateCount > Limits.Items)
            throw Limits.TooManyCopies(command);
        var assignments = new List<Assignment>();
        var assigned = new HashSet<string>();
        foreach ((Token target, Syntax value) in update.Assignments)
        {
            string name = module.Scope.Rename(target.Text), quoted = Names.Quote(name);
            Variable variable = variables.GetValueOrDefault(name)
                ?? throw target.Location.Error(Names.Unknown("variable", name, variables.Keys));
            if (variable.Module is string owner && owner != module.Name.Text)
                throw target.Location.Error($"{Names.Quote(module.Name.Text)} cannot update {quoted}, of {Names.Quote(owner)}.");
            if (!assigned.Add(name))
                throw target.Location.Error($"this update sets {quoted} twice.");
            BoundNode newValue = binder.Bind(value, module.Scope, variable.IsBool, $"the new value of {quoted}");
            assignments.Add(new(variable, newValue, target.Location));
        }
        BoundNode rate = update.Rate is null ? new Literal(1) : binder.BindRate(update.Rate, module.Scope);
        return new(rate, [.. assignments], update.Rate?.Location ?? command);
    }

    private RewardItem[] BindRewards(Dictionary<string, List<RewardItem>> actions)
    {
        var stateRewards = new List<RewardItem>();
        for (int structure = 0; structure < model.Rewards.Count; structure++)
        {
            foreach ((string? action, Syntax guard, Syntax value) in model.Rewards[structure].Items)
            {
                List<RewardItem> list = action is null ? stateRewards
                    : actions.GetValueOrDefault(action)
                        ?? throw guard.Location.Error(Names.Unknown("action", action, actions.Keys.Skip(1)));
                list.Add(new(
                    structure,
                    binder.Bind(guard, binder.Global, isBool: true, "a reward's guard"),
                    binder.Bind(value, binder.Global, isBool: false, "a reward"),
                    value.Location));
            }
        }
        return [.. stateRewards];
    }

    // Last, so that nothing else in the file can refer to a label.
    private void BindLabels(BoundModel bound)
    {
        foreach ((Token name, Syntax value) in model.Labels)
        {
            if (name.Text is "init" or "deadlock")
                throw name.Location.Error($"the label '{name.Text}' is built in.");
            if (!binder.Labels.TryAdd(name.Text, binder.Bind(value, binder.Global, isBool: true, "a label")))
                throw name.Location.Error($"two labels are named {Names.Quote(name.Text)}.");
        }
        binder.Labels["init"] = new InRange(bound.InitSlot, 1, 1);
        binder.Labels["deadlock"] = new InRange(bound.DeadlockSlot, 1, 1);
    }

    /// <summary>A module: the text of itself or of the one that it copies, and the names as it sees them.</summary>
    private sealed class Instance(Token name, ModuleSyntax body, Scope scope)
    {
        public readonly Token Name = name;
        public readonly ModuleSyntax Body = body;
        public readonly Scope Scope = scope;

        public void Deconstruct(out Token name, out ModuleSyntax body, out Scope scope) =>
            (name, body, scope) = (Name, Body, Scope);
    }
}
