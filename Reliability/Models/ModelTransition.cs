using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>A way from one state of a chain to another.</summary>
public sealed class ModelTransition
{
    private readonly ModelChain chain;
    private readonly MatrixEntry entry;
    private readonly WrittenTransition? written;

    /// <param name="chain">Its owner.</param>
    /// <param name="entry">Its states, and the multiple that it has of one of the chain's rates.</param>
    /// <param name="written">Given where it is listed as it was written, rather than added to others.</param>
    internal ModelTransition(ModelChain chain, MatrixEntry entry, WrittenTransition? written = null)
    {
        this.chain = chain;
        this.entry = entry;
        this.written = written;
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
            IReadOnlyList<RatePiece> pieces = chain.Rates[entry.Matrix].Pieces;
            return new LazyList<(string, double)>(
                pieces.Count, index => (FormulaText.Of(pieces[index].Formula, entry.Value), pieces[index].Until));
        }
    }

    /// <summary>The condition under which alone it can happen, as text. Null if it has none.</summary>
    public string? When => written?.When is Expression condition ? FormulaText.Of(condition) : null;

    /// <summary>The crew that must work on it, if any.</summary>
    public ModelCrew? Crew => chain.Model.Crews.ElementAtOrDefault(written?.Crew ?? WrittenStep.None);

    /// <summary>The spare that it needs, if any.</summary>
    public ModelSpare? Spare => chain.Model.Spares.ElementAtOrDefault(written?.Spare ?? WrittenStep.None);

    /// <summary>Whether the rate depends on the states of the plant's components.</summary>
    public bool ReadsPlant => written is not null && chain.BoundRates[entry.Matrix].ReadsPlant;

    /// <summary>Whether the rate, with the parameters' values in place, is one number for all times and states.</summary>
    public bool IsConstant => chain.BoundRates[entry.Matrix].IsConstant && !ReadsPlant;

    /// <summary>The rate at a time since the mission began, with the parameters' values in place.</summary>
    /// <returns>The formula's value, even where a solve would refuse it as negative. NaN if it reads the plant.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative or not finite.</exception>
    public double RateAt(double time)
    {
        MissionTime.Check(time);
        return ReadsPlant ? double.NaN : entry.Value * chain.BoundRates[entry.Matrix].FormulaAt(time).At(time);
    }

    /// <summary>As in "up -> down: 2 * lambda".</summary>
    public override string ToString() => $"{From} -> {To}: {RateText}";
}
