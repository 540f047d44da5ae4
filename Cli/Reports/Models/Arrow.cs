using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>One way from a state to another: its rates taken together, a delay, or a move by an event.</summary>
/// <param name="From">A state's index.</param>
/// <param name="To">A state's index.</param>
/// <param name="Label">Short enough for a diagram: a constant rate's value, a delay's law, or else a tag.</param>
/// <param name="Formula">The whole of it.</param>
/// <param name="IsEvent">Whether it happens at set times.</param>
internal sealed record Arrow(int From, int To, string Label, string Formula, bool IsEvent)
{
    public static List<Arrow> Of(ModelChain chain)
    {
        var arrows = new List<Arrow>();
        int varying = 0;
        var pairs = chain.Transitions.GroupBy(part => (From: part.From.Index, To: part.To.Index)).OrderBy(parts => parts.Key);
        foreach (var parts in pairs)
        {
            string label = parts.All(part => part.IsConstant && part.When is null)
                ? Digits.General(parts.Sum(part => part.RateAt(0)))
                : $"r{Digits.Exact(++varying)}{(parts.Any(part => part.ReadsPlant || part.When is not null) ? "" : "(t)")}";
            string formula = string.Join(
                "; plus ", parts.Select(part => ShortFormula.Of(part) + Needs(part.When, part.Crew, part.Spare)));
            arrows.Add(new Arrow(parts.Key.From, parts.Key.To, label, formula, IsEvent: false));
        }

        foreach (ModelDelay delay in chain.Delays)
        {
            string law = ShortFormula.Of(delay.After);
            foreach ((ModelState to, double probability) in delay.To)
            {
                string formula = $"after {law} in the state{Chance(probability)}{Needs(delay.When, delay.Crew, delay.Spare)}";
                arrows.Add(new Arrow(delay.From.Index, to.Index, $"after {law}", formula, IsEvent: false));
            }
        }

        foreach ((int index, ModelEvent e) in chain.Events.Index())
        {
            string label = $"event {Digits.Exact(index + 1)}";
            foreach (EventMove move in e.Moves)
                arrows.Add(
                    new Arrow(move.From.Index, move.To.Index, label, Schedule(e) + Chance(move.Probability), IsEvent: true));
        }
        return arrows;
    }

    private static string Needs(string? when, ModelCrew? crew, ModelSpare? spare) =>
        (when is null ? "" : $", while {ShortFormula.Of(when)}")
        + (spare is null ? "" : $", with the spare {spare.Name}")
        + (crew is null ? "" : $", by the crew {crew.Name}");

    private static string Chance(double probability) =>
        probability < 1 ? $", with probability {Digits.General(probability, 12)}" : "";

    private static string Schedule(ModelEvent e) => e.Every is double period
        ? $"every {Digits.Exact(period)}" + (e.First == period ? "" : $", first at t = {Digits.Exact(e.First!.Value)}")
        : $"at t = {string.Join(", ", e.At.Take(12).Select(Digits.Exact))}{(e.At.Count > 12 ? ", ..." : "")}";
}
