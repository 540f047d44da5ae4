using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Prism.Parsing;

/// <summary>A <c>system ... endsystem</c> block. Its name is null if it has none.</summary>
internal sealed class SystemBlock(string? name, SystemSyntax body, SourceLocation location)
{
    public readonly string? Name = name;
    public readonly SystemSyntax Body = body;
    public readonly SourceLocation Location = location;
}

/// <summary>How modules are put together.</summary>
internal abstract class SystemSyntax;

/// <summary>A module, or in quotes another block.</summary>
internal sealed class SystemName(Token name) : SystemSyntax
{
    public readonly Token Name = name;
}

/// <summary>Parts that run side by side.</summary>
/// <param name="parts">Two or more.</param>
/// <param name="actions">Those that they take together: none for |||, and null for ||, which means all that they share.</param>
internal sealed class ParallelSystem(List<SystemSyntax> parts, List<Token>? actions) : SystemSyntax
{
    public readonly List<SystemSyntax> Parts = parts;
    public readonly List<Token>? Actions = actions;
}

/// <summary>A part whose actions go by other names outside it. One that is hidden has the name "".</summary>
internal sealed class RelabelledSystem(SystemSyntax part, List<(Token Old, string New)> names) : SystemSyntax
{
    public readonly SystemSyntax Part = part;
    public readonly List<(Token Old, string New)> Names = names;
}
