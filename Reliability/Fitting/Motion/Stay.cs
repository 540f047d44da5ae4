using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Chains.Delays;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>One account of where a unit is.</summary>
/// <param name="state">Its state.</param>
/// <param name="since">When the state's delays last started.</param>
/// <param name="logWeight">The logarithm of the likelihood of this account so far.</param>
internal readonly struct Spell(int state, double since, WideDual logWeight)
{
    public int State { get; init; } = state;
    public double Since { get; init; } = since;
    public WideDual LogWeight { get; init; } = logWeight;

    public void Deconstruct(out int state, out double since, out WideDual logWeight) =>
        (state, since, logWeight) = (State, Since, LogWeight);
}

/// <summary>
/// Follows a unit whose every change of state is known, so that only hazards are needed, whether of rates or of delays. There is
/// more than one account of it if its state is one of several, or if an event may have renewed it unseen.
/// </summary>
/// <param name="spells">The accounts at the start.</param>
/// <param name="time">The start.</param>
/// <param name="afterEvents">Whether the events at the start have already happened.</param>
internal sealed class Stay(List<Spell> spells, double time, bool afterEvents)
{
    // Records are rounded, so a stay counts as a fixed delay if it is this near: as a share of the time, and of the delay.
    private const double TimeRounding = 1e-6, DelayRounding = 1e-3;

    /// <summary>The logarithm of the likelihood of all that has been followed.</summary>
    public WideDual LogWeight => LogTotal(spells);

    /// <summary>The unit stays where it is until just before a time.</summary>
    public void Until(BoundChain chain, double end)
    {
        foreach (Occurrence occurrence in chain.Open.EventsBetween(time, end, afterEvents))
        {
            Wait(chain, occurrence.Time, pastEnd: true);
            Withstand(chain, occurrence);
        }
        afterEvents &= end == time;
        Wait(chain, end, pastEnd: false);
    }

    /// <summary>The unit enters one of some states now.</summary>
    /// <param name="chain">The chain until now.</param>
    /// <param name="into">The states.</param>
    /// <param name="byEvent">Whether an event at this time can take it there.</param>
    public Stay Entering(BoundChain chain, bool[] into, bool byEvent)
    {
        // A change that has a probability of happening at this very time outweighs any that has only a density.
        List<Spell> next = [];
        foreach (Spell spell in spells)
        {
            if (FixedDelay(chain, spell.State) is BoundDelay due && Math.Abs(time - spell.Since - due.Length) <= Slack(due, time))
                Branch(due, spell.LogWeight);
        }
        if (next.Count > 0)
            return new(next, time, afterEvents: false);

        foreach (Spell spell in spells)
        {
            if (byEvent)
                Moved(spell);
            else
                AtRandom(spell);
        }
        return new(next, time, byEvent);

        void Moved(Spell spell)
        {
            var p = new WideDual[chain.Open.Size];
            p[spell.State] = 1;
            chain.Move(p, time);
            for (int state = 0; state < into.Length; state++)
                Add(state, spell.LogWeight + WideDual.Log(p[state]));
        }

        void AtRandom(Spell spell)
        {
            foreach (Edge edge in chain.Open.Edges)
            {
                if (edge.From == spell.State && into[edge.To])
                    Add(edge.To, spell.LogWeight + WideDual.Log(chain.RateOf(edge, time)));
            }
            foreach (BoundDelay delay in chain.Delays)
            {
                if (delay.Open.From == spell.State && delay.Open.Kind != LawKind.Fixed)
                    Branch(delay, spell.LogWeight + delay.LogHazard(time - spell.Since));
            }
        }

        void Branch(BoundDelay delay, WideDual logWeight)
        {
            for (int k = 0; k < delay.Shares.Length; k++)
                Add(delay.Open.Branches[k].To, logWeight + WideDual.Log(delay.Shares[k]));
        }

        void Add(int state, WideDual logWeight)
        {
            if (into[state])
                Merge(next, new(state, time, logWeight));
        }
    }

    private static double Slack(BoundDelay delay, double time) => Math.Min(TimeRounding * time, DelayRounding * delay.Length);

    private static BoundDelay? FixedDelay(BoundChain chain, int state)
    {
        BoundDelay? shortest = null;
        foreach (BoundDelay delay in chain.Delays)
        {
            if (delay.Open.From == state && delay.Open.Kind == LawKind.Fixed && !(shortest?.Length <= delay.Length))
                shortest = delay;
        }
        return shortest;
    }

    private static WideDual LogSum(WideDual a, WideDual b) => double.IsNegativeInfinity(b.Value) ? a
        : a.Value < b.Value ? LogSum(b, a)
        : a + WideDual.Log(1 + WideDual.Exp(b - a));

    private static WideDual LogTotal(List<Spell> all)
    {
        WideDual total = double.NegativeInfinity;
        foreach (Spell spell in all)
            total = LogSum(total, spell.LogWeight);
        return total;
    }

    private static void Merge(List<Spell> all, Spell spell)
    {
        if (double.IsNegativeInfinity(spell.LogWeight.Value))
            return;
        for (int i = 0; i < all.Count; i++)
        {
            if (all[i].State == spell.State && all[i].Since == spell.Since)
            {
                all[i] = spell with { LogWeight = LogSum(all[i].LogWeight, spell.LogWeight) };
                return;
            }
        }
        all.Add(spell);
    }

    /// <summary>Nothing takes the unit elsewhere up to a time, before which there is no event.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="end">The time.</param>
    /// <param name="pastEnd">Whether that holds for a fixed delay that ends just then.</param>
    private void Wait(BoundChain chain, double end, bool pastEnd)
    {
        for (int i = 0; i < spells.Count; i++)
        {
            (int state, double since, WideDual logWeight) = spells[i];
            double now = time;
            BoundDelay? due = FixedDelay(chain, state);
            while (due is not null && logWeight.IsFinite && HasEnded(due))
            {
                // The unit is still here, so the fixed delay has led back to this state.
                int back = Array.FindIndex(due.Open.Branches, branch => branch.To == state);
                double renewal = since + due.Length;
                logWeight += back < 0 ? double.NegativeInfinity : WideDual.Log(due.Shares[back]) + Survive(renewal);
                since = now = renewal;
            }
            spells[i] = new(state, since, logWeight + Survive(end) - chain.Exposure(state, time, end));

            bool HasEnded(BoundDelay delay) => pastEnd
                ? !(since + delay.Length > end + Slack(delay, end))
                : since < end && !(since + delay.Length > end - Slack(delay, end));

            WideDual Survive(double until)
            {
                WideDual log = 0;
                foreach (BoundDelay delay in chain.Delays)
                {
                    if (delay.Open.From == state && delay.Open.Kind != LawKind.Fixed && until > now)
                        log += delay.LogSurvival(until - since) - delay.LogSurvival(now - since);
                }
                return log;
            }
        }
        time = Math.Max(time, end);
    }

    /// <summary>An event leaves the unit in its state, perhaps renewed.</summary>
    private void Withstand(BoundChain chain, Occurrence occurrence)
    {
        List<Spell> next = [];
        foreach (Spell spell in spells)
        {
            Share[] moves = occurrence.Moves[spell.State];
            Merge(next, spell with { LogWeight = spell.LogWeight + WideDual.Log(chain.Unmoved(moves)) });
            foreach (Share renewal in moves.Where(move => move.To == spell.State))
                Merge(next, new(spell.State, time, spell.LogWeight + WideDual.Log(chain.Probability(renewal))));
        }
        spells = next;
    }
}
