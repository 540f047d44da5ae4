using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>
/// Two independent samples of the parameters from scrambled Sobol points. The rows take turns among several scrambles, and the
/// differences between those give the sampling error, which the usual formula would overstate many times.
/// </summary>
internal sealed class SampleDesign
{
    private const int Scrambles = 8;

    private readonly Copula? copula;
    private readonly Matrix firstScores, secondScores;

    public SampleDesign(ParameterRange[] box, int samples, ulong scramble, Copula? copula = null)
    {
        this.copula = copula;
        (First, Second) = (new Matrix(samples, box.Length), new Matrix(samples, box.Length));
        firstScores = new Matrix(samples, copula?.Members.Length ?? 0);
        secondScores = firstScores.Copy();
        var sequence = new SobolSequence(2 * box.Length);
        double[] point = new double[sequence.Dimensions];
        for (int sample = 0; sample < samples; sample++)
        {
            sequence.Point(sample / Scrambles, SeededRandom.Hash(scramble, sample % Scrambles), point);
            Draw(point.AsSpan(0, box.Length), firstScores.Row(sample), First.Row(sample));
            Draw(point.AsSpan(box.Length), secondScores.Row(sample), Second.Row(sample));
        }

        void Draw(ReadOnlySpan<double> shares, Span<double> scores, Span<double> values)
        {
            for (int i = 0; i < box.Length; i++)
                values[i] = box[i].Quantile(shares[i]);
            copula?.Draw(shares, scores);
            copula?.Place(scores, values);
        }
    }

    private delegate void Crossing(int member, Span<double> scores, ReadOnlySpan<double> other);

    public readonly Matrix First;

    public readonly Matrix Second;

    /// <summary>The study's own samples. A smaller count gives the first rows of a larger one.</summary>
    public static SampleDesign Of(StudyScope scope, int samples) =>
        new(scope.Box, samples, BoxPoints.Scramble(scope.Options.Seed, Purpose.Study), scope.Copula);

    /// <summary>A ratio of two sums over the samples, with its standard error by the jackknife over the scrambles.</summary>
    public static (double Value, double Error) Ratio(int samples, Func<int, (double Above, double Below)> terms)
    {
        int groups = Math.Min(Scrambles, samples);
        double[] above = new double[groups], below = new double[groups];
        for (int sample = 0; sample < samples; sample++)
        {
            (double a, double b) = terms(sample);
            above[sample % Scrambles] += a;
            below[sample % Scrambles] += b;
        }

        double top = above.Sum(), bottom = below.Sum();
        double[] without = [.. above.Zip(below, (a, b) => (top - a) / (bottom - b))];
        double mean = without.Average();
        return (top / bottom, Math.Sqrt((groups - 1) * without.Average(value => (value - mean) * (value - mean))));
    }

    /// <summary>
    /// Two samples like the first: one that has only a parameter in common with the second, and one in which that parameter
    /// alone is drawn anew. For an independent parameter they are the same.
    /// </summary>
    public (Matrix Sharing, Matrix Redrawn) Crossed(int parameter)
    {
        if (Array.IndexOf(copula?.Members ?? [], parameter) is >= 0 and int member)
            return (Crossed(member, copula!.Lead), Crossed(member, copula.Redraw));
        Matrix crossed = First.Copy();
        for (int sample = 0; sample < crossed.Rows; sample++)
            crossed[sample, parameter] = Second[sample, parameter];
        return (crossed, crossed);
    }

    private Matrix Crossed(int member, Crossing cross)
    {
        Matrix values = First.Copy(), scores = firstScores.Copy();
        for (int sample = 0; sample < values.Rows; sample++)
        {
            cross(member, scores.Row(sample), secondScores.Row(sample));
            copula!.Place(scores.Row(sample), values.Row(sample));
        }
        return values;
    }
}
