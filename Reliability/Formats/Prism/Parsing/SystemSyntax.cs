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
internal abstract record SystemSyntax;

/// <summary>A module, or in quotes another block.</summary>
internal sealed record SystemName(Token Name) : SystemSyntax;

/// <summary>Parts that run side by side.</summary>
/// <param name="Parts">Two or more.</param>
/// <param name="Actions">Those that they take together: none for |||, and null for ||, which means all that they share.</param>
internal sealed record ParallelSystem(List<SystemSyntax> Parts, List<Token>? Actions) : SystemSyntax;

/// <summary>A part whose actions go by other names outside it. One that is hidden has the name "".</summary>
internal sealed record RelabelledSystem(SystemSyntax Part, List<(Token Old, string New)> Names) : SystemSyntax;
