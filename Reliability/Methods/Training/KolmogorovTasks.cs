using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// A point at which the equation is imposed. The residual there is written in some clock c, which may be t itself.
/// </summary>
/// <param name="time">t.</param>
/// <param name="input">What the network is fed.</param>
/// <param name="inputSlope">The input's derivative with respect to c.</param>
/// <param name="timeSlope">dt/dc.</param>
internal readonly struct CollocationPoint(Instant time, double input, double inputSlope, double timeSlope)
{
    public Instant Time { get; init; } = time;
    public double Input { get; init; } = input;
    public double InputSlope { get; init; } = inputSlope;
    public double TimeSlope { get; init; } = timeSlope;
}

/// <summary>Records the two kinds of task that make a network a solution of p′ = pQ(t).</summary>
internal static class KolmogorovTasks
{
    /// <summary>The mean over states of the squared distance from a distribution, at one input.</summary>
    public static void AddInitial(Tape tape, double input, ReadOnlySpan<double> distribution)
    {
        Node time = tape.Time(input);
        tape.AddTask("initial", tape.Apply(time) - tape.Samples(time, distribution));
    }

    /// <summary>
    /// The squared residual, summed over states and averaged over points: as one task, or as one for each state.
    /// </summary>
    public static void AddResidual(Tape tape, Generator generator, CollocationPoint[] points, bool taskForEachState = false)
    {
        Batch batch = tape.AddBatch(points.Length);
        Node p = tape.Apply(tape.Data(
            batch, 1, Array.ConvertAll(points, point => point.Input), Array.ConvertAll(points, point => point.InputSlope)));
        Node residual = p.Derivative() - Flow(tape, p, generator, points);
        if (!taskForEachState)
        {
            tape.AddTask("residual", residual, 0, residual.Width, 1.0 / points.Length);
            return;
        }
        for (int state = 0; state < residual.Width; state++)
            tape.AddTask($"residual {state + 1}", residual, state, 1, 1.0 / points.Length);
    }

    /// <summary>p · Q(t) · dt/dc, as constant sparse matrices with a coefficient for each point.</summary>
    private static Node Flow(Tape tape, Node p, Generator generator, CollocationPoint[] points)
    {
        List<RateTerm> terms = [.. generator.Varying];
        if (generator.Constant.EntryCount > 0 || terms.Count == 0)
            terms.Add(new RateTerm(Rate.One, generator.Constant));

        var entries = new List<SparseEntry>();
        var coefficients = new double[points.Length * terms.Count];
        for (int term = 0; term < terms.Count; term++)
        {
            // The time unit goes into the coefficient, where it cancels before anything is rounded to single precision.
            (Rate rate, RateMatrix weights) = terms[term];
            for (int i = 0; i < points.Length; i++)
                coefficients[i * terms.Count + term] = points[i].Time.ValueOf(rate) * weights.MaxRowSum * points[i].TimeSlope;
            for (int from = 0; from < weights.StateCount; from++)
            {
                if (weights.RowSums[from] > 0)
                    entries.Add(new(term, from, from, -weights.RowSums[from] / weights.MaxRowSum));
                for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                    entries.Add(new(term, from, weights.Columns[k], weights.Values[k] / weights.MaxRowSum));
            }
        }
        return tape.SparseProduct(p, tape.Data(p.Batch, terms.Count, coefficients), [.. entries], p.Width);
    }
}
