namespace MssPinn.Reliability;

/// <summary>How much a component matters to system unavailability at one time. With a count, this is for one copy.</summary>
public sealed record ComponentImportance
{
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
}
