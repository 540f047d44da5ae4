using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>A model made ready to simulate up to a horizon. All threads share it, and each takes its own walker.</summary>
/// <param name="model">The model.</param>
/// <param name="plant">Its components and structure; null for a chain that is too large to list.</param>
/// <param name="horizon">No event or varying rate is followed past this.</param>
internal abstract class Subject(Model model, Plant? plant, double horizon)
{
    private const int MostKinds = 1000;

    public Model Model => model;

    public Plant? Plant => plant;

    public double Horizon => horizon;

    public DemandProfile? Profile => plant?.Profile;

    /// <summary>Holds every performance.</summary>
    public Interval Range => plant?.Structure.Range ?? new(0, 1);

    public double WorstShortfall => (plant?.HighestDemand ?? Demand.Of(model)).Shortfall(Range.Low);

    /// <summary>The most that downtime and shortfall can cost in a unit of time.</summary>
    public double LargestCharge => Math.Abs(model.DowntimeCost) + (Math.Abs(model.DeficiencyCost) * WorstShortfall);

    public int RewardCount => model.Components[0].Rewards.Count;

    /// <summary>The events before the horizon, in order.</summary>
    public (double Time, int Epoch)[] Schedule { get; protected init; } = [];

    /// <summary>Whether no rate varies with time.</summary>
    public bool HasConstantRates { get; protected init; } = true;

    /// <summary>Whether no event happens either, so that a history can run on past the horizon.</summary>
    public bool IsHomogeneous => HasConstantRates && model.Components.All(component => component.Events.Count == 0);

    public IEnumerable<DelayLaw> Laws => model.Components.SelectMany(component => component.Delays, (_, delay) => delay.Law)
        .Concat(model.Spares.Select(spare => spare.LeadTime));

    /// <summary>The parts whose clocks a history starts.</summary>
    public int PartCount { get; protected init; }

    /// <summary>The pieces in which <see cref="Meter.FailureRate"/> comes.</summary>
    public virtual int ProbeCount => PartCount;

    /// <summary>The work of a jump, in those of a plant.</summary>
    public virtual int WorkOfJump => 1;

    /// <summary>The work of paying rewards at a jump, in jumps.</summary>
    public virtual int WorkOfRewards => 0;

    /// <summary>Only a model with costs has one.</summary>
    public virtual CostBasis CostBasis => throw new NotSupportedException();

    /// <summary>The same for another horizon.</summary>
    /// <exception cref="ModelException">A rate is not valid up to that, or an event happens too often.</exception>
    public abstract Subject Until(double horizon);

    public abstract Walker NewWalker();

    /// <summary>
    /// The variables that a guide reads. As a rule they are the components' copies, in order, each with its state.
    /// </summary>
    public virtual IEnumerable<VariableGroup> VariableGroups()
    {
        int first = 0;
        foreach (Component component in model.Components)
        {
            // The states of a long chain are taken to lie in a row, as a queue's do.
            yield return new(component.Name, first, component.Count, component.StateCount > MostKinds ? null : state =>
                !model.IsPlant ? component.StateNames[state]
                : component.StateCount == 2 ? component.Name
                : $"{component.Name}.{component.StateNames[state]}");
            first += component.Count;
        }
    }

    /// <param name="pays">Whether to keep an account of each reward structure.</param>
    public abstract Meter NewMeter(bool pays);

    /// <summary>About the most that a reward structure earns in a unit of time, apart from downtime and shortfall.</summary>
    public abstract double LargestEarning(int reward);

    /// <summary>No state is left faster than this at a time. Null if that is not known.</summary>
    public virtual double? ExitRateBound(double time) => null;
}
