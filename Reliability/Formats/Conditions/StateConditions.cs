using System.Globalization;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Parsing;

namespace MssPinn.Reliability.Formats.Conditions;

/// <summary>
/// Evaluates conditions in the PRISM language on a chain that did not come from it. A name is a variable, or else a label, or
/// else a state; in double quotes it is never a variable.
/// </summary>
internal sealed class StateConditions(IReadOnlyList<string> stateNames) : IStateScope
{
    public readonly IReadOnlyList<string> StateNames = stateNames;

    /// <summary>The states that carry each label. A label hides a state of the same name.</summary>
    public IReadOnlyDictionary<string, List<int>> Labels { get; init; } = new Dictionary<string, List<int>>();

    /// <summary>Null where the file gives no variables.</summary>
    public StateValues? Variables { get; init; }

    /// <summary>Whether a state can also be named by its number, from zero.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>What a condition can name, for a message. Numbered states are too many, and say nothing.</summary>
    private IEnumerable<string> Known => Labels.Keys.Concat(IsNumbered ? Variables?.Names ?? [] : StateNames);

    /// <summary>Whether a condition holds, for each state.</summary>
    /// <param name="condition">As <see cref="FormulaParser"/> gives it.</param>
    /// <exception cref="ModelException">It has an unknown name, or is not true or false.</exception>
    public bool[] Where(Syntax condition)
    {
        var binder = new Binder(new(), new(), condition.Location) { Undeclared = Resolve };
        return Where(binder.Bind(condition, binder.Global, isBool: true, "a condition"), condition.Location);
    }

    // The first slot holds the state's number, and the variables follow.
    public bool[] Where(BoundNode test, SourceLocation location)
    {
        bool[] holds = new bool[StateNames.Count];
        int[] slots = new int[Math.Max(1, test.LastSlot + 1)];
        for (int state = 0; state < holds.Length; state++)
        {
            slots[0] = state;
            string[] written = slots.Length > 1 ? Variables!.Of(state) : [];
            for (int slot = 1; slot < slots.Length; slot++)
                slots[slot] = Number(written[slot - 1], slot - 1, location);
            holds[state] = test.Holds(slots);
        }
        return holds;
    }

    /// <summary>The states with a label, or the one with a name or number; null if there is no such thing.</summary>
    public List<int>? Named(string name)
    {
        if (Labels.TryGetValue(name, out List<int>? labelled))
            return labelled;
        if (IsNumbered && name.All(char.IsAsciiDigit) && int.TryParse(name, out int number))
            return number < StateNames.Count ? [number] : null;

        // An export's names are made on demand, so a search through a million of them is worth sparing.
        if (IsNumbered && !(Variables is { Names: [string first, ..] } && name.StartsWith($"{first}=", StringComparison.Ordinal)))
            return null;
        for (int state = 0; state < StateNames.Count; state++)
        {
            if (StateNames[state] == name)
                return [state];
        }
        return null;
    }

    // A state that a person named is a label, which needs no quotes.
    public bool Declares(Token name) => !IsNumbered ? Named(name.Text) is not null
        : name.Kind == TokenKind.Quoted ? Labels.ContainsKey(name.Text)
        : Variables?.Names.Contains(name.Text) == true;

    public BoundNode Resolve(Token name)
    {
        int variable = name.Kind == TokenKind.Quoted ? -1 : Array.IndexOf(Variables?.Names ?? [], name.Text);
        if (variable >= 0)
        {
            bool isBool = Variables!.Of(0)[variable] is "true" or "false";
            return isBool ? InRange.AtLeast(variable + 1, 1) : new IntegerVariable(variable + 1);
        }
        if (Named(name.Text) is List<int> states)
            return new AmongStates(states, StateNames.Count);
        string hint = IsNumbered && Variables is null ? " Variables need a .sta file, or a DRN file with state valuations." : "";
        throw name.Location.Error(Names.Unknown("name", name.Text, Known) + hint);
    }

    private int Number(string written, int variable, SourceLocation location) => written switch
    {
        "true" => 1,
        "false" => 0,
        _ when int.TryParse(written, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number) => number,
        _ => throw location.Error($"the variable {Names.Quote(Variables!.Names[variable])} has the value {Names.Quote(written)}; "
            + "a condition needs true, false or a whole number."),
    };

    private sealed class AmongStates : Condition
    {
        private readonly bool[] holds;

        public AmongStates(List<int> states, int stateCount)
        {
            (LastSlot, holds) = (0, new bool[stateCount]);
            foreach (int state in states)
                holds[state] = true;
        }

        public override bool Holds(int[] state) => holds[state[0]];
    }
}
