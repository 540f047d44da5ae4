using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Simulation;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>How far an estimate is from the accuracy that was asked for.</summary>
/// <param name="key">Its key in the results.</param>
/// <param name="reach">That of its interval.</param>
/// <param name="size">What that is measured against: as a rule, the estimate itself.</param>
internal readonly struct Gap(string key, double reach, double size)
{
    public string Key { get; init; } = key;
    public double Reach { get; init; } = reach;
    public double Size { get; init; } = size;

    public double RelativeError =>
        Reach == 0 ? 0 : Reach / Math.Abs(Size) is >= 0 and var share ? share : double.PositiveInfinity;

    public static Gap Widest(IEnumerable<Gap> gaps) => gaps.DefaultIfEmpty().MaxBy(gap => gap.RelativeError);

    /// <summary>How many times the work so far it would take to reach a relative error.</summary>
    public double WorkFor(double target) => Math.Pow(RelativeError / target, 2);

    /// <summary>Ends a solve as not converged, and says by how much.</summary>
    public void Miss(SolveContext context, double target, string after, string advice)
    {
        context.Log.Record(SolveStatus.NotConverged);
        string state = double.IsFinite(RelativeError)
            ? Invariant($"is known to {100 * RelativeError:#,0.##}%, and {100 * target:0.####}% ")
                + Invariant($"takes about {WorkFor(target):#,0.#} times the work")
            : "has no relative error to give, since too few histories bear on it";
        context.Log.Note($"The simulation stopped after {after}: {Key} {state}. {advice}");
    }
}

/// <summary>Draws histories in rounds, each as large as the intervals so far call for, until those are narrow enough.</summary>
/// <param name="target">The relative error to reach.</param>
/// <param name="most">The budget, in histories.</param>
/// <param name="givesUp">Whether to stop early where the target is far out of the budget's reach.</param>
internal sealed class Rounds(double target, int most, bool givesUp)
{
    /// <summary>Fewer histories say too little of their own variance.</summary>
    private const int FirstRound = 1_000;

    private const double Margin = 1.05, LeastGrowth = 1.1, MostGrowth = 8;

    // After this share of the budget, a forecast of so many times the budget ends the work.
    private const double Trial = 1.0 / 16, Hopeless = 4;

    // Where nothing has been seen, fewer than three were due. That tells sooner whether the whole budget could see enough.
    private const double UnseenOutcomes = 3, ShortTrial = 1.0 / 128;

    public int Count { get; private set; }

    /// <param name="extend">Draws histories up to a number in all, and tells the share of that round that is done.</param>
    /// <param name="measure">Gives the widest gap.</param>
    /// <param name="report">Told the share of all the work that is done, as far as that can be told.</param>
    /// <returns>The gap that is left, or null if the target was met.</returns>
    public Gap? Run(Action<int, Action<double>> extend, Func<Gap> measure, Action<double> report)
    {
        double needed = most, shown = 0;
        for (int next = Math.Min(most, FirstRound); ;)
        {
            int before = Count, goal = (int)Math.Clamp(needed, next, most);
            Count = next;
            extend(Count, done => report(shown = Math.Max(shown, (before + (done * (Count - before))) / goal)));
            Gap gap = measure();
            if (gap.RelativeError <= target)
                return null;
            needed = Margin * Count * gap.WorkFor(target);
            double trial = !givesUp ? most
                : double.IsInfinity(needed) ? most * Math.Clamp(UnseenOutcomes * Math.Pow(target / Moments.Z, 2), ShortTrial, 1)
                : needed > Hopeless * most ? most * Trial
                : most;
            if (Count >= trial)
                return gap;
            next = (int)Math.Ceiling(Math.Min(trial, Math.Clamp(needed, LeastGrowth * Count, MostGrowth * Count)));
        }
    }
}
