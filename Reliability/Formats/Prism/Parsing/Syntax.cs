using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Prism.Parsing;

/// <summary>An expression as written: a number or a name, or else an operator or a function with its operands.</summary>
internal sealed record Syntax(Token Token, params Syntax[] Operands)
{
    public SourceLocation Location => Token.Location;
}

/// <param name="name">Its name.</param>
/// <param name="type">int, double or bool.</param>
/// <param name="value">Null if it is left open.</param>
internal sealed class ConstantSyntax(Token name, string type, Syntax? value)
{
    public readonly Token Name = name;
    public readonly string Type = type;
    public readonly Syntax? Value = value;
}

/// <summary>A formula or a label.</summary>
internal sealed class Definition(Token name, Syntax value)
{
    public readonly Token Name = name;
    public readonly Syntax Value = value;

    public void Deconstruct(out Token name, out Syntax value) =>
        (name, value) = (Name, Value);
}

/// <summary>A variable. The limits are null for <c>bool</c> and for an unbounded <c>int</c>.</summary>
internal sealed class VariableSyntax(Token name, bool isBool, Syntax? low, Syntax? high, Syntax? initial)
{
    public readonly Token Name = name;
    public readonly bool IsBool = isBool;
    public readonly Syntax? Low = low;
    public readonly Syntax? High = high;
    public readonly Syntax? Initial = initial;
}

/// <summary>One of a command's outcomes. A rate that is left out is 1.</summary>
internal sealed class UpdateSyntax(Syntax? rate, List<Definition> assignments)
{
    public readonly Syntax? Rate = rate;
    public readonly List<Definition> Assignments = assignments;
}

/// <summary>A command. Its action is "" if it has none.</summary>
internal sealed class CommandSyntax(string action, Syntax guard, List<UpdateSyntax> updates)
{
    public readonly string Action = action;
    public readonly Syntax Guard = guard;
    public readonly List<UpdateSyntax> Updates = updates;
}

/// <summary>A module of its own, or else a copy of another with some names changed.</summary>
internal sealed record ModuleSyntax(Token Name)
{
    public readonly List<VariableSyntax> Variables = [];

    public readonly List<CommandSyntax> Commands = [];

    public Token? Original { get; init; }

    public readonly Dictionary<string, string> Renaming = [];
}

/// <summary>A reward for being in a state, or, with an action (which may be ""), for taking a transition from it.</summary>
internal sealed class RewardItemSyntax(string? action, Syntax guard, Syntax value)
{
    public readonly string? Action = action;
    public readonly Syntax Guard = guard;
    public readonly Syntax Value = value;

    public void Deconstruct(out string? action, out Syntax guard, out Syntax value) =>
        (action, guard, value) = (Action, Guard, Value);
}

internal sealed class RewardSyntax(string name, List<RewardItemSyntax> items)
{
    public readonly string Name = name;
    public readonly List<RewardItemSyntax> Items = items;
}

internal sealed class ModelSyntax
{
    public readonly List<ConstantSyntax> Constants = [];

    public readonly List<Definition> Formulas = [];

    public readonly List<Definition> Labels = [];

    public readonly List<VariableSyntax> Globals = [];

    public readonly List<ModuleSyntax> Modules = [];

    public readonly List<RewardSyntax> Rewards = [];

    public readonly List<SystemBlock> Systems = [];

    /// <summary>The condition of an <c>init ... endinit</c> block.</summary>
    public Syntax? Initial;
}
