using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>Marks the rows that give a time of entry, and refuses the first change in the file that the model forbids.</summary>
internal sealed class Arrivals(ChainFamily family, Visits visits)
{
    private readonly Dictionary<(OpenChain, int From, int To), (bool Seen, bool Entered)> possible = [];
    private (int Line, string Cause)? fault;

    private Visit[] Rows => visits.Rows;

    /// <exception cref="ModelException">The model forbids a change.</exception>
    public void MarkInspections(bool[] exact)
    {
        bool[] entries = [.. visits.Sets.All.Select(set => set.Members.Zip(exact).All(pair => !pair.First || pair.Second))];
        bool[] anywhere = visits.Sets[visits.Sets.Unknown].Members;
        for (int row = 0, known = 0; row < Rows.Length; row++)
        {
            ref Visit visit = ref Rows[row];
            bool isFirst = visits.IsFirst(row), isEntry = entries[visit.Set] && visit.Set != visits.Sets.Unknown;
            OpenChain chain = family[Rows[isFirst ? row : row - 1].Pattern];
            if (visit.Set == visits.Sets.Unknown)
            {
                family.Sheet.Notes.Count("Rows without a state, which only set covariates", visit.Line);
                continue;
            }
            if (!isFirst)
            {
                // Another state at the time of the row before was entered just then.
                isEntry |= visit.Time == Rows[row - 1].Time;

                // A unit that is seen again in a state to which it cannot have come back is still there.
                (bool seen, bool entered) = Possible(chain, Rows[known].Set, visit.Set);
                isEntry &= entered || Rows[known].Set != visit.Set;
                if (!(isEntry ? entered : seen) && family.Frames.Length == 1)
                    Forbid(Rows[known], visit,
                        "has no way " + (chain.Size > chain.StateCount ? "that avoids the exact states " : ""));
            }
            visit.Arrival = isEntry ? Entry(chain, visit, anywhere) : Arrival.Earlier;
            known = row;
        }
        ThrowIfAny();
    }

    /// <exception cref="ModelException">The model forbids a change, or a row leaves open whether there was one.</exception>
    public void MarkHistories()
    {
        for (int row = 0; row < Rows.Length; row++)
        {
            if (visits.IsFirst(row))
                MarkFirst(ref Rows[row]);
            else if (Rows[row].Set != Rows[row - 1].Set)
                MarkChange(Rows[row - 1], ref Rows[row]);
            else if (!visits.IsLast(row) && Rows[row].Pattern == Rows[row - 1].Pattern && Renews(Rows[row]))
                MarkRenewal(ref Rows[row]);
        }
        ThrowIfAny();
    }

    private Arrival Entry(OpenChain chain, Visit visit, bool[] from) =>
        chain.MovesAt(visit.Time, from, visits.Sets[visit.Set].Members) ? Arrival.ByEvent : Arrival.Now;

    private void MarkFirst(ref Visit visit)
    {
        (OpenChain chain, int state) = (family[visit.Pattern], visit.Set);
        bool isStart = visit.Time == 0 && Array.Exists(chain.Initial, start => start.To == state);
        visit.Arrival = isStart ? Arrival.AtStart : Entry(chain, visit, visits.Sets[visits.Sets.Unknown].Members);
        if (visit.Time > 0 && Array.Exists(chain.Delays, delay => delay.From == state))
            family.Sheet.Notes.Count(
                "First rows after time 0, whose units were taken to have entered their state just then", visit.Line);
    }

    private void MarkChange(Visit before, ref Visit visit)
    {
        (bool[] from, bool[] to) = (visits.Sets[before.Set].Members, visits.Sets[visit.Set].Members);
        OpenChain chain = family[before.Pattern];
        if (!possible.TryGetValue((chain, before.Set, visit.Set), out var ways))
        {
            bool overlaps = from.Zip(to).Any(pair => pair.First && pair.Second);
            ways = (overlaps, chain.Changes.Any(change => from[change.From] && to[change.To]));
            possible[(chain, before.Set, visit.Set)] = ways;
        }
        if (ways.Seen)
            Fault(visit.Line, $"in a complete history, {Change(before, visit)} leaves open whether the state changed.");
        else if (!ways.Entered)
            Forbid(before, visit, "has no single transition ");
        visit.Arrival = Entry(chain, visit, from);
    }

    private bool Renews(Visit visit) =>
        Array.Exists(family[visit.Pattern].Delays, delay => delay.From == visit.Set && delay.RenewsAtRandom);

    private void MarkRenewal(ref Visit visit)
    {
        visit.Arrival = Arrival.Now;
        family.Sheet.Notes.Count(
            "Rows that repeat a state and were taken as its renewal, as a unit's last row never is", visit.Line);
    }

    private (bool Seen, bool Entered) Possible(OpenChain chain, int from, int to)
    {
        if (possible.TryGetValue((chain, from, to), out var ways))
            return ways;
        bool[] reached = chain.Reach(visits.Sets[from].Members), members = visits.Sets[to].Members;
        return possible[(chain, from, to)] = (
            reached.Zip(members).Any(pair => pair.First && pair.Second),
            chain.Changes.Any(change => reached[change.From] && members[change.To]));
    }

    private string Change(Visit from, Visit to) =>
        $"{Names.Quote(visits.Sets[from.Set].Name)} on line {from.Line} and then {Names.Quote(visits.Sets[to.Set].Name)}";

    private void Forbid(Visit from, Visit to, string lack) =>
        Fault(to.Line, $"this unit is {Change(from, to)}, but the model {lack}from the one to the other.");

    private void Fault(int line, string cause) => fault = fault?.Line < line ? fault : (line, cause);

    private void ThrowIfAny()
    {
        if (fault is (int line, string cause))
            throw family.Sheet.Error(line, cause);
    }
}
