using System.Collections.Concurrent;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Written;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems.Dependence;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>A plant whose components depend on each other, copy by copy.</summary>
internal sealed class DependentSubject : Subject
{
    private readonly PlantLayout layout;
    private readonly EventSchedule events;

    // A space meets its varying rates as it goes. Each is prepared once, whichever thread meets it first.
    private readonly ConcurrentDictionary<RatePiece[], Lazy<Hazard>> hazards = new(new SameItems<RatePiece>());

    public DependentSubject(Model model, double horizon)
        : this(PlantLayout.Listed(new PlantRules(model)), horizon)
    {
    }

    private DependentSubject(PlantLayout layout, double horizon)
        : base(layout.Rules.Model, layout.Rules.Separate, horizon)
    {
        this.layout = layout;
        events = EventSchedule.Until(layout, horizon);
        Schedule = [.. events.Timings.SelectMany(timing => timing.Times.At.Select(time => (time, timing.Epoch))).Order()];
        HasConstantRates = Model.Components.SelectMany(component => component.WrittenTransitions, (_, written) => written.Rate)
            .Concat(Model.CommonCauses.Select(cause => cause.Rate)).All(rate => rate.IsConstant);
        PartCount = layout.PartCount;
    }

    public override CostBasis CostBasis => field ??= CostBasis.OfDependent(Plant!, Horizon);

    public override Subject Until(double horizon) => new DependentSubject(layout, horizon);

    public override Walker NewWalker()
    {
        var space = new PlantSpace(layout, events.Epochs);
        var byTerm = new Dictionary<int, Hazard>();
        return new(space, HazardOf, Profile?[0] ?? Plant!.Demand, Profile is null ? Plant!.DemandMix : null);

        Hazard HazardOf(int term)
        {
            if (byTerm.TryGetValue(term, out Hazard? known))
                return known;
            Rate rate = space.Rates[term];
            return byTerm[term] = hazards.GetOrAdd([.. rate.Pieces], new Lazy<Hazard>(() => new(rate, 1, Horizon))).Value;
        }
    }

    public override IEnumerable<VariableGroup> VariableGroups() => base.VariableGroups().Concat(layout.Shelves.Select(shelf =>
        new VariableGroup(Model.Spares[shelf.Index].Name, shelf.Outstanding, 1, null) { IsFault = false }));

    public override Meter NewMeter(bool pays) => new PlantMeter(NewWalker(), pays && RewardCount > 0);

    // A transition that no history has made is taken to come once in a mission.
    public override double LargestEarning(int reward) => Model.Components.Sum(component => component.Count
        * (Largest(component.StateCosts)
            + (Largest(
                component.WrittenTransitions.Concat<WrittenStep>(component.WrittenDelays).Select(s => s.Cost)) / Horizon)));

    private static double Largest(IEnumerable<double> costs) => costs.Select(Math.Abs).DefaultIfEmpty().Max();
}
