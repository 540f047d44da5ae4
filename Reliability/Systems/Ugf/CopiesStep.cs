using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The sum of many copies by the multinomial formula. Their influence is not traced.</summary>
internal sealed class CopiesStep : Step
{
    // Finite, so that it vanishes when no copy is on its level.
    private const double LogOfZero = -1e30;
    private const double Negligible = -400;

    private readonly int[] shares, targets;
    private readonly double[] logWays;

    private CopiesStep(LevelSet levels, Step copy, int[] shares, double[] logWays, int[] targets)
        : base(levels, copy)
    {
        (this.shares, this.logWays, this.targets) = (shares, logWays, targets);
        IsTraced = false;
    }

    public override double Work => 16.0 * targets.Length;

    public override long TableSize => shares.Length + (3L * targets.Length);

    public static CopiesStep Of(Step copy, int copies, LevelWindow window)
    {
        int outcomes = copy.Levels.Count, count = (int)Math.Round(Compositions.Count(copies, outcomes)), next = 0;
        var shares = new int[count * outcomes];
        double[] logWays = new double[count], sums = new double[count];
        foreach ((int[] way, double log) in Compositions.All(copies, outcomes))
        {
            way.CopyTo(shares, next * outcomes);
            for (int k = 0; k < outcomes; k++)
                sums[next] += way[k] * copy.Levels[k];
            logWays[next++] = log;
        }
        return new CopiesStep(window.Place(sums, out int[] targets), copy, shares, logWays, targets);
    }

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> p = Inputs[0].In(memory);
        Span<double> logs = p.Length <= 256 ? stackalloc double[p.Length] : new double[p.Length];
        for (int k = 0; k < p.Length; k++)
            logs[k] = Math.Max(LogOfZero, Math.Log(p[k]));
        for (int way = 0, next = 0; way < targets.Length; way++)
        {
            double log = logWays[way];
            foreach (double one in logs)
                log += shares[next++] * one;
            if (log > Negligible)
                output[targets[way]] += Math.Exp(log);
        }
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
    }
}
