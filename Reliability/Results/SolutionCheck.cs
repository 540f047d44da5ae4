using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results;
using MssPinn.Reliability.Systems;
using static System.FormattableString;

namespace MssPinn.Reliability;

/// <summary>A solution's results beside those of a classical solve, from <see cref="Solution.Check"/>.</summary>
public sealed class SolutionCheck
{
    private const double ReferenceTolerance = 1e-11;
    private const int EvenTimes = 100, EarlyTimes = 40;

    // To look at a dependent plant's history costs several jumps, and a simulation cannot tell close times apart.
    private const int StrideIfSimulated = 5;

    // Uniformization is exact but takes a product for every unit of qT; the ODE solver copes with stiffness but factorises.
    private const double AffordableProducts = 2e8, FeasibleProducts = 2e10;
    private const int SmallChain = 2_000;

    // One estimate in twenty lies outside its 95% interval, but hardly any outside three times that.
    private const double SamplingSlack = 3;

    internal SolutionCheck(Solution solution, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        Measure[] measures = MeasureTraits.Where(traits => solution.Has(traits.Measure));
        if (measures.Length == 0)
            throw new ModelException("the check has nothing to compare, since the solution has none of the measures.");

        Times = Array.AsReadOnly(ComparisonTimes(solution));
        Checked = solution;
        try
        {
            Reference = solution.Model.Solve(OptionsOf(Choose(solution), measures), progress, cancellation);
        }
        catch (ModelException) when (solution.Model.HasDependence && solution.Options.Traits.Simulates)
        {
            // The plant has no exact solution.
            Reference = solution.Model.Solve(OptionsOf(SimulationFor(solution), measures), progress, cancellation);
        }

        bool isSampled = solution.HasEstimates || Reference.HasEstimates;
        var comparison =
            new ResultComparison(ResultsOf(solution), ResultsOf(Reference), Times, isSampled ? SamplingSlack : 1, cancellation);
        Errors = Array.AsReadOnly(comparison.ProbabilityErrors);
        FailedKeys = [.. comparison.Disagreements.Where(IsFailure).Select(disagreement => disagreement.Key)];
        MarkedNotes = Describe(solution, Reference, comparison);
    }

    /// <summary>The classical solution. Its method is not the checked one's, unless no other suits the model.</summary>
    public Solution Reference { get; }

    /// <summary>Where the two were compared, in increasing order, up to the horizon.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The largest difference in any probability at each of <see cref="Times"/>. Empty if there is none.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>The largest of <see cref="Errors"/>, or NaN if the solution has no probability that its bound covers.</summary>
    public double MeasuredError => Errors.Count > 0 ? Errors.Max() : double.NaN;

    /// <summary>
    /// Whether a result differs by more than its two errors allow, so that one is wrong. Monte Carlo has no bound to break.
    /// </summary>
    public bool Failed => FailedKeys.Count > 0;

    /// <summary>For each measure that failed, the key of its result that differs most.</summary>
    public IReadOnlyList<string> FailedKeys { get; }

    /// <summary>Where and by how much the check failed, and what limits the comparison.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    internal readonly IReadOnlyList<string> MarkedNotes;

    internal readonly Solution Checked;

    private static List<MeasureResult> ResultsOf(Solution solution) => new ResultCatalogue(solution, new()).List().Results;

    // A simulation's interval holds for a probability however few histories bear on it, but not for a mean.
    private bool IsFailure(Disagreement disagreement) =>
        !Checked.Options.Traits.Simulates
            && (!Reference.Options.Traits.Simulates || disagreement is { IsProbability: true, Time: not null });

    // Whatever says what to compute carries over, and whatever says how does not.
    private SolveOptions OptionsOf(SolveMethod method, Measure[] measures)
    {
        SolveOptions options = Checked.Options.ForOtherMethod(method).Asking(measures, Checked.Has);
        if (!options.Traits.Simulates)
        {
            double tolerance = Math.Clamp(Checked.ErrorBound / 10 ?? 1, ReferenceTolerance / 100, ReferenceTolerance);
            return options with { Times = null, Tolerance = tolerance };
        }
        options = options with { Times = Times, Seed = Checked.HasEstimates ? unchecked(options.Seed + 1) : options.Seed };
        if (options.Traits.IsGuided)
            return options with { Measures = Checked.Options.Measures, RelativeError = Checked.Options.RelativeError };
        return Checked.Model.HasDependence || Checked.Options.IsLastResort ? options.Unnamed(measures) : options;
    }

    // Plain simulation would see none of the failures that needed a guide.
    private static SolveMethod SimulationFor(Solution solution) =>
        solution.Options.Traits.IsGuided ? SolveMethod.ImportanceSampling : SolveMethod.MonteCarlo;

    private static SolveMethod Choose(Solution solution)
    {
        if (solution.Options.IsLastResort || !solution.Model.IsExplored)
            return SimulationFor(solution);

        // Another solver of the same chains would not show a fault in building them.
        if (solution.Model.HasDependence)
            return solution.Options.Traits.Simulates ? SolveMethod.GaussNewton : SolveMethod.MonteCarlo;

        // Only two methods take delays, and they share no numerics.
        if (solution.Model.IsSemiMarkov)
            return solution.Options.Traits.Simulates ? SolveMethod.GaussNewton : SolveMethod.MonteCarlo;

        IEnumerable<Chain> chains = solution.Runs.Count > 0
            ? solution.Runs.Select(run => run.Problem.Chain)
            : new Plant(solution.Model).Chains;
        double products = 0;
        int size = 0;
        foreach (Chain chain in chains)
        {
            size = Math.Max(size, chain.StateCount);
            foreach (Phase phase in chain.Phases(solution.Horizon))
            {
                if (!phase.Generator.IsConstant)
                    return SolveMethod.Ode;
                RateMatrix rates = phase.Generator.Constant;
                products += rates.MaxRowSum * (phase.End - phase.Start) * (rates.EntryCount + rates.StateCount);
            }
        }
        return solution.Method switch
        {
            SolveMethod.Ode => products < FeasibleProducts ? SolveMethod.Uniformization : SolveMethod.Ode,
            SolveMethod.Uniformization => SolveMethod.Ode,
            _ => size > SmallChain || products < AffordableProducts ? SolveMethod.Uniformization : SolveMethod.Ode,
        };
    }

    private static double[] ComparisonTimes(Solution solution)
    {
        var times =
            new SortedSet<double>((solution.Options.Times ?? []).Where(time => time < solution.Horizon)) { solution.Horizon };

        int stride = solution.Model.HasDependence ? StrideIfSimulated : 1;

        // Monte Carlo would replay its histories for every other time.
        for (int i = 0; i < EvenTimes && !solution.Options.Traits.Simulates; i += stride)
        {
            times.Add(solution.Horizon * i / EvenTimes);
            times.Add(solution.Horizon / EvenTimes / Math.Pow(1.4, i % EarlyTimes));
        }
        return [.. times];
    }

    private List<string> Describe(Solution solution, Solution reference, ResultComparison comparison)
    {
        var notes = new List<string>();
        foreach (Disagreement disagreement in comparison.Disagreements)
        {
            notes.Add(!IsFailure(disagreement)
                ? $"In the check, {disagreement} at three times the interval. Too few histories may bear on it."
                : $"The check failed: {disagreement}.");
        }
        if (reference.Options.Traits.Simulates)
            notes.Add(Invariant(
                $"The check simulated {reference.Iterations:N0} histories, so what it measures is mostly their noise."));
        if (reference.Method == solution.Method && reference.HasEstimates)
            notes.Add("The model has no exact solution, so the check is a second simulation with other random numbers.");
        else if (reference.Method == solution.Method)
            notes.Add("The rates vary or are too stiff for uniformization, so the check used ode at a finer tolerance.");
        if (reference.Status == SolveStatus.NotConverged && !(reference.ErrorBound < solution.ErrorBound / 2))
            notes.Add(Invariant($"The check's own error bound is {reference.ErrorBound:0.0e+0}; it cannot measure less."));
        foreach (MeasureResult result in comparison.Unmatched.DistinctBy(result => result.Measure))
        {
            notes.Add(reference.MarkedWhyNot(result.Measure) is string reason
                ? $"The check leaves out {result.Measure.Name()}: {reason}."
                : $"The check leaves out {result.Key}, which {reference.MethodName} does not give.");
        }
        return notes;
    }
}
