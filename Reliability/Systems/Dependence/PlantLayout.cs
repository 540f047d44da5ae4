using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// Which variables and parts a <see cref="PlantSpace"/> has. It never changes, so the spaces of many threads share one.
/// </summary>
/// <remarks>
/// The first parts are the cohorts. Where copies are listed, a cohort is one copy, and the variable of the same number is its
/// state. Where they are counted, it is a whole component, with a variable for each state. The common causes follow, and then
/// the orders for spares.
/// </remarks>
internal sealed class PlantLayout
{
    private readonly List<VariableRange> variables = [];
    private readonly List<Role> roles = [];
    private readonly List<TimedRule> timed = [];
    private readonly List<int> firstTimed = [0];
    private readonly Dictionary<int, Member> members = [];

    /// <param name="rules">The plant.</param>
    /// <param name="components">One or more whole groups and independent components, in increasing order.</param>
    /// <param name="countsCopies">Whether to count like copies, which can be done only if no delay has a memory.</param>
    public PlantLayout(PlantRules rules, IEnumerable<int> components, bool countsCopies)
    {
        Rules = rules;
        CountsCopies = countsCopies;
        foreach (int component in components)
            AddMember(rules.Components[component]);
        Members = [.. members.Values];
        Cohorts = [.. Members.SelectMany(member => member.Cohorts)];
        Causes = [.. rules.CommonCauses.Where(cause => cause.Shocks is [var first, ..] && members.ContainsKey(first.Component))];
        PartCount = Cohorts.Length + Causes.Length;
        foreach (Member member in Members)
            AddJobs(member);
        foreach (CrewLayout crew in Crews.Where(crew => crew.Policy == CrewPolicy.FirstCome))
            crew.Queue = LineOf(crew.Jobs);
        Shelves.ForEach(AddOrders);
        Variables = [.. variables];
        Roles = [.. roles, .. new Role[variables.Count - roles.Count]];
        Timed = [.. timed];
        FirstTimed = [.. firstTimed];
        Readers = new(this);
        foreach (Member member in Members)
            member.IsRead = Readers.OfMember[member.Place].Length > 0;
    }

    /// <summary>The whole plant, copy by copy, as a simulation needs it.</summary>
    public static PlantLayout Listed(PlantRules rules) => new(rules, Enumerable.Range(0, rules.Components.Length), false);

    public readonly PlantRules Rules;

    public readonly bool CountsCopies;

    public readonly VariableRange[] Variables;

    /// <summary>One for each variable.</summary>
    public readonly Role[] Roles;

    /// <summary>The rules that take time, slot by slot. A cohort's move has its rule's place here for an id.</summary>
    public readonly TimedRule[] Timed;

    /// <summary>Where those of each slot start.</summary>
    public readonly int[] FirstTimed;

    public int PartCount { get; private set; }

    public readonly Member[] Members;

    public readonly Cohort[] Cohorts;

    public readonly (StateRate Rate, Shock[] Shocks)[] Causes;

    /// <summary>Those that the members use.</summary>
    public readonly List<CrewLayout> Crews = [];

    /// <summary>Those that the members use.</summary>
    public readonly List<Shelf> Shelves = [];

    /// <summary>For each part after the common causes, the shelf whose order it is.</summary>
    public readonly List<Shelf> ShelfOfOrder = [];

    public readonly List<DelayLaw> Laws = [];

    public readonly ReaderIndex Readers;

    /// <summary>The states of all members, in a row.</summary>
    public int SlotCount { get; private set; }

    public int CohortCount { get; private set; }

    // Where all components are there, each is in its own place.
    public Member MemberOf(int component) =>
        members.Count == Rules.Components.Length ? Members[component] : members[component];

    /// <summary>The source of the payments that count a crew's jobs. Those of costs are never negative.</summary>
    public static int SourceOf(CrewLayout crew) => ~crew.Index;

    /// <summary>The same for a shelf's orders. The spares follow the crews.</summary>
    public int SourceOf(Shelf shelf) => ~(Rules.Model.Crews.Count + shelf.Index);

    private void AddMember(ComponentRules rules)
    {
        Component component = rules.Component;
        var member = new Member(members.Count, rules, SlotCount, new Cohort[CountsCopies ? 1 : component.Count]);
        members[rules.Index] = member;
        SlotCount += component.StateCount;
        foreach (Rule[] own in rules.Timed)
        {
            foreach (Rule rule in own)
            {
                timed.Add(new(rule, Laws.Count));
                if (rule.Law is DelayLaw law)
                    Laws.Add(law);
            }
            firstTimed.Add(timed.Count);
        }
        for (int k = 0; k < member.Cohorts.Length; k++)
        {
            var cohort = new Cohort(CohortCount++, member, CountsCopies ? component.Count : 1, variables.Count);
            member.Cohorts[k] = cohort;
            if (!CountsCopies)
                Add(component.StateCount - 1, new(RoleKind.State, 0, cohort));
            for (int state = 0; state < component.StateCount && CountsCopies; state++)
                Add(cohort.Size, new(RoleKind.Count, state, cohort));
        }
    }

    private void AddJobs(Member member)
    {
        foreach (int state in member.Rules.JobStates)
        {
            CrewLayout? crew = CrewOf(member.Rules.CrewOf[state]);
            Shelf? shelf = ShelfOf(member.Rules.SpareOf[state]);
            foreach (Cohort cohort in crew is null && shelf is null ? [] : member.Cohorts)
            {
                var job = new Job(cohort, state, variables.Count, crew, crew?.Jobs.Count ?? 0, shelf, shelf?.Jobs.Count ?? 0);
                (cohort.Jobs ??= new Job?[member.Rules.Component.StateCount])[state] = job;
                crew?.Jobs.Add(job);
                shelf?.Jobs.Add(job);
                for (Stage stage = Stage.Lacking; stage < Stage.Free; stage++)
                {
                    bool isPossible = stage == Stage.Lacking ? shelf is not null : crew is not null;
                    Add(isPossible ? cohort.Size : 0, new(RoleKind.Stage, (int)stage, cohort, job));
                }
            }
        }
    }

    private CrewLayout? CrewOf(int index)
    {
        if (index >= 0 && !Crews.Exists(crew => crew.Index == index))
            Crews.Add(new(Crews.Count, index, Rules.Model.Crews[index].Count, Rules.Model.Crews[index].Policy));
        return Crews.Find(crew => crew.Index == index);
    }

    // A spare that comes at once is never waited for.
    private Shelf? ShelfOf(int index)
    {
        if (index >= 0 && Rules.Model.Spares[index] is { LeadTime.Limit: > 0 } spare && !Shelves.Exists(s => s.Index == index))
            Shelves.Add(new(Shelves.Count, index, spare.Stock, ComponentRules.RateOf(spare.LeadTime)));
        return Shelves.Find(shelf => shelf.Index == index);
    }

    private static int CopiesOf(List<Job> jobs) => jobs.DistinctBy(job => job.Cohort.Part).Sum(job => job.Cohort.Size);

    private Line LineOf(List<Job> jobs) => Line.Of(variables, jobs.Count, CountsCopies ? CopiesOf(jobs) : null);

    // Orders with no memory are only counted. Any others are each a part, with a variable that tells who placed it.
    private void AddOrders(Shelf shelf)
    {
        int most = shelf.Stock + CopiesOf(shelf.Jobs);
        shelf.Queue = LineOf(shelf.Jobs);
        shelf.FirstPart = PartCount;
        shelf.Outstanding = Add(most, new(RoleKind.Outstanding, shelf.Place));
        int parts = shelf.Rate is null ? most : 1;
        ShelfOfOrder.AddRange(Enumerable.Repeat(shelf, parts));
        PartCount += parts;
        if (shelf.Rate is not null)
            return;
        for (int order = 0; order < most; order++)
            Add(shelf.Jobs.Count, new(RoleKind.Order, shelf.FirstPart + order));
        shelf.Orders = new(variables, most);
        shelf.MostOrders = most;
        shelf.Law = Laws.Count;
        Laws.Add(Rules.Model.Spares[shelf.Index].LeadTime);
    }

    private int Add(int highest, Role role)
    {
        roles.AddRange(new Role[variables.Count - roles.Count]);
        roles.Add(role);
        variables.Add(new(0, highest));
        return variables.Count - 1;
    }
}
