using System.Text;
using MssPinn.Engine.Sampling;
using static System.FormattableString;

namespace MssPinn.TestSupport;

/// <summary>Records drawn from known parameters, by code that shares nothing with the likelihoods.</summary>
internal static class Simulated
{
    /// <summary>Inspections at random times, of units that start in state 0. States are named by their numbers.</summary>
    /// <param name="rates">Off the diagonal. Each is multiplied by shape·t^(shape − 1), and by exp(effect·x).</param>
    /// <param name="units">How many units.</param>
    /// <param name="visits">The most rows of each, about one unit of time apart.</param>
    /// <param name="seed">Chooses the draw.</param>
    /// <param name="shape">1 for constant rates.</param>
    /// <param name="exact">A state that is never left, and whose entry is recorded.</param>
    /// <param name="effect">If not zero, each unit has its own x between −1 and 1.</param>
    public static string Inspections(
        double[][] rates, int units, int visits, int seed, double shape = 1, int exact = -1, double effect = 0)
    {
        var random = new SeededRandom(seed);
        var text = new StringBuilder(effect == 0 ? "id,time,state\n" : "id,time,state,x\n");
        for (int unit = 0; unit < units; unit++)
        {
            double x = random.NextDouble(-1, 1), pace = Math.Exp(effect * x), time = 0;
            for (int visit = 0, state = 0; visit < visits; visit++)
            {
                // On the clock t^shape, the rates are constant.
                double next = visit == 0 ? 0 : time + random.NextDouble(0.5, 1.5);
                for (double clock = Math.Pow(time, shape); ;)
                {
                    clock -= Math.Log(random.NextDouble()) / (pace * rates[state].Sum());
                    if (clock > Math.Pow(next, shape))
                        break;
                    if ((state = Draw(rates[state], random)) == exact)
                        Row(Math.Pow(clock, 1 / shape), state);
                }
                time = next;
                if (state == exact)
                    break;
                Row(time, state);
            }

            void Row(double at, int state) =>
                text.Append(Invariant($"{unit},{at:G10},{state}")).Append(effect == 0 ? "\n" : Invariant($",{x:G6}\n"));
        }
        return text.ToString();
    }

    /// <summary>Lifetimes, half of them with late entry, and each watched for a random time.</summary>
    /// <param name="life">Draws one.</param>
    /// <param name="count">How many rows.</param>
    /// <param name="span">The longest time for which a unit is watched. It enters within half of that.</param>
    /// <param name="seed">Chooses the draw.</param>
    public static string Lifetimes(Func<SeededRandom, double> life, int count, double span, int seed)
    {
        var random = new SeededRandom(seed);
        var text = new StringBuilder("time,event,entry\n");
        for (int row = 0; row < count;)
        {
            double entry = Math.Max(0, random.NextDouble(-span, span) / 2), end = entry + random.NextDouble(0, span),
            time = life(random);
            if (time <= entry)
                continue;
            text.Append(Invariant($"{Math.Min(time, end):G10},{(time < end ? 1 : 0)},{entry:G10}\n"));
            row++;
        }
        return text.ToString();
    }

    public static double Weibull(SeededRandom random, double shape, double scale) =>
        scale * Math.Pow(-Math.Log(random.NextDouble()), 1 / shape);

    private static int Draw(double[] weights, SeededRandom random)
    {
        int state = 0;
        for (double left = random.NextDouble() * weights.Sum(); (left -= weights[state]) > 0;)
            state++;
        return state;
    }
}
