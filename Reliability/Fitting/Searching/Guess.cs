using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Minimization;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Likelihoods;
using MssPinn.Reliability.Fitting.Motion;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>
/// Starting values, from least squares on logarithms: those for which each rate is constant and near its crude estimate, whatever
/// the covariates. The aims are made of the records' own times, so the guess is the same model in any unit.
/// </summary>
internal sealed class Guess
{
    private const int MostPatterns = 12, MostTerms = 16;
    private const double Tolerance = 1e-4;

    // Other starts scatter each aim by up to this in its logarithm: a level widely, and a shape or a rate's trend less.
    private const double LevelScatter = 2, ShapeScatter = 0.7;

    private readonly ChainFamily family;
    private readonly int[] patterns;
    private readonly List<Aim> aims = [];
    private readonly double[] seed;

    /// <param name="likelihood">The records.</param>
    /// <param name="scales">The parameters' limits.</param>
    /// <param name="stated">Their values in the model.</param>
    public Guess(Likelihood likelihood, Scale[] scales, double[] stated)
    {
        (family, Scales) = (likelihood.Family, scales);
        patterns = [.. family.Patterns.Where((_, k) => k % (1 + (family.Patterns.Count / MostPatterns)) == 0)];
        CrudeRates crude = likelihood.Crude;
        AddAims(family.Frames[0], crude);

        // Least squares needs a point at which the formulas have values at all. A coefficient starts from no effect, if it can.
        double time = crude.TypicalTime;
        double?[] positives = [1, time, 1 / time, null], coefficients = [0, null, 1 / time];
        seed = coefficients.SelectMany(_ => positives, Seed)
            .MinBy(values => Misses(values).Count(miss => !double.IsFinite(miss)))!;
        Scales = [.. scales.Select((scale, i) => scale.IsSigned ? scale with { Unit = UnitOf(i) } : scale)];

        double[] Seed(double? coefficient, double? positive) => [.. scales.Select((scale, i) =>
            scale.IsSigned ? coefficient ?? stated[i]
            : scale.IsBounded ? scale.Low + ((scale.High - scale.Low) / (1 + scales.Count(other => other.IsBounded)))
            : scale.Low + (positive ?? (stated[i] > 0 ? stated[i] : 1)))];
    }

    /// <summary>With a unit for each signed parameter.</summary>
    public readonly Scale[] Scales;

    /// <summary>The most by which the logarithm of a rate or of a law's argument misses its aim.</summary>
    public double WorstMiss(double[] values) => Misses(values).Select(Math.Abs).Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <param name="variant">Zero for the best guess. Others are scattered about it in opposite pairs, each alike in every
    /// run.</param>
    /// <returns>The parameters' values.</returns>
    public double[] Values(int variant)
    {
        var random = new SeededRandom(1, (variant + 1) / 2);
        List<Aim> parts = [];
        foreach (Aim aim in aims)
        {
            // Each part of a sum gets its share, or all but one would be shrunk to nothing.
            Expression[] terms = Terms(aim.Formula);
            foreach (Expression term in terms)
            {
                double level = Scatter(aim.Scatter), trend = term.DependsOnTime ? Scatter(ShapeScatter) : 1;
                parts.Add(aim with { Formula = term, Time = aim.Time / 2, Target = aim.Target / terms.Length * level / trend });
                parts.Add(
                    aim with { Formula = term, Time = aim.Time * 3 / 2, Target = aim.Target / terms.Length * level * trend });
            }
        }

        bool[] counts = [.. Misses(parts, Lifted(seed, _ => 0, 0)).Select(miss => miss.IsFinite)];
        ObjectiveValue start = Squares([.. Scales.Zip(seed, (scale, value) => scale.CoordinateOf(value))]);
        return start.IsFinite ? ValuesAt(TrustRegion.Minimize(Squares, start, Tolerance).At.Point) : seed;

        double Scatter(double most) => variant == 0 ? 1 : Math.Exp((variant % 2 == 0 ? 1 : -1) * random.NextDouble(-most, most));

        double[] ValuesAt(double[] point) => [.. Scales.Zip(point, (scale, z) => scale.At(z).Value)];

        ObjectiveValue Squares(double[] point)
        {
            var gradient = new double[point.Length];
            WideDual sum = 0;
            for (int first = 0; first < point.Length; first += WideDual.Directions)
            {
                WideDual[] estimates = Lifted(ValuesAt(point), i => Scales[i].At(point[i]).Derivative, first);
                sum = Misses(parts, estimates).Where((_, k) => counts[k])
                    .Aggregate((WideDual)0, (total, miss) => total + (miss * miss));
                for (int i = first; i < Math.Min(point.Length, first + WideDual.Directions); i++)
                    gradient[i] = sum.Derivative(i - first);
            }
            return new(point, sum.Value, gradient);
        }
    }

    private static WideDual[] Lifted(double[] values, Func<int, double> slope, int first) =>
        WideDual.Variables([.. values.Select((value, i) => new Engine.Dual<double>(value, slope(i)))], first);

    private static Expression[] Terms(Expression formula) => formula switch
    {
        Operation(Operator.Add, var left, { } right) => [.. Terms(left), .. Terms(right)],
        Operation(Operator.Multiply, var left, { } right) when (Terms(left), Terms(right)) is var (a, b)
            && a.Length * b.Length <= MostTerms =>
            [.. a.SelectMany(_ => b, (x, y) => Expression.Apply(Operator.Multiply, x, y))],
        _ => [formula],
    };

    private void AddAims(OpenChain chain, CrudeRates crude)
    {
        foreach ((int from, int to, Rate rate) in chain.Edges)
        {
            double start = 0;
            foreach ((double until, Expression formula) in rate.Pieces)
            {
                double time = rate.Pieces.Count == 1
                    ? crude.TypicalTime
                    : (start + Math.Min(until, Math.Max(start, chain.End))) / 2;
                aims.Add(new(formula, crude.Rate(from, to), LevelScatter, time));
                start = until;
            }
        }
        foreach (OpenDelay delay in chain.Delays.Where(delay => delay.Kind != LawKind.Fixed))
        {
            // A law must allow every stay that is on record.
            aims.Add(new(delay.Onset, Math.Min(crude.Stays.Shortest, crude.Stays.Longest) / 2, 0));
            aims.Add(new(delay.Shape, 1, ShapeScatter));
            aims.Add(delay.Limit is Expression limit
                ? new(limit, 2 * crude.Stays.Longest, 0)
                : new(delay.Scale, 1 / delay.Branches.Sum(branch => crude.Rate(delay.From, branch.To)), ShapeScatter));
        }
        foreach (Share[] shares in chain.Branchings)
            aims.AddRange(shares.Select(share => new Aim(share.Probability, 1.0 / shares.Length, ShapeScatter)));
        foreach (Share[] moves in chain.Moves.SelectMany(moves => moves))
            aims.AddRange(moves.Select(move => new Aim(move.Probability, 1.0 / (moves.Length + 1), ShapeScatter / 2)));
        aims.RemoveAll(aim => !ParameterScales.SymbolsOf(aim.Formula).Overlaps(family.Estimated));
    }

    private IEnumerable<double> Misses(double[] values) => Misses(aims, Lifted(values, _ => 0, 0)).Select(miss => miss.Value);

    private IEnumerable<WideDual> Misses(List<Aim> all, WideDual[] estimates) => patterns
        .Select(pattern => family.Symbols(pattern, estimates))
        .SelectMany(_ => all, (symbols, aim) => WideDual.Log(symbols.Evaluate(aim.Formula, aim.Time)) - Math.Log(aim.Target));

    private double UnitOf(int parameter)
    {
        // All the patterns count, since a covariate may be zero in any few.
        WideDual[] estimates = Lifted(seed, i => i == parameter ? 1 : 0, parameter);
        Aim[] affected = [.. aims.Where(aim => ParameterScales.SymbolsOf(aim.Formula).Contains(family.Estimated[parameter]))];
        double steepest = family.Patterns.Select(pattern => family.Symbols(pattern, estimates))
            .SelectMany(
                _ => affected, (symbols, aim) => Math.Abs(WideDual.Log(symbols.Evaluate(aim.Formula, aim.Time)).Derivative(0)))
            .Where(double.IsFinite).DefaultIfEmpty().Max();
        return steepest > 0 ? 1 / steepest : 1;
    }

    /// <summary>A formula should be near a target, at a time if it depends on one.</summary>
    private sealed record Aim(Expression Formula, double Target, double Scatter, double Time = 0);
}
