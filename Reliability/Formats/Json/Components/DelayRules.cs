using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Values;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Refuses delays that are each valid, but together say nothing definite.</summary>
internal static class DelayRules
{
    // Below this, the probability of having survived underflows.
    private const double LeastLogSurvival = -690;

    /// <exception cref="ModelException">Two fixed delays tie, or delays of zero form a cycle.</exception>
    public static void Check(IReadOnlyList<Delay> delays, StateReader states)
    {
        List<Delay> fixedDelays = [.. delays.Where(delay => delay.Law.IsFixed).OrderBy(delay => (delay.From, delay.Law.Onset))];
        foreach ((Delay first, Delay second) in fixedDelays.Zip(fixedDelays.Skip(1)))
        {
            if (first.From == second.From && first.Law.Onset >= TimeMesh.JustBefore(second.Law.Onset))
            {
                throw second.Location.Error(
                    Invariant($"{first.Description} and {second.Description} are both {first.Law.Onset}, ")
                    + "so neither comes first. Give one transition a 'to' with probabilities.");
            }
        }

        // What remains after peeling off every zero delay that leads to no other holds a cycle.
        Dictionary<int, Delay> zeros = fixedDelays.Where(delay => delay.Law.Onset == 0).ToDictionary(delay => delay.From);
        for (int before = -1; before != zeros.Count;)
        {
            before = zeros.Count;
            foreach (Delay delay in zeros.Values.Where(delay => !delay.Branches.Any(to => zeros.ContainsKey(to.To))).ToList())
                zeros.Remove(delay.From);
        }
        if (zeros.Count > 0)
        {
            throw zeros.Values.First().Location.Error(
                $"the delays of zero out of {Names.List(zeros.Keys.Select(state => states.StateNames[state]))} form a cycle, "
                + "in which no time would pass.");
        }
    }

    /// <returns>The age, which is zero if the chain gives none.</returns>
    /// <exception cref="ModelException">It is negative, or no stay in an initial state lasts so long.</exception>
    public static double InitialAge(Quantity? given, IReadOnlyList<Delay> delays, double[] initial, ReadContext context)
    {
        if (given is null || given.NotNegative() == 0)
            return 0;
        List<Delay> running = [.. delays.Where(delay => initial[delay.From] > 0)];
        if (running.Count == 0)
        {
            context.Notes.Add($"'initialAge'{context.Owner} has no effect, since no 'after' leaves the initial state. "
                + "A rate runs on the mission time alone.");
        }
        foreach (Delay delay in running)
        {
            if (given.Value >= delay.Law.Limit || delay.Law.LogSurvival(given.Value - delay.Law.Onset) < LeastLogSurvival)
            {
                throw given.Source.Location.Error(
                    Invariant($"an initial age of {given.Value} cannot be survived: {delay.Description} has ended by then."));
            }
        }
        return given.Value;
    }
}
