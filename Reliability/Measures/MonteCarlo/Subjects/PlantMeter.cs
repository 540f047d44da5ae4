using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Dependence;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>Follows the copies, the costs, the crews and the shelves of a plant with dependence.</summary>
internal sealed class PlantMeter : Meter
{
    private readonly PlantSpace space;
    private readonly PlantLayout layout;
    private readonly Account? costs;
    private readonly double standingCost;
    private readonly int crewCount;
    private readonly (int Best, int Worst)[] extremes;

    // Each copy's state as it was last seen. States that take no time never are.
    private readonly int[] seen;
    private readonly Load[] loads;
    private readonly double[] arrivals;

    public PlantMeter(Walker walker, bool pays)
        : base(walker)
    {
        space = (PlantSpace)walker.Space;
        layout = space.Layout;
        Model model = layout.Rules.Model;
        costs = pays ? new() : null;
        Accounts = costs is null ? [] : [costs];
        standingCost = model.StandingCosts.Sum();
        crewCount = model.Crews.Count;
        extremes = [.. model.Components.Select(component => Extremes(component.Performance ?? [0]))];
        seen = new int[layout.Cohorts.Length];
        loads = new Load[(2 * crewCount) + model.Spares.Count];
        arrivals = new double[crewCount + model.Spares.Count];
    }

    public override void Start(int seed, long history)
    {
        base.Start(seed, history);
        costs?.Instant = standingCost;
        for (int copy = 0; copy < seen.Length; copy++)
        {
            Member member = layout.Cohorts[copy].Member;
            seen[copy] = space.Values[copy];
            Moved?.Invoke(-1, member.FirstSlot + seen[copy]);
            costs?.Instant += member.StateCosts[seen[copy]];
        }
        Array.Clear(loads);
        Array.Clear(arrivals);
        for (int place = 0; place < layout.Crews.Count; place++)
            space.ChangedCrews.Add(place);
        for (int place = 0; place < layout.Shelves.Count; place++)
            space.ChangedShelves.Add(place);
        Read(0);
    }

    public override void Jump()
    {
        double now = Walker.NextJump.Time;
        Walker.Jump();
        Read(now);
    }

    public override void Apply(int epoch, double time)
    {
        Walker.Apply(epoch, time);
        Read(time);
    }

    public override double PerformanceIfAll(int component, bool isBest) =>
        space.PerformanceIfAll(component, isBest ? extremes[component].Best : extremes[component].Worst);

    public override double PerformanceIfOne(int component, int copy, bool isBest) => space.PerformanceIfOne(
        layout.Members[component].Cohorts[copy].Part, isBest ? extremes[component].Best : extremes[component].Worst);

    public override void AddLoads(ExactTime end, Moments[] loads)
    {
        int means = this.loads.Length;
        for (int i = 0; i < loads.Length; i++)
            loads[i] += i < means ? this.loads[i].AreaUntil(end.Time) / end.Time : arrivals[i - means];
    }

    private static (int Best, int Worst) Extremes(double[] performance) =>
        (Array.IndexOf(performance, performance.Max()), Array.IndexOf(performance, performance.Min()));

    private void Read(double now)
    {
        if (Moved is not null || costs is not null)
            ReadCopies();
        ReadPayments();
        foreach (int place in space.ChangedCrews.Items)
        {
            loads[2 * layout.Crews[place].Index].Set(space.Busy(place), now);
            loads[(2 * layout.Crews[place].Index) + 1].Set(space.Waiting(place), now);
        }
        foreach (int place in space.ChangedShelves.Items)
            loads[(2 * crewCount) + layout.Shelves[place].Index].Set(space.WaitingForSpare(place), now);
        space.ChangedCrews.Clear();
        space.ChangedShelves.Clear();
    }

    private void ReadCopies()
    {
        foreach ((int copy, _) in space.Changes)
        {
            if (copy >= seen.Length || seen[copy] == space.Values[copy])
                continue;
            Member member = layout.Cohorts[copy].Member;
            int from = seen[copy], to = space.Values[copy];
            seen[copy] = to;
            Moved?.Invoke(member.FirstSlot + from, member.FirstSlot + to);
            costs?.Instant += member.StateCosts[to] - member.StateCosts[from];
        }
    }

    private void ReadPayments()
    {
        foreach (Payment payment in CollectionsMarshal.AsSpan(space.Payments))
        {
            if (payment.Source < 0)
            {
                arrivals[~payment.Source] += payment.Amount;
                continue;
            }
            costs?.Earned += payment.Amount;
            Ledger?.Pay(payment.Source, payment.Amount);
        }
    }

    /// <summary>A number of members, jobs or copies, and its integral over time.</summary>
    private struct Load
    {
        private int level;
        private double area, since;

        public readonly double AreaUntil(double time) => area + (level * (time - since));

        public void Set(int next, double now)
        {
            if (next == level)
                return;
            area = AreaUntil(now);
            since = now;
            level = next;
        }
    }
}
