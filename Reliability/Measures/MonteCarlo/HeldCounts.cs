using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>How many histories were down at one time, as they were and with one component held. Importance follows.</summary>
/// <param name="seen">Those that looked at the component.</param>
/// <param name="down">As they were.</param>
/// <param name="best">With all its copies at their best.</param>
/// <param name="worst">With all at their worst.</param>
/// <param name="oneBest">With one copy at its best.</param>
/// <param name="oneWorst">With one at its worst.</param>
/// <param name="decided">Those in which that copy made the difference, either way.</param>
internal readonly struct HeldCounts(int seen, int down, int best, int worst, int oneBest, int oneWorst, int decided)
{
    public readonly int Seen = seen;
    public readonly int Down = down;
    public readonly int Best = best;
    public readonly int Worst = worst;
    public readonly int OneBest = oneBest;
    public readonly int OneWorst = oneWorst;
    public readonly int Decided = decided;

    public double Birnbaum => Seen == 0 ? 0 : (double)(OneWorst - OneBest) / Seen;

    public double Criticality => Down == 0 ? 0 : (double)(Down - OneBest) / Down;

    public double RiskAchievementWorth => Worst == Down ? 1 : (double)Worst / Down;

    public double RiskReductionWorth => Best == Down ? 1 : (double)Down / Best;

    public static HeldCounts operator +(HeldCounts a, HeldCounts b) => new(
        a.Seen + b.Seen, a.Down + b.Down, a.Best + b.Best, a.Worst + b.Worst, a.OneBest + b.OneBest, a.OneWorst + b.OneWorst,
        a.Decided + b.Decided);

    public static HeldCounts Of(bool down, bool best, bool worst, bool oneBest, bool oneWorst) =>
        new(1, down ? 1 : 0, best ? 1 : 0, worst ? 1 : 0, oneBest ? 1 : 0, oneWorst ? 1 : 0, oneBest != oneWorst ? 1 : 0);

    public ComponentImportance ToImportance(string component) => new(component, Birnbaum, Criticality);

    /// <summary>The interval of an importance, by the last word of its key.</summary>
    /// <param name="name">That word.</param>
    /// <param name="isMonotone">Whether each count lies within the next, so that their ratio is a share of histories.</param>
    public ConfidenceInterval? Interval(string name, bool isMonotone) => (name, isMonotone) switch
    {
        ("birnbaum", true) => Share(Decided, Seen),
        ("birnbaum", false) => Seen < 2 ? new(-1, 1) : new Moments(OneWorst - OneBest, Decided).Interval(Seen, (-1, 1)),
        ("criticality", true) => Share(Down - OneBest, Down),
        ("criticality", false) => Ratio(OneBest, Down) is var left ? new(1 - left.High, 1 - left.Low) : null,
        ("riskAchievementWorth", true) => Inverse(Share(Down, Worst)),
        ("riskAchievementWorth", false) => Ratio(Worst, Down),
        ("riskReductionWorth", true) => Inverse(Share(Best, Down)),
        ("riskReductionWorth", false) => Ratio(Down, Best),
        _ => null,
    };

    private static ConfidenceInterval Share(int part, int whole) =>
        whole == 0 ? new(0, 1) : Moments.OfShare((double)part / whole, whole);

    private static ConfidenceInterval Inverse(ConfidenceInterval share) => new(1 / share.High, 1 / share.Low);

    private ConfidenceInterval Ratio(int above, int below) =>
        new(Share(above, Seen).Low / Share(below, Seen).High, Share(above, Seen).High / Share(below, Seen).Low);
}
