using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Written;

/// <summary>What a transition of a JSON model has, whether it has a rate or a delay.</summary>
internal abstract record WrittenStep
{
    /// <summary>In place of the index of a crew or a spare.</summary>
    public const int None = -1;

    /// <summary>Its place among all its chain's transitions.</summary>
    public int Order { get; init; }

    /// <summary>It can happen only while this is not 0. In the parameters and readings, and never in time.</summary>
    public Expression? When { get; init; }

    /// <summary>The index of the crew that must work on it.</summary>
    public int Crew { get; init; } = None;

    /// <summary>The index of the spare that it needs.</summary>
    public int Spare { get; init; } = None;

    /// <summary>Paid each time that it is taken.</summary>
    public double Cost { get; init; }

    public string? Description { get; init; }

    /// <summary>Whether it depends on anything but its own copy's state.</summary>
    public virtual bool HasDependence => When is not null || Crew != None || Spare != None;

    public virtual void CollectReadings(ICollection<int> indices) => When?.CollectReadings(indices);
}
