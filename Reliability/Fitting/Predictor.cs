using MssPinn.Reliability.Fitting.Likelihoods;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Searching;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Fitting;

/// <summary>The delta method: the estimates' covariance, carried to a new unit's life by central differences.</summary>
internal sealed class Predictor(FitProblem problem, Diagnosis diagnosis, CancellationToken cancellation)
{
    // As a share of a coordinate's standard error. It leaves a slope right to about five digits, and stands well above a
    // solve's error.
    private const double Step = 0.01;
    private const int MostStatesFollowed = 40;

    private static readonly Prediction Unknown = new(double.NaN, double.NaN, double.NaN);

    private readonly List<string> notes = [];

    public FitPredictions At(IReadOnlyList<double> asked)
    {
        double[] times = [.. asked];
        Prediction[] all = [.. Enumerable.Repeat(Unknown, times.Length + 2)];
        if (diagnosis.Estimates.Any(estimate => estimate.Status != EstimateStatus.Estimated))
            notes.Add("There are no predictions, since the records do not determine every parameter.");
        else
            Fill(all, times);
        return new(times, all[..^2], all[^2], all[^1], [.. notes.Distinct()]);
    }

    private static double Reliability(double logHazard) => Math.Exp(-Math.Exp(logHazard));

    /// <summary>log(−log R), from whichever of a probability and its complement has the digits.</summary>
    private static double LogHazard(double unreliability, double logReliability) =>
        Math.Log(unreliability < 0.5 ? 2 * Math.Atanh(unreliability / (2 - unreliability)) : -logReliability);

    /// <summary>
    /// The likelihood's own law of a life keeps its digits in both tails. Null for a model that it cannot follow.
    /// </summary>
    private static double[]? LogHazardsByLaw(Model model, double[] times)
    {
        double[] positive = [.. times.Where(time => time > 0).DefaultIfEmpty(1)];
        OpenChain chain;
        try
        {
            chain = LifetimeLikelihood.UntilFailure(new(model, [], positive.Min(), positive.Max()), model.Location);
        }
        catch (ModelException)
        {
            return null;
        }
        bool hasStages = FailureLaw.HasStages(chain);
        if (hasStages && chain.StateCount > MostStatesFollowed)
            return null;
        var bound = new BoundChain(chain, new([], [], []));
        return Array.ConvertAll(times, time => LogHazard(
            Math.Exp(FailureLaw.Of(bound, hasStages).LogFailureBetween(0, time, null).Value),
            FailureLaw.Of(bound, hasStages).LogSurvival(time).Value));
    }

    private void Fill(Prediction[] all, double[] times)
    {
        double[] centre;
        double[][] slopes;
        try
        {
            centre = Logarithms(diagnosis.Top.At.Point, times);
            slopes = [.. problem.Estimated.Select((_, i) => Slopes(i, times))];
        }
        catch (ModelException e)
        {
            notes.Add($"There are no predictions, since {e.MarkedCause}");
            return;
        }

        for (int k = 0; k < all.Length; k++)
        {
            double variance = 0;
            for (int i = 0; i < slopes.Length; i++)
            {
                for (int j = 0; j < slopes.Length; j++)
                    variance += slopes[i][k] * diagnosis.Covariance[i, j] * slopes[j][k];
            }
            double x = centre[k], reach = CurvePoint.Deviations * Math.Sqrt(Math.Max(variance, 0));
            all[k] = k < times.Length
                ? new(Reliability(x), Reliability(x + reach), Reliability(x - reach))
                : new(Math.Exp(x), Math.Exp(x - reach), Math.Exp(x + reach));
        }
        if (problem.Sheet.Covariates.Names is { Length: > 0 } covariates)
        {
            string values =
                string.Join(", ", covariates.Select(name => $"{name} = {Digits.General(problem.Model.Values[name], 6)}"));
            notes.Add($"The predictions are for a unit with {values}. Choose others with {Mention.Values}.");
        }
    }

    private double[] Slopes(int i, double[] times)
    {
        double step = Step * Math.Min(1, Math.Sqrt(diagnosis.Covariance[i, i]));
        double[] Shifted(double by) => Logarithms([.. diagnosis.Top.At.Point.Select((z, k) => k == i ? z + by : z)], times);

        // What is infinite on both sides, as log(−log R) is at time 0, does not move.
        return [.. Shifted(step).Zip(Shifted(-step), (above, below) => above == below ? 0 : (above - below) / (2 * step))
            .Select(slope => double.IsFinite(slope) ? slope : double.NaN)];
    }

    /// <summary>log(−log R) at each time, and then the logarithms of the B10 life and the MTTF.</summary>
    private double[] Logarithms(double[] point, double[] times)
    {
        cancellation.ThrowIfCancellationRequested();
        Model model = problem.Model.With(
            problem.Estimated.Select((name, i) => (name, diagnosis.Scales[i].At(point[i]).Value)).ToDictionary(),
            movesDistributions: false);
        double[]? logHazards = LogHazardsByLaw(model, times);
        Solution solution = model.Solve(
            new()
            {
                Method = SolveMethod.Auto,
                Horizon = logHazards is null && times.Any(time => time > 0) ? times.Max() : problem.Likelihood.Crude.TypicalTime,
                Measures = logHazards is null
                    ? [Measure.B10Life, Measure.Mttf, Measure.Reliability, Measure.Unreliability]
                    : [Measure.B10Life, Measure.Mttf],
                Threads = problem.Threads,
            },
            cancellationToken: cancellation);

        logHazards ??= Array.ConvertAll(times, time => Solved(Measure.Reliability, "reliability",
            () => LogHazard(solution.Unreliability(time), Math.Log(solution.Reliability(time)))));
        return
        [
            .. logHazards,
            Solved(Measure.B10Life, "B10 life", () => Math.Log(solution.B10Life)),
            Solved(Measure.Mttf, "MTTF", () => Math.Log(solution.Mttf)),
        ];

        double Solved(Measure measure, string name, Func<double> read)
        {
            if (solution.Has(measure) && solution.Status == SolveStatus.Converged)
                return read();
            string reason = solution.MarkedWhyNot(measure) ?? "The solve of the fitted model did not converge.";
            notes.Add($"The {name} is not predicted. {reason}");
            return double.NaN;
        }
    }
}
