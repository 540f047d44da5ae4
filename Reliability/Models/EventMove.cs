using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>What an event does to a chain that it finds in one state.</summary>
public sealed class EventMove
{
    private readonly IReadOnlyList<WrittenMove> written;

    internal EventMove(ModelChain chain, MatrixEntry entry, WrittenEvent? source)
    {
        written = source?.Moves ?? [];
        From = chain.States[entry.From];
        To = chain.States[entry.To];
        Probability = entry.Value;
    }

    /// <summary>The state just before the event.</summary>
    public ModelState From { get; }

    /// <summary>The state just after it.</summary>
    public ModelState To { get; }

    /// <summary>The probability of the move, given that the event finds the chain in <see cref="From"/>.</summary>
    public double Probability { get; }

    /// <summary>What the model says of it.</summary>
    public string? Description => PartDescriptions.Join(
        written.Where(move => move.From == From.Index && move.To == To.Index).Select(move => move.Description));
}
