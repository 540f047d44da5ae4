using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

// What takes no time: delays of zero, common causes and events.
internal sealed partial class PlantSpace
{
    private readonly IReadOnlyList<(int Component, int Event)[]> epochs;

    // Every member that has a delay of zero which can be taken now, and perhaps some others.
    private readonly OrderedSet mayAct;
    private readonly List<(Cohort Cohort, int From, Stage Stage, int To, int Copies)> struck = [];
    private (Member Member, Rule Rule)? lastInstant;

    protected override bool BranchesInZeroTime { get; }

    // Far more than each copy passing through each of its states several times.
    protected internal override long MostSteps => base.MostSteps + (10 * layout.Members.Sum(StatesOfAllCopies));

    /// <summary>The first delay of zero in the file that can be taken; after the last, the crews take up their jobs.</summary>
    protected internal override bool Step(IChance chance)
    {
        Refresh();
        for (int place = mayAct.First; place >= 0; place = mayAct.First)
        {
            Member member = layout.Members[place];
            foreach (Rule rule in member.Rules.Instants)
            {
                if (counts[member.FirstSlot + rule.From] > 0 && TryTake(member, rule, chance))
                    return true;
            }
            mayAct.Set(place, false);
        }
        return unsettledCrews.Count > 0 && Dispatch();
    }

    protected internal override ModelException Endless()
    {
        (Member member, Rule rule) = lastInstant!.Value;
        return rule.Location.Error(
            $"delays of zero go round a loop in which no time passes. {char.ToUpperInvariant(rule.Description[0])}"
            + $"{rule.Description[1..]} is one of them, and it leads to the state {Describe(member, member.Rules.Readings)}.");
    }

    public override void Apply(int epoch, IChance chance)
    {
        Refresh();
        foreach ((int component, int index) in epochs[epoch])
        {
            ComponentRules rules = layout.Rules.Components[component];
            if (rules.Component.WrittenEvents[index].Cost is not 0 and double cost)
                Payments.Add(new(component, cost * rules.Component.Count));
            Strike(rules.Events[index], chance);
        }
    }

    private static long StatesOfAllCopies(Member member) => (long)member.Rules.Component.Count * member.Rules.Timed.Length;

    private static bool IsRandom(Member member, Rule rule) =>
        rule.To.States.Length > 1 || member.Cohorts[0].Jobs?[rule.From] is not null;

    // Like copies differ only if they are jobs. One of those is picked at random, so that counting them changes nothing.
    private bool TryTake(Member member, Rule rule, IChance chance)
    {
        int able = counts[member.FirstSlot + rule.From];
        if (rule.Crew >= 0 || rule.Spare >= 0)
            able = member.Cohorts.Sum(cohort => Able(cohort, rule));
        if (able == 0 || !Holds(rule, member))
            return false;
        foreach (Cohort cohort in member.Cohorts)
        {
            int own = Able(cohort, rule);
            if (own == 0)
                continue;
            if (own == able || cohort.Jobs?[rule.From] is null || chance.Pick([1.0 / able, 1 - (1.0 / able)]) == 0)
            {
                lastInstant = (member, rule);
                Take(cohort, new(rule), chance);
                break;
            }
            able--;
        }
        return true;
    }

    private int Able(Cohort cohort, Rule rule) =>
        cohort.Jobs?[rule.From] is Job job ? Able(job, rule, CopiesIn(cohort, rule.From)) : CopiesIn(cohort, rule.From);

    // Each copy's fate is settled before any moves. All then leave their states, and only then enter the new ones.
    private void Strike(Shock[] shocks, IChance chance)
    {
        struck.Clear();
        foreach (Shock shock in shocks)
        {
            foreach (Cohort cohort in layout.MemberOf(shock.Component).Cohorts)
            {
                Job? job = cohort.Jobs?[shock.From];
                if (job is null)
                    Strike(shock, cohort, Stage.Free, CopiesIn(cohort, shock.From), chance);
                for (Stage stage = Stage.Lacking; stage <= Stage.Free && job is not null; stage++)
                    Strike(shock, cohort, stage, CopiesAt(job, stage), chance);
            }
        }
        foreach ((Cohort cohort, int from, Stage stage, _, int copies) in struck)
            Leave(cohort, from, stage, copies, chance);
        if (struck.Count > 1)
            struck.Sort((a, b) => OrderOf(a.Cohort, a.To).CompareTo(OrderOf(b.Cohort, b.To)));
        foreach ((Cohort cohort, _, _, int to, int copies) in struck)
            Enter(cohort, to, copies);
    }

    // Only a claim on a spare depends on which copy enters first.
    private static (int Member, int Claim) OrderOf(Cohort cohort, int state) =>
        (cohort.Member.Place, cohort.Jobs?[state]?.FirstVariable ?? -1);

    private void Strike(Shock shock, Cohort cohort, Stage stage, int copies, IChance chance)
    {
        if (copies == 0)
            return;
        Span<int> shares = shock.To.Length <= 16 ? stackalloc int[shock.To.Length] : new int[shock.To.Length];
        if (copies == 1)
            shares[shares.Length == 1 ? 0 : chance.Pick(shock.Probabilities)] = 1;
        else
            chance.Share(copies, shock.Probabilities, shares);
        for (int k = 0; k < shares.Length; k++)
        {
            if (shares[k] == 0 || shock.To[k] == Shock.Untouched)
                continue;
            if (shock.Costs[k] != 0)
                Payments.Add(new(shock.Component, shares[k] * shock.Costs[k]));

            // A move to its own state starts a copy's delays afresh, and leaves it its spare and its place in any queue.
            Restart(cohort.Part);
            if (shock.To[k] != shock.From)
                struck.Add((cohort, shock.From, stage, shock.To[k], shares[k]));
        }
    }
}
