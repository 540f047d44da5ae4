using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Systems.Demands;

/// <summary>The one rule for up and down.</summary>
/// <param name="Value">The demand.</param>
/// <param name="Threshold">The least performance that meets it.</param>
internal readonly record struct Demand(double Value, double Threshold)
{
    /// <summary>Performances this close, relative to their size, differ by rounding alone: 0.1 + 0.7 meets 0.8.</summary>
    public const double Rounding = 1e-13;

    /// <summary>The model's demand, or its lowest if it has several. Without one, the system is always up.</summary>
    public static Demand Of(Model model) => (model.Demand ?? model.VaryingDemand?.Levels.Min()) is double value
        ? At(model, [value])[0]
        : new(double.NegativeInfinity, double.NegativeInfinity);

    public static Demand Highest(Model model) =>
        model.VaryingDemand is { } varying ? At(model, [varying.Levels.Max()])[0] : Of(model);

    /// <summary>The integral of a model's mean demand over a mission.</summary>
    public static double Total(Model model, double horizon)
    {
        if (model.VaryingDemand is not { Levels: var levels } varying)
            return horizon * model.Demand ?? 0;
        if (varying.Step is not double step)
            return horizon * (varying.Probabilities?.Zip(levels, (chance, level) => chance * level).Sum() ?? levels.Average());
        int last = varying.StepBefore(horizon), rounds = Math.DivRem(last, levels.Count, out int rest);
        return (step * ((rounds * levels.Sum()) + levels.Take(rest).Sum())) + ((horizon - (last * step)) * levels[rest]);
    }

    /// <summary>Some levels as demands on a model.</summary>
    public static Demand[] At(Model model, double[] levels)
    {
        // Where performances cancel, the rounding of a sum goes with their size rather than with its own.
        double size = 0;
        if (model.Structure is not null)
        {
            foreach (var component in model.Components)
                size = Math.Max(size, -component.Count * Interval.Around(component.Performance ?? [0]).Low);
        }
        var demands = new Demand[levels.Length];
        for (int i = 0; i < levels.Length; i++)
            demands[i] = new(levels[i], levels[i] - (Rounding * Math.Max(size, Math.Abs(levels[i]))));
        return demands;
    }

    public bool IsMetBy(double performance) => performance >= Threshold;

    public double Shortfall(double performance) => IsMetBy(performance) ? 0 : Value - performance;
}
