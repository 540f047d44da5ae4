using MssPinn.Engine;
using MssPinn.Reliability.Measures.Planning;

namespace MssPinn.Reliability;

public sealed partial record SolveOptions
{
    /// <summary>
    /// Simulate until the 95% interval of each of <see cref="Measures"/> is within this share of it at the horizon, or if none is
    /// named, those of mean unavailability and unreliability. <see cref="Samples"/> is then the most histories to draw.
    /// </summary>
    /// <value>
    /// If null, <see cref="SolveMethod.ImportanceSampling"/> takes 0.01, as <see cref="SolveMethod.Auto"/> does where it
    /// simulates, and <see cref="SolveMethod.MonteCarlo"/> draws a set number of histories.
    /// </value>
    public double? RelativeError { get; init; }

    /// <summary>What guides importance sampling.</summary>
    internal Guidance Guidance { get; init; }

    /// <summary>How the gradients of the guide's tasks are combined. The plain sum has measured better than PCGrad.</summary>
    internal Aggregation GuideAggregation { get; init; } = Aggregation.Sum;

    /// <summary>False for a solve whose answer stands for an exact one, whatever its method.</summary>
    internal bool MaySimulate { get; init; } = true;

    /// <summary>If given, the solve is of these measures alone, though none is named.</summary>
    internal Measure[]? Only { get; private init; }

    /// <summary>Default measures that are not wanted, and why.</summary>
    internal (string Reason, Measure[] Measures)? PassedOver { get; init; }

    /// <inheritdoc cref="SamplingOptions.IsLastResort"/>
    internal bool IsLastResort { get; private init; }

    /// <summary>Whether to draw just <see cref="Samples"/> histories, as another solve did, whatever their intervals.</summary>
    private bool HasSetSamples { get; init; }

    /// <summary>The simulation that stands in for an exact solve, of some measures or of all.</summary>
    internal SolveOptions AsLastResort(Measure[]? only) => this with
    {
        Method = SolveMethod.MonteCarlo,
        Backend = Backend.Simd,
        IsLastResort = true,
        Measures = Measures is null || only is null ? Measures : Measures.Intersect(only).DefaultIfEmpty(only[0]).ToArray(),
        Only = only ?? Only,
        Tolerance = only is null ? Tolerance : null,
    };

    /// <summary>The same with so many histories, whatever their intervals.</summary>
    internal SolveOptions WithHistories(int count) => this with { Samples = count, HasSetSamples = true };

    /// <summary>The same settings for some measures, none of which has its budget raised as a named one would.</summary>
    internal SolveOptions Unnamed(Measure[] measures) => this with { Measures = null, Only = measures };

    internal SamplingOptions ForSampling(Model model)
    {
        bool hasTarget = IsLastResort || Traits.IsGuided;
        double? target = HasSetSamples ? null : RelativeError ?? (hasTarget ? SamplingOptions.DefaultRelativeError : null);
        Measure[] usual = model.IsTimeless ? [Measure.Unavailability]
            : model.HasDemand ? [Measure.MeanUnavailability, Measure.Unreliability]
            : [Measure.ExpectedPerformance, Measure.Rewards];
        return new(Samples, Seed, Threads ?? Environment.ProcessorCount, Times ?? [], hasTolerance: Tolerance is not null)
        {
            RelativeError = target,
            LongRunError = RelativeError ?? SamplingOptions.DefaultRelativeError,
            IsRelativeErrorChosen = RelativeError is not null,
            Targets = target is null ? [] : [.. (Measures ?? usual).Select(BasisOfBand)],
            Keys = ResultKeys ?? [],
            IsLastResort = IsLastResort,
            Guide = new(Guidance, new() { Backend = Backend, Precision = Precision, Aggregation = GuideAggregation }, Iterations),
        };
    }

    private static Measure BasisOfBand(Measure measure) => measure switch
    {
        Measure.Sil => Measure.MeanUnavailability,
        Measure.SilHighDemand => Measure.ExpectedFailures,
        _ => measure,
    };
}
