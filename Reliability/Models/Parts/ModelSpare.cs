using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>A shelf of spares, which is full at time zero. Each that is needed is ordered anew.</summary>
public sealed class ModelSpare
{
    private readonly WrittenDelay leadTime;

    internal ModelSpare(string name, int stock, WrittenDelay leadTime)
    {
        Name = name;
        Stock = stock;
        this.leadTime = leadTime;
    }

    /// <summary>Its name in transitions and in results.</summary>
    public string Name { get; }

    /// <summary>How many the shelf holds when it is full. It may be 0.</summary>
    public int Stock { get; }

    /// <summary>The delay from an order to its delivery, as the model gives it, such as "exponential(700)".</summary>
    public string LeadTimeFormula => leadTime.Text;

    /// <summary>For each spare of <see cref="Stock"/> and each unit of time.</summary>
    public double Cost { get; internal init; }

    /// <summary>What the model says of it.</summary>
    public string? Description { get; internal init; }

    internal DelayLaw LeadTime => leadTime.Delay.Law;

    internal SourceLocation Location { get; init; }
}
