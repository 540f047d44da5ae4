using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability;

/// <summary>A way from one state of a chain to another.</summary>
public sealed class ModelTransition
{
    private readonly ModelChain chain;
    private readonly MatrixEntry entry;

    internal ModelTransition(ModelChain chain, MatrixEntry entry)
    {
        this.chain = chain;
        this.entry = entry;
    }

    /// <summary>The state that it leaves.</summary>
    public ModelState From => chain.States[entry.From];

    /// <summary>The state that it enters.</summary>
    public ModelState To => chain.States[entry.To];

    /// <summary>What the model says of the transitions between these two states, each on a line of its own.</summary>
    public string? Description => PartDescriptions.Join(chain.TransitionTexts[(entry.From, entry.To)]);

    /// <summary>The rate as text, such as "2 * lambda", or "0.1 until t = 5, then 0.2". Numbers have up to 12 digits.</summary>
    public string RateText => string.Join(", then ", Pieces.Select(piece =>
        double.IsFinite(piece.Until) ? $"{piece.Formula} until t = {FormulaText.Of(piece.Until)}" : piece.Formula));

    /// <summary>The rate's formulas, each with the last time at which it holds. The last one holds until infinity.</summary>
    public IReadOnlyList<(string Formula, double Until)> Pieces
    {
        get
        {
            IReadOnlyList<RatePiece> pieces = chain.Component.Terms[entry.Matrix].Rate.Pieces;
            return new LazyList<(string, double)>(
                pieces.Count, index => (FormulaText.Of(pieces[index].Formula, entry.Value), pieces[index].Until));
        }
    }

    /// <summary>Whether the rate, with the parameters' values in place, is one number for all times.</summary>
    public bool IsConstant => chain.BoundRates[entry.Matrix].IsConstant;

    /// <summary>The rate at a time since the mission began, with the parameters' values in place.</summary>
    /// <returns>The formula's value, even where that is negative or not finite, which a solve would refuse.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative or not finite.</exception>
    public double RateAt(double time)
    {
        MissionTime.Check(time);
        return entry.Value * chain.BoundRates[entry.Matrix].FormulaAt(time).At(time);
    }

    /// <summary>As in "up -> down: 2 * lambda".</summary>
    public override string ToString() => $"{From} -> {To}: {RateText}";
}
