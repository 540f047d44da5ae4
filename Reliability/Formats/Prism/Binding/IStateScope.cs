using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>What a condition can name in a chain that has been read, whatever its format.</summary>
internal interface IStateScope
{
    /// <summary>Whether the model has this label, for a name in quotes, or else this variable, constant or formula.</summary>
    bool Declares(Token name);

    /// <exception cref="ModelException">The model has no such name, or no value for it.</exception>
    BoundNode Resolve(Token name);

    /// <summary>Whether a condition on those names holds, for each state.</summary>
    bool[] Where(BoundNode test, SourceLocation location);
}
