namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>What a common cause or a scheduled event does to each copy of a component that it finds in one state.</summary>
/// <param name="component">The component's index in the model.</param>
/// <param name="from">The state.</param>
/// <param name="to">For each outcome, the state that it leads to, or <see cref="Untouched"/>.</param>
/// <param name="probabilities">Theirs, which add up to 1.</param>
/// <param name="costs">Theirs, for each copy.</param>
internal sealed class Shock(int component, int from, int[] to, double[] probabilities, double[] costs)
{
    public const int Untouched = -1;

    // Decimal probabilities that add up to 1 may leave a rounding behind, which is no chance to stay.
    private const double Rounding = 1e-15;

    public readonly int Component = component;
    public readonly int From = from;
    public readonly int[] To = to;
    public readonly double[] Probabilities = probabilities;
    public readonly double[] Costs = costs;

    /// <summary>One for each component and state that some moves leave, in the order of the file's components.</summary>
    public static Shock[] Of(IEnumerable<(int Component, int From, int To, double Probability, double Cost)> moves)
    {
        var shocks = new List<Shock>();
        foreach (var place in moves.Where(move => move.Probability > 0).GroupBy(move => (move.Component, move.From)))
        {
            double sum = place.Sum(move => move.Probability);
            var outcomes = place.Select(move => move with { Probability = move.Probability / Math.Max(1, sum) }).ToList();
            if (1 - sum > Rounding)
                outcomes.Insert(0, (0, 0, Untouched, 1 - sum, 0));
            shocks.Add(new(
                place.Key.Component,
                place.Key.From,
                [.. outcomes.Select(outcome => outcome.To)],
                [.. outcomes.Select(outcome => outcome.Probability)],
                [.. outcomes.Select(outcome => outcome.Cost)]));
        }
        return [.. shocks.OrderBy(shock => shock.Component)];
    }
}
