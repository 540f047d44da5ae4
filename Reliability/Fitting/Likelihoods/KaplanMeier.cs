namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// The product-limit estimate of survival, with late entry and Greenwood's band. Beside it stands the survival that the fitted
/// hazard gives, averaged over the units at risk, so that both curves allow for covariates and censoring alike.
/// </summary>
/// <param name="longest">The greatest age of any unit.</param>
internal sealed class KaplanMeier(double longest)
{
    /// <summary>Of more rows than this, a sample is drawn.</summary>
    public const int MostRows = 20_000;

    private const int Bins = 100;

    // Ages that are differences of times tie only to within rounding.
    private const double SameAge = 1e-9;

    private readonly List<(double Age, int Change, bool Ended)> marks = [];
    private readonly double[] hazards = new double[Bins], exposures = new double[Bins];

    private double Width => longest / Bins;

    /// <summary>A unit was at risk between two ages.</summary>
    /// <param name="from">The first age.</param>
    /// <param name="to">The second.</param>
    /// <param name="ended">Whether its life or stay ended then.</param>
    /// <param name="count">How many units did likewise.</param>
    /// <param name="logSurvival">The fitted one, which is asked at rising ages.</param>
    public void Add(double from, double to, bool ended, int count, Func<double, double> logSurvival)
    {
        if (!(to > from))
            return;
        marks.AddRange((from, count, false), (to, -count, ended));
        double before = logSurvival(from);
        for (int bin = (int)(from / Width); bin < Bins && from < to; bin++)
        {
            double end = Math.Clamp((bin + 1) * Width, from, to), after = logSurvival(end);
            hazards[bin] += count * (before - after);
            exposures[bin] += count * (end - from);
            (from, before) = (end, after);
        }
    }

    public FitCurve ToCurve(FitCurveKind kind, string? state)
    {
        marks.AddRange(Enumerable.Range(0, Bins + 1).Select(bin => (bin * Width, 0, false)));
        marks.Sort();
        var points = new List<CurvePoint>();
        double survival = 1, variance = 0, hazard = 0, previous = 0;
        for (int i = 0, atRisk = 0; i < marks.Count;)
        {
            double age = marks[i].Age;
            int bin = Math.Min(Bins - 1, (int)((previous + age) / 2 / Width)), before = atRisk, ended = 0;
            hazard += atRisk > 0 && exposures[bin] > 0 ? hazards[bin] / exposures[bin] * (age - previous) : 0;
            for (; i < marks.Count && marks[i].Age <= age + (SameAge * longest); i++)
                (atRisk, ended) = (atRisk + marks[i].Change, ended + (marks[i].Ended ? -marks[i].Change : 0));
            previous = age;

            Plot(age);
            if (ended == 0 || before < ended)
                continue;
            survival *= 1 - ((double)ended / before);
            variance += (double)ended / before / (before - ended);
            Plot(age);
        }
        return new(kind, state, points);

        // On the scale of log(−log S), the band stays between 0 and 1.
        void Plot(double age)
        {
            double spread = survival is > 0 and < 1
                ? Math.Exp(CurvePoint.Deviations * Math.Sqrt(variance) / -Math.Log(survival))
                : 1;
            points.Add(new(age, survival, Math.Exp(-hazard), Math.Pow(survival, spread), Math.Pow(survival, 1 / spread)));
        }
    }
}
