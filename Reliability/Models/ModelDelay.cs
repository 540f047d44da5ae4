using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>A transition that happens a time after its state was entered, unless another comes first.</summary>
public sealed class ModelDelay
{
    private readonly ModelChain chain;
    private readonly WrittenDelay written;

    internal ModelDelay(ModelChain chain, WrittenDelay written) => (this.chain, this.written) = (chain, written);

    /// <summary>The state that it leaves.</summary>
    public ModelState From => chain.States[written.Delay.From];

    /// <summary>The states that it may enter, with their probabilities. Entering its own state again is a renewal.</summary>
    public IReadOnlyList<(ModelState State, double Probability)> To =>
        [.. written.Branches.Select(branch => (chain.States[branch.State], branch.Probability))];

    /// <summary>How long it takes, as text, such as "weibull(2, life)" or "24".</summary>
    public string After => written.Text;

    /// <summary>The condition under which alone it can happen, as text. Null if it has none.</summary>
    public string? When => written.When is Expression condition ? FormulaText.Of(condition) : null;

    /// <summary>The crew that must work on it, if any.</summary>
    public ModelCrew? Crew => chain.Model.Crews.ElementAtOrDefault(written.Crew);

    /// <summary>The spare that it needs, if any.</summary>
    public ModelSpare? Spare => chain.Model.Spares.ElementAtOrDefault(written.Spare);

    /// <summary>What the model says of it, in free text.</summary>
    public string? Description => written.Description;

    /// <summary>As in "up -> down: after weibull(2, life)".</summary>
    public override string ToString() => $"{From} -> {string.Join(" or ", To.Select(branch => branch.State))}: after {After}";
}
