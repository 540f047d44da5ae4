using System.Globalization;
using System.Text;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>A variable. A boolean runs from 0 to 1, and a global has no module.</summary>
internal sealed record Variable(string Name, int Slot, bool IsBool, int Low, int High, int Initial, string? Module);

internal sealed record Assignment(Variable Variable, BoundNode Value, SourceLocation Location);

internal sealed record Update(BoundNode Rate, Assignment[] Assignments, SourceLocation Location);

internal sealed record Command(BoundNode Guard, Update[] Updates);

/// <param name="Structure">The index of its reward structure.</param>
/// <param name="Guard">Where it is earned.</param>
/// <param name="Value">How much.</param>
/// <param name="Location">Where errors point.</param>
internal sealed record RewardItem(int Structure, BoundNode Guard, BoundNode Value, SourceLocation Location);

/// <summary>One way to take an action: one enabled command from every party, whose rates multiply.</summary>
/// <param name="Parties">The commands of each module that takes part. Modules that interleave are a single party.</param>
/// <param name="Rewards">What taking one of the transitions earns.</param>
internal sealed record ActionGroup(Command[][] Parties, List<RewardItem> Rewards);

/// <summary>A PRISM model with no names left to resolve.</summary>
internal sealed record BoundModel(Variable[] Variables, ActionGroup[] Actions, string[] RewardNames, RewardItem[] StateRewards)
{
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
