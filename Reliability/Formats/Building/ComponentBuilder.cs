using MssPinn.Reliability.Formats.Building;

namespace MssPinn.Reliability;

/// <summary>
/// Describes one component for <see cref="ModelBuilder.Component"/>: by its states and transitions, or in one line by how it
/// fails and is repaired. Its states are then <c>up</c>, <c>down</c> and, with a <see cref="Duty"/>, <c>standby</c>.
/// </summary>
public sealed class ComponentBuilder : ChainBuilder<ComponentBuilder>
{
    private readonly ModelPart line = new();
    private ModelNumber? copies;

    internal ComponentBuilder()
    {
    }

    /// <summary>Sets the number of identical copies, in place of the one given to <see cref="ModelBuilder.Component"/>.</summary>
    public ComponentBuilder Count(ModelNumber count)
    {
        copies = count;
        return this;
    }

    /// <summary>Sets the mean time up of a component in one line, which fails at a constant rate.</summary>
    public ComponentBuilder Mttf(ModelNumber mean) => Set("mttf", mean);

    /// <summary>Sets its rate of failure instead, which may depend on time and read the plant.</summary>
    public ComponentBuilder FailureRate(ModelNumber rate) => Set("failureRate", rate);

    /// <summary>Sets the law of its time up instead, such as <c>weibull(2, 9000)</c>.</summary>
    public ComponentBuilder Life(ModelNumber delay) => Set("life", delay);

    /// <summary>Sets instead the probability that it is down from time zero, for good.</summary>
    public ComponentBuilder FailureProbability(ModelNumber probability) => Set("failureProbability", probability);

    /// <summary>Sets the mean of its exponential repair. Without a repair it stays down.</summary>
    public ComponentBuilder Mttr(ModelNumber mean) => Set("mttr", mean);

    /// <summary>Sets its repair instead as a fixed time or a law, such as <c>lognormal(10, 0.6)</c>.</summary>
    public ComponentBuilder Repair(ModelNumber delay) => Set("repair", delay);

    /// <summary>Sets the performance of a copy that is up, which is 1 by default.</summary>
    public ComponentBuilder Capacity(ModelNumber performance) => Set("capacity", performance);

    /// <summary>Sets how many copies are up while the rest stand by. One starts whenever fewer are up.</summary>
    public ComponentBuilder Duty(ModelNumber count) => Set("duty", count);

    /// <summary>Sets the probability that a start from standby leaves the copy down.</summary>
    public ComponentBuilder StartFailure(ModelNumber probability) => Set("startFailure", probability);

    /// <summary>Sets the rate of failure on standby, as a share of that when up. It is 0 by default.</summary>
    public ComponentBuilder Dormancy(ModelNumber share) => Set("dormancy", share);

    /// <summary>Sets the share of the rate of failure that is a common cause, which fails every copy at once.</summary>
    public ComponentBuilder Beta(ModelNumber share) => Set("beta", share);

    /// <summary>Names the crew that works on the latest transition, or on the repair of a component in one line.</summary>
    public ComponentBuilder Crew(string name) => Need("crew", name);

    /// <summary>Names the spare that the latest transition needs, or the repair of a component in one line.</summary>
    public ComponentBuilder Spare(string name) => Need("spare", name);

    internal ModelPart ToPart(string name, int count) =>
        new([("name", name), ("count", (copies ?? count).Written), .. line.Pairs, .. ChainMembers()]);

    private ComponentBuilder Set(string key, ModelNumber value)
    {
        line[key] = value.Written;
        return this;
    }

    private ComponentBuilder Need(string key, string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        (LastTransition ?? line)[key] = name;
        return this;
    }
}
