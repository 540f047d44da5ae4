using System.Globalization;
using System.Text;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>A variable. A boolean runs from 0 to 1, and a global has no module.</summary>
internal sealed class Variable(string name, int slot, bool isBool, int low, int high, int initial, string? module)
{
    public readonly string Name = name;
    public readonly int Slot = slot;
    public readonly bool IsBool = isBool;
    public readonly int Low = low;
    public readonly int High = high;
    public readonly int Initial = initial;
    public readonly string? Module = module;
}

internal sealed class Assignment(Variable variable, BoundNode value, SourceLocation location)
{
    public readonly Variable Variable = variable;
    public readonly BoundNode Value = value;
    public readonly SourceLocation Location = location;

    public void Deconstruct(out Variable variable, out BoundNode value, out SourceLocation location) =>
        (variable, value, location) = (Variable, Value, Location);
}

internal sealed class Update(BoundNode rate, Assignment[] assignments, SourceLocation location)
{
    public readonly BoundNode Rate = rate;
    public readonly Assignment[] Assignments = assignments;
    public readonly SourceLocation Location = location;
}

internal sealed class Command(BoundNode guard, Update[] updates)
{
    public readonly BoundNode Guard = guard;
    public readonly Update[] Updates = updates;
}

/// <param name="structure">The index of its reward structure.</param>
/// <param name="guard">Where it is earned.</param>
/// <param name="value">How much.</param>
/// <param name="location">Where errors point.</param>
internal sealed class RewardItem(int structure, BoundNode guard, BoundNode value, SourceLocation location)
{
    public readonly int Structure = structure;
    public readonly BoundNode Guard = guard;
    public readonly BoundNode Value = value;
    public readonly SourceLocation Location = location;
}

/// <summary>One way to take an action: one enabled command from every party, whose rates multiply.</summary>
/// <param name="Parties">The commands of each module that takes part. Modules that interleave are a single party.</param>
/// <param name="Rewards">What taking one of the transitions earns.</param>
internal sealed record ActionGroup(Command[][] Parties, List<RewardItem> Rewards);

/// <summary>A PRISM model with no names left to resolve.</summary>
internal sealed class BoundModel(Variable[] variables, ActionGroup[] actions, string[] rewardNames, RewardItem[] stateRewards)
{
    public readonly Variable[] Variables = variables;
    public readonly ActionGroup[] Actions = actions;
    public readonly string[] RewardNames = rewardNames;
    public readonly RewardItem[] StateRewards = stateRewards;

    /// <summary>Two slots after the variables hold the built-in labels.</summary>
    public int InitSlot => Variables.Length;

    public int DeadlockSlot => Variables.Length + 1;

    public int[] NewState() => new int[Variables.Length + 2];

    /// <summary>A condition that holds in this state alone, with no comma in it, so that lists of names stay readable.</summary>
    public string NameOf(int[] state)
    {
        var name = new StringBuilder();
        foreach (Variable variable in Variables)
        {
            int value = state[variable.Slot];
            name.Append(variable.Slot > 0 ? "&" : "").Append(variable.Name).Append('=')
                .Append(variable.IsBool ? (value == 1 ? "true" : "false") : value.ToString(CultureInfo.InvariantCulture));
        }
        return Variables.Length > 0 ? name.ToString() : "true";
    }
}
