using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>How a crew chooses among its jobs.</summary>
public enum CrewPolicy
{
    /// <summary>The job that has waited longest comes next, and one in hand is finished.</summary>
    FirstCome,

    /// <summary>The job of the first component in the model comes next, and one in hand is finished.</summary>
    Priority,

    /// <summary>The job of the first component in the model comes next. One in hand gives way, and later resumes.</summary>
    Preemptive,

    /// <summary>All jobs are worked on at once, each at a speed of min(1, members / jobs).</summary>
    Shared,
}

/// <summary>People who work on a plant's transitions, such as its repairs.</summary>
public sealed class ModelCrew
{
    internal ModelCrew(string name, int count, CrewPolicy policy)
    {
        Name = name;
        Count = count;
        Policy = policy;
    }

    /// <summary>Its name in transitions and in results.</summary>
    public string Name { get; }

    /// <summary>Its members: so many jobs can be worked on at once.</summary>
    public int Count { get; }

    /// <summary>Which jobs those are.</summary>
    public CrewPolicy Policy { get; }

    /// <summary>For each member and each unit of time, at work or not.</summary>
    public double Cost { get; internal init; }

    /// <summary>What the model says of it.</summary>
    public string? Description { get; internal init; }

    internal SourceLocation Location { get; init; }
}
