namespace MssPinn.Reliability;

/// <summary>How much a component matters to system unavailability at one time. With a count, this is for one copy.</summary>
public sealed record ComponentImportance
{
    // What is left of unavailability below this share is the rounding of a difference.
    private const double Rounding = 1e-13;

    internal ComponentImportance(string name, double birnbaum, double criticality)
    {
        Name = name;
        Birnbaum = birnbaum;
        Criticality = criticality;
    }

    /// <summary>The component's name.</summary>
    public string Name { get; }

    /// <summary>System unavailability with the component at its lowest performance, less that with it at its highest.</summary>
    public double Birnbaum { get; }

    /// <summary>The share of system unavailability that would go if the component were held at its highest performance.</summary>
    public double Criticality { get; }

    /// <summary>Unavailability with the component at its lowest performance, over what it is. It may be infinite.</summary>
    public double RiskAchievementWorth => Math.Max(0, 1 - Criticality + (Birnbaum == 0 ? 0 : Birnbaum / Unavailability));

    /// <summary>Unavailability over what it would be with the component at its highest performance. It may be infinite.</summary>
    public double RiskReductionWorth => 1 - Criticality < Rounding ? double.PositiveInfinity : 1 / (1 - Criticality);

    /// <summary>That of the system, at the same time.</summary>
    internal double Unavailability { get; init; }
}
