using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

public sealed partial record LoadOptions
{
    /// <summary>The gate that is a fault tree's top event. It is needed only where several are below no other.</summary>
    public string? Top { get; init; }

    /// <summary>The paths of further Open-PSA files of the same model, for <see cref="Model.Load"/> to read too.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Whether the values are a study's draws, whose tails may take a tree's probability past 0 or 1.</summary>
    internal bool IsSample { get; init; }

    /// <exception cref="ModelException">An option names states, which a fault tree does not have.</exception>
    internal void RefuseStatesOfTree(SourceLocation file)
    {
        if ((Up ?? Down ?? Initial) is not null)
        {
            throw file.Error($"{Mention.Up}, {Mention.Down} and {Mention.Initial} name the states of a single chain. "
                + $"A fault tree is down while its top event holds, which {Mention.Top} chooses.");
        }
    }
}
