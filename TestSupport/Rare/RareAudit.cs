using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.TestSupport.Rare;

/// <summary>One solve of a <see cref="RarePlant"/>, with each estimate beside its truth.</summary>
internal sealed class RareAudit
{
    /// <summary>A converged estimate must be within so many reaches of its interval from the truth.</summary>
    public const double MostReaches = 3;

    private static readonly Measure[] OfMission = [Measure.Unreliability, Measure.ExpectedDowntime, Measure.ExpectedFailures];

    /// <param name="plant">What to solve.</param>
    /// <param name="options">How; its measures are replaced.</param>
    /// <param name="looksBeyond">Whether to ask for MTTF and the steady state too, where the plant knows both.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public RareAudit(RarePlant plant, SolveOptions options, bool looksBeyond, CancellationToken cancellation = default)
    {
        Measure[] measures =
            looksBeyond && plant.Truth.Mttf is not null ? [.. OfMission, Measure.Mttf, Measure.SteadyState] : OfMission;
        Solution = plant.Model.Solve(options with { Measures = measures }, cancellationToken: cancellation);
        foreach (Measure measure in measures.Where(Solution.Has))
        {
            (string key, double truth) = measure == Measure.SteadyState
                ? ("steadyState.unavailability", plant.Truth.Of(measure)!.Value)
                : (MeasureTraits.Of(measure).Name, plant.Truth.Of(measure)!.Value);
            MeasureResult result = Solution.Results()[key];
            if (result.Interval() is { } interval)
                Estimates.Add(new($"{plant.Model.Name}, {key}", result.Value(), interval, truth));
        }
    }

    public Solution Solution { get; }

    public List<Estimate> Estimates { get; } = [];

    public bool IsConverged => Solution.Status == SolveStatus.Converged;

    /// <summary>The estimates that are confidently wrong.</summary>
    public IEnumerable<Estimate> Faults => Estimates.Where(estimate => IsConverged && !(estimate.Reaches <= MostReaches));

    internal sealed record Estimate(string Name, double Value, ConfidenceInterval Interval, double Truth)
    {
        public bool Holds => Interval.Low <= Truth && Truth <= Interval.High;

        /// <summary>Its distance from the truth, over the reach of its interval on that side.</summary>
        public double Reaches => (Truth - Value) / ((Truth > Value ? Interval.High : Interval.Low) - Value);

        public override string ToString() =>
            Invariant($"{Name}: {Value:G5} in {Interval.Low:G5}..{Interval.High:G5} for {Truth:G5}");
    }
}
