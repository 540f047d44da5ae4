using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>Compares each result of one solution with that of another, against the errors that the two state for it.</summary>
internal sealed class ResultComparison
{
    // What the sums behind a result may add to the two errors: so much for a probability, and such a share of anything else.
    private const double Rounding = 1e-14;

    private readonly Dictionary<Measure, Disagreement> worst = [];

    /// <param name="ours">The results to check.</param>
    /// <param name="theirs">Those to check them by.</param>
    /// <param name="times">Increasing. A result that does not vary with time counts at the last.</param>
    /// <param name="slack">How many times the stated errors a difference may come to.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    public ResultComparison(
        List<MeasureResult> ours, List<MeasureResult> theirs, IReadOnlyList<double> times, double slack,
        CancellationToken cancellation)
    {
        List<(MeasureResult Ours, MeasureResult Theirs)> pairs = Pair(ours, theirs);
        ProbabilityErrors = new double[pairs.Exists(pair => IsBounded(pair.Ours)) ? times.Count : 0];
        for (int t = 0; t < times.Count; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((MeasureResult result, MeasureResult other) in pairs)
            {
                if (!result.VariesWithTime && t < times.Count - 1)
                    continue;
                double difference = Compare(result, other, times[t], slack);
                if (IsBounded(result))
                    ProbabilityErrors[t] = Math.Max(ProbabilityErrors[t], difference);
            }
        }
    }

    /// <summary>The largest difference in any probability at each time; empty if there is no probability.</summary>
    public readonly double[] ProbabilityErrors;

    /// <summary>The worst of each measure that has any.</summary>
    public IReadOnlyCollection<Disagreement> Disagreements => worst.Values;

    /// <summary>Our results that the other solution lacks.</summary>
    public readonly List<MeasureResult> Unmatched = [];

    // The steady state comes from a linear system, which the error bound does not cover.
    private static bool IsBounded(MeasureResult result) => result.IsProbability
        && (result.VariesWithTime || result.Measure is Measure.MeanAvailability or Measure.MeanUnavailability);

    private List<(MeasureResult, MeasureResult)> Pair(List<MeasureResult> ours, List<MeasureResult> theirs)
    {
        // A name may hold dots, so two results can share a key.
        static string Place(MeasureResult result) => string.Join('\0', result.Path);

        var byPlace = new Dictionary<string, MeasureResult>(theirs.Count);
        foreach (MeasureResult result in theirs)
            byPlace.TryAdd(Place(result), result);
        var pairs = new List<(MeasureResult, MeasureResult)>(ours.Count);
        foreach (MeasureResult result in ours)
        {
            if (byPlace.TryGetValue(Place(result), out MeasureResult? other))
                pairs.Add((result, other));
            else
                Unmatched.Add(result);
        }
        return pairs;
    }

    /// <returns>How far the two differ.</returns>
    private double Compare(MeasureResult result, MeasureResult other, double time, double slack)
    {
        double a = result.Value(time), b = other.Value(time), difference = a == b ? 0 : Math.Abs(a - b);
        double rounding = Rounding * (result.IsProbability ? 1 : Math.Min(Math.Abs(a), Math.Abs(b)));
        if (difference <= rounding)
            return difference;

        double allowed = (slack * (ErrorOf(result, time) + ErrorOf(other, time))) + rounding;
        bool isWorse = !worst.TryGetValue(result.Measure, out Disagreement? known) || difference > known.Difference;
        if (!(difference <= allowed) && isWorse)
            worst[result.Measure] =
                new(result.Key, result.VariesWithTime ? time : null, difference, allowed, result.IsProbability);
        return difference;
    }

    // A value that is infinite claims to be exactly so, unless it is an estimate. One whose error is unknown claims nothing.
    private static double ErrorOf(MeasureResult result, double time) =>
        !double.IsInfinity(result.Value(time)) ? result.Error(time) ?? double.PositiveInfinity
        : result.Interval(time) is null ? 0
        : double.PositiveInfinity;
}

/// <summary>A result that differs by more than is allowed. It has no time unless it varies with time.</summary>
internal sealed record Disagreement(string Key, double? Time, double Difference, double Allowed, bool IsProbability)
{
    public override string ToString() =>
        $"{Key} differs by {Digits.General(Difference, 2)}"
        + (Time is double time ? $" at t = {Digits.General(time, 6)}" : "")
        + $", where the errors allow {Digits.General(Allowed, 2)}";
}
