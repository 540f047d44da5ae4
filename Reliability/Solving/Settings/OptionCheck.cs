using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Selection;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving.Settings;

/// <summary>Refuses options that cannot be met, before any work is done.</summary>
internal static class OptionCheck
{
    /// <summary>Rounding alone, summed over a few states and steps, comes to about this.</summary>
    public const double FinestTolerance = 1e-14;

    /// <summary>The options with the horizon filled in, and with lists that the caller can no longer change.</summary>
    /// <exception cref="ModelException">An option is out of range, or there is no horizon.</exception>
    public static SolveOptions Complete(SolveOptions options, Model model)
    {
        double horizon = options.Horizon ?? model.Horizon
            ?? throw model.Location.Error($"the model has no horizon; give the mission time with {Mention.Horizon}.");
        Require(horizon > 0 && double.IsFinite(horizon), $"the horizon must be positive and finite, not {horizon}.");
        Require(
            options.Traits.Trains || options.Traits.IsGuided || options.Backend == Engine.Backend.Simd,
            $"the backend {options.Backend} is for the methods PCGrad and Adam; any other method runs on the processor.");

        // A dependent component's delays are rates or take no time in its group's chain, if that can be built at all.
        if (!options.Traits.TakesDelays && model.Components.Any(own => own is { Delays.Count: > 0, HasDependence: false }))
            throw NoDelays(options.Traits, model);
        if (options.Tolerance is double tolerance)
        {
            Require(tolerance is > 0 and < 1, $"the tolerance must lie between 0 and 1, not {tolerance:0.##e+0}.");
            Require(
                tolerance >= FinestTolerance,
                $"double precision cannot reach a tolerance of {tolerance:0.##e+0}; the finest is {FinestTolerance:0e+0}.");
        }
        Require(options.Iterations is null or > 0, $"the number of iterations must be positive, not {options.Iterations}.");
        Require(options.Samples is null or > 1, $"the number of samples must be at least 2, not {options.Samples}.");
        Require(
            options.RelativeError is null or (> 0 and < 1),
            $"the relative error must lie between 0 and 1, not {options.RelativeError}.");
        Require(options.Threads is null or > 0, $"the number of threads must be positive, not {options.Threads}.");
        string[]? keys = options.ResultKeys?.ToArray();
        Measure[]? measures =
            keys is null ? options.Measures?.ToArray() : [.. (options.Measures ?? []).Union(keys.Select(MeasureOf))];
        double[]? times = options.Times?.ToArray();
        Require(measures is not [], $"the list of measures is empty; leave it out to get them all.");
        for (int i = 0; i < measures?.Length; i++)
            Require(MeasureTraits.Exists(measures[i]), $"{measures[i]} is not a measure.");
        for (int i = 0; i < times?.Length; i++)
            Require(times[i] >= 0 && double.IsFinite(times[i]), $"a time must be finite and zero or more, not {times[i]}.");
        return options with { Horizon = horizon, Measures = measures, ResultKeys = keys, Times = times };
    }

    /// <exception cref="ModelException">The key is of no measure.</exception>
    public static Measure MeasureOf(string key) => MeasureTraits.Named(key)?.Measure
        ?? throw new ModelException(
            Names.Unknown("measure", key.Split('.')[0], [.. MeasureNames.All.Select(MeasureNames.Name)]));

    private static ModelException NoDelays(MethodTraits method, Model model)
    {
        Delay first = model.Components.Where(own => !own.HasDependence).SelectMany(own => own.Delays).First();
        var able = MethodTraits.All.Where(other => other.TakesDelays && other.Method != SolveMethod.Auto && !other.IsGuided)
            .Select(other => Mention.Method(other.Method));
        return first.Location.Error(
            $"the method {method.Name} solves only Markov chains, and {first.Description} makes this model semi-Markov. "
            + $"Use {string.Join(" or ", able)}.");
    }

    private static void Require(bool holds, FormattableString cause)
    {
        if (!holds)
            throw new ModelException(Invariant(cause));
    }
}
