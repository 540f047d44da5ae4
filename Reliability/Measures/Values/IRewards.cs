namespace MssPinn.Reliability.Measures.Values;

/// <summary>A system's reward structures over time, each by its place in the model.</summary>
internal interface IRewards
{
    CostTotals Costs { get; }

    double Instant(int reward, double time);

    double Cumulative(int reward, double time);

    /// <summary>How far one of those may be from the truth.</summary>
    /// <param name="reward">Which structure.</param>
    /// <param name="cumulative">Which of its values.</param>
    /// <param name="time">When.</param>
    /// <param name="bound">The error of the distribution, if it was not sampled.</param>
    double Error(int reward, bool cumulative, double time, double bound);
}
