using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>Finds a list of test dates that was written for a shorter mission.</summary>
internal static class TestDates
{
    // A last stretch of up to this many times the longest before it may be meant.
    private const double UsualStretch = 2;

    public static void Note(Model model, double horizon, List<string> notes)
    {
        foreach (Component chain in model.Components)
        {
            if (chain.WrittenEvents.Count == 0 || chain.Events.All(happening => happening.Every is not null))
                continue;

            // Events with the same moves are one schedule, such as a list that a period takes over from.
            foreach (var schedule in Enumerable.Range(0, chain.WrittenEvents.Count).GroupBy(e => Key(chain.WrittenEvents[e])))
            {
                bool isListedTest = schedule.All(e => chain.Events[e].Every is null)
                    && chain.WrittenEvents[schedule.First()].Moves.Any(move => Restores(move, chain, model));
                double[] dates = isListedTest ? [.. schedule.SelectMany(e => chain.Events[e].At).Distinct().Order()] : [];
                if (dates.Length < 2)
                    continue;
                double longest = dates.Zip(dates.Prepend(0), (date, before) => date - before).Max();
                if (horizon - dates[^1] <= UsualStretch * longest)
                    continue;
                string owner = model.IsPlant ? $" of {Names.Quote(chain.Name)}" : "";
                string note = Invariant($"The dates of an event{owner} end at {dates[^1]:G12}, long before the horizon, ")
                    + Invariant($"{horizon:G12}, so it never happens after that. If tests go on, add dates or use 'every'.");
                if (!notes.Contains(note))
                    notes.Add(note);
            }
        }
    }

    private static string Key(WrittenEvent happening) =>
        string.Join(' ', happening.Moves.Select(move => Invariant($"{move.From}>{move.To}:{move.Probability}")).Order());

    // A test or an overhaul mends a fault or brings it to light. A shock or a change of phase does neither.
    private static bool Restores(WrittenMove move, Component chain, Model model) =>
        chain.Initial[move.To] > 0 || chain.Performance is not double[] performance
        || performance[move.To] > performance[move.From]
        || (model.IsPlant ? performance[move.From] <= 0 : performance[move.From] < model.Demand);
}
