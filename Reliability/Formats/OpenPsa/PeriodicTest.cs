using System.Numerics.Tensors;
using static MssPinn.Reliability.Formats.OpenPsa.Algebra;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>
/// The unavailability at one time of a component that is tested and repaired: the closed form of the chain that
/// <see cref="EventChain"/> makes. The arguments are in the order of Open-PSA's.
/// </summary>
internal sealed class PeriodicTest(
    double failureRate, double rateInTest, double repairRate, double interval, double first, double harm, double length,
    bool isAvailableInTest, double coverage, double badRestart)
{
    // Distributions, and the rows of a matrix, are over these states. The second is a fault that no test has found.
    private const int Up = 0, Hidden = 1, InRepair = 2;

    public readonly double FailureRate = failureRate;
    public readonly double RateInTest = rateInTest;
    public readonly double RepairRate = repairRate;
    public readonly double Interval = interval;
    public readonly double First = first;
    public readonly double Harm = harm;
    public double Length { get; } = length;
    public readonly bool IsAvailableInTest = isAvailableInTest;
    public readonly double Coverage = coverage;
    public readonly double BadRestart = badRestart;

    /// <param name="x">The arguments of the form with 5 or with 11, without the time.</param>
    public static PeriodicTest Of(double[] x) => x.Length == 4
        ? new(x[0], rateInTest: 0, x[1], x[2], x[3], harm: 0, length: 0, isAvailableInTest: true, coverage: 1, badRestart: 0)
        : new(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] != 0, x[8], x[9]);

    /// <summary>At the instant when a test starts or ends, it is the value just before.</summary>
    public double UnavailabilityAt(double time)
    {
        double[] state = Working(Math.Min(time, First))[Up];
        if (time <= First)
            return state[Hidden];
        double sinceTest = (time - First) % Interval is > 0 and var rest ? rest : Interval;
        double periods = Math.Round((time - First - sinceTest) / Interval);
        for (double[][] power = Then(Tested(Length), Working(Interval - Length)); periods > 0; power = Then(power, power))
        {
            state = periods % 2 == 1 ? Then(state, power) : state;
            periods = Math.Floor(periods / 2);
        }

        double[][] latest = sinceTest <= Length ? Tested(sinceTest) : Then(Tested(Length), Working(sinceTest - Length));
        double[] now = Then(state, latest);
        double heldByTest = sinceTest <= Length && !IsAvailableInTest ? state[Up] * latest[Up][Up] : 0;
        return now[Hidden] + now[InRepair] + heldByTest;
    }

    private static double[][] Then(double[][] first, double[][] second) => Array.ConvertAll(first, row => Then(row, second));

    // Scaled to a sum of 1, since each squaring would double the rounding of the sum.
    private static double[] Then(double[] state, double[][] moves)
    {
        var next = new double[state.Length];
        for (int from = 0; from < state.Length; from++)
            TensorPrimitives.MultiplyAdd(moves[from], state[from], next, next);
        TensorPrimitives.Divide(next, next.Sum(), next);
        return next;
    }

    private double[][] Working(double span) =>
        [[Math.Exp(-FailureRate * span), Happened(FailureRate * span), 0], [0, 1, 0], Repairing(span)];

    // One that is in repair when a test starts misses that test.
    private double[][] Tested(double span)
    {
        double sound = (1 - Harm) * Math.Exp(-RateInTest * span), failed = Harm + ((1 - Harm) * Happened(RateInTest * span));
        return [[sound, failed * (1 - Coverage), failed * Coverage], [0, 1 - Coverage, Coverage], Repairing(span)];
    }

    private double[] Repairing(double span)
    {
        double gap = Math.Abs(RepairRate - FailureRate), overlap = gap == 0 ? span : Happened(gap * span) / gap;
        double up = (1 - BadRestart) * RepairRate * overlap * Math.Exp(-Math.Min(RepairRate, FailureRate) * span);
        return [up, Math.Max(0, Happened(RepairRate * span) - up), Math.Exp(-RepairRate * span)];
    }
}
