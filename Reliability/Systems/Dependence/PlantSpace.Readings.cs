using System.Runtime.CompilerServices;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

// What follows from the variables: the counts, the readings and performance. Each is worked out again only where a
// change reaches it.
internal sealed partial class PlantSpace
{
    private readonly Role[] roles;
    private readonly int[] counts, scratch;
    private readonly double[] readings;

    // The members whose changes have yet to reach the readings, and the structure.
    private readonly IndexSet unread, unseen;
    private StructureValue? structure;

    /// <summary>It means nothing unless the layout has all the components that the structure reads.</summary>
    public override double Performance => Structure().Performance;

    /// <summary>The number of copies in each state of each member, from its <see cref="Member.FirstSlot"/> on.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>The performance if the structure saw all of a component's copies in one state.</summary>
    public double PerformanceIfAll(int component, int state)
    {
        Member member = layout.MemberOf(component);
        Span<int> held = scratch.AsSpan(0, member.StateCount);
        held.Clear();
        held[state] = member.Rules.Component.Count;
        return PerformanceIf(member, held);
    }

    /// <summary>The same for one copy, where copies are listed.</summary>
    public double PerformanceIfOne(int copy, int state)
    {
        Member member = cohorts[copy].Member;
        Span<int> held = scratch.AsSpan(0, member.StateCount);
        CountsOf(member).CopyTo(held);
        held[Values[copy]]--;
        held[state]++;
        return PerformanceIf(member, held);
    }

    protected override void OnChanged(int variable, int before)
    {
        (RoleKind kind, int index, Cohort? cohort, Job? job) = roles[variable];
        int now = Values[variable];
        switch (kind)
        {
            case RoleKind.State:
                Tally(cohort!.Member, before, -1);
                Tally(cohort.Member, now, 1);
                break;
            case RoleKind.Count:
                Tally(cohort!.Member, index, now - before);
                break;
            case RoleKind.Stage when index != (int)Stage.Lacking:
                OnJobChanged(job!, (Stage)index, before, now);
                break;
            case RoleKind.Outstanding:
                Stale.Add(layout.Shelves[index].FirstPart);
                ChangedShelves.Add(index);
                break;
            case RoleKind.Order:
                OnOrderChanged(index, now > 0);
                break;
        }
        if (cohort is null)
            return;
        Stale.Add(cohort.Part);
        if (cohort.Member.HasInstants)
            mayAct.Set(cohort.Member.Place, true);
    }

    private ReadOnlySpan<int> CountsOf(Member member) => counts.AsSpan(member.FirstSlot, member.StateCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tally(Member member, int state, int copies)
    {
        counts[member.FirstSlot + state] += copies;
        unseen.Add(member.Place);
        if (member.IsRead)
            unread.Add(member.Place);
    }

    private StructureValue Structure()
    {
        structure ??= new(layout.Rules.Separate);
        foreach (int place in unseen.Items)
            structure.Set(layout.Members[place].Component, CountsOf(layout.Members[place]));
        unseen.Clear();
        return structure;
    }

    private double PerformanceIf(Member member, ReadOnlySpan<int> held)
    {
        StructureValue value = Structure();
        value.Set(member.Component, held);
        unseen.Add(member.Place);
        return value.Performance;
    }

    /// <summary>Brings the readings up to date, and marks the readers of those that have changed.</summary>
    private void Refresh()
    {
        if (sharingCrews.Count > 0)
            RefreshSpeeds();
        if (unread.Count == 0)
            return;
        foreach (int place in unread.Items)
        {
            foreach (Watch watch in layout.Readers.OfMember[place])
            {
                double value = Read(watch);
                if (value != readings[watch.Reading])
                    MarkReaders(watch);
                readings[watch.Reading] = value;
            }
        }
        unread.Clear();
    }

    private double Read(Watch watch)
    {
        if (watch.Source is not Member member)
            return Structure().Watched(watch.Reading);
        if (watch.State != Node.Performance)
            return counts[member.FirstSlot + watch.State];
        double total = 0;
        for (int state = 0; state < member.StateCount; state++)
            total += counts[member.FirstSlot + state] * member.Rules.Component.Performance![state];
        return total;
    }

    private void MarkReaders(Watch watch)
    {
        foreach ((Member member, int state) in watch.Clocks)
        {
            foreach (Cohort cohort in counts[member.FirstSlot + state] > 0 ? member.Cohorts : [])
            {
                if (CopiesIn(cohort, state) > 0)
                    Stale.Add(cohort.Part);
            }
        }
        foreach (int place in watch.Instants)
            mayAct.Set(place, true);
        foreach (int part in watch.Causes)
            Stale.Add(part);
    }
}
