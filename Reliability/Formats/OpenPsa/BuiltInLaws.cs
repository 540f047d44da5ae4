using MssPinn.Reliability.Expressions;
using static System.FormattableString;
using static MssPinn.Reliability.Formats.OpenPsa.Algebra;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>Open-PSA's built-in probabilities: what their arguments mean, and their closed forms.</summary>
internal static class BuiltInLaws
{
    private static readonly Argument FailureRate = new("rate of failure"), RepairRate = new("rate of repair");
    private static readonly Argument Interval = new("time between tests", isPositive: true);
    private static readonly Argument FirstTest = new("time of the first test");

    public static void Check(Tag law, double[] values, Definition owner)
    {
        Argument[] arguments = (law.Kind, values.Length) switch
        {
            ("exponential", _) => [FailureRate],
            ("GLM", _) => [new("probability of failing on demand", most: 1), FailureRate, RepairRate],
            ("Weibull", _) => [new("scale", isPositive: true), new("shape", isPositive: true), new("shift")],
            (_, 3) => [FailureRate, Interval, FirstTest],
            (_, 4) => [FailureRate, RepairRate, Interval, FirstTest],
            _ =>
            [
                FailureRate, new("rate of failure in a test"), RepairRate, Interval, FirstTest,
                new("probability that a test does harm", most: 1), new("length of a test", isPositive: true, most: values[3]),
                new("availability in a test", most: 1), new("coverage", most: 1), new("probability of a bad restart", most: 1),
            ],
        };
        for (int i = 0; i < values.Length; i++)
        {
            (string name, bool isPositive, double most) = arguments[i];
            if (values[i] <= most && (isPositive ? values[i] > 0 : values[i] >= 0))
                continue;
            string range = (isPositive ? "above zero" : "zero or more")
                + (most < double.MaxValue ? Invariant($" and at most {most}") : "");
            throw law.Children[i].Error(Invariant($"in {owner.What}, the {name} must be {range}, not {values[i]}."));
        }
    }

    /// <returns>Null if the law has jumps or kinks.</returns>
    public static Expression? Formula(Tag law, Expression[] x, Expression time)
    {
        if (law.Kind == "GLM")
        {
            Expression both = Plus(x[1], x[2]), limit = Over(x[1], both);
            return Minus(limit, Times(Minus(limit, x[0]), Decay(Times(both, time))));
        }
        return law.Kind == "exponential" ? Minus(One, Decay(Times(x[0], time)))
            : law.Kind == "Weibull" && x[2] == Zero ? Minus(One, Decay(Power(Over(time, x[0]), x[1])))
            : null;
    }

    /// <summary>A law at a time that the model fixes, so that the event has one probability throughout.</summary>
    public static double ProbabilityAt(Tag law, double[] x, double time, Definition owner) => (law.Kind, x.Length) switch
    {
        _ when time < 0 =>
            throw law.Children[^1].Error(Invariant($"in {owner.What}, the time must be zero or more, not {time}.")),
        ("exponential", _) => Happened(x[0] * time),
        ("GLM", _) when x[1] + x[2] is var both =>
            (x[0] * Math.Exp(-both * time)) + (both == 0 ? 0 : x[1] / both * Happened(both * time)),
        ("Weibull", _) => Happened(Math.Pow(Math.Max(0, time - x[2]) / x[0], x[1])),
        (_, 3) => Happened(x[0] * (time <= x[2] ? time : (time - x[2]) % x[1] is > 0 and var since ? since : x[1])),
        _ => PeriodicTest.Of(x).UnavailabilityAt(time),
    };

    private sealed class Argument(string name, bool isPositive = false, double most = double.MaxValue)
    {
        public readonly string Name = name;
        public readonly bool IsPositive = isPositive;
        public readonly double Most = most;

        public void Deconstruct(out string name, out bool isPositive, out double most) =>
            (name, isPositive, most) = (Name, IsPositive, Most);
    }
}
