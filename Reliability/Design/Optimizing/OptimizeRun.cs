using System.Diagnostics;
using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Design.Search;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results.Writing;
using static System.FormattableString;

namespace MssPinn.Reliability.Design.Optimizing;

/// <summary>Puts a model behind the search, and solves the best point in full.</summary>
internal sealed partial class OptimizeRun
{
    // Well past what the search is made for, and within what its scan and its pairs of moves can afford.
    private const int MostVariables = 12;

    private const int FewestScanPoints = 8;

    // A reward's long run comes with its course over the mission, which is far dearer. A search that needs the long run alone
    // solves this share of the mission.
    private const double BriefMission = 1e-6;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Model model;
    private readonly DesignOptions options;
    private readonly IProgress<SolveProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly DesignVariable[] variables;
    private readonly string[] names;
    private readonly Goals goals;
    private readonly int? scanPoints;
    private DesignOptions ofSearch;
    private PointSolver solver;
    private string? firstFailure;

    // Set if the goals are simulated: the histories that the first such design took.
    private int? histories;
    private int solved;

    /// <exception cref="ModelException">The problem or an option is not valid.</exception>
    public OptimizeRun(
        Model model, DesignProblem problem, DesignOptions options, IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        (this.model, this.options, this.progress, this.cancellation) = (model, options, progress, cancellation);
        var known = new Variables(model);
        known.Check(names = [.. problem.Vary.Select(variable => variable.Name)]);
        if (names.Length > MostVariables)
            throw new ModelException(Invariant($"{names.Length} parameters are varied; the limit is {MostVariables}."));
        if ((scanPoints = problem.ScanPoints) is < FewestScanPoints or > SweepAxis.MaxPoints)
            throw new ModelException(Invariant($"a scan takes {FewestScanPoints} to a million points, not {scanPoints}."));
        variables = [.. problem.Vary.Select(variable => Complete(variable, known))];
        goals = new Goals(problem, known, options);

        // With parameters alone as goals, a point must still be a valid model. Its states are the least that can be asked for.
        Measure[] measures = goals.Measures is [] ? [model.IsPlant ? Measure.Components : Measure.States] : goals.Measures;
        double? horizon = goals.AreLongRun ? BriefMission * (options.Solve.Horizon ?? model.Horizon) : options.Solve.Horizon;
        string[] keys = Array.FindAll(goals.Keys, key => MeasureTraits.Named(key) is not null);
        ofSearch = options with
        {
            Solve = options.Solve.Asking(measures, IsGoal) with { Horizon = horizon, ResultKeys = keys },
            Sil = false,
            ReliabilityLevel = goals.Keys.Contains(Results.ResultCatalogue.TimeToReliability) ? options.ReliabilityLevel : null,
        };
        solver = new PointSolver(model, names, ofSearch, cancellation);
    }

    public Optimum Run()
    {
        Landscape landscape = NewLandscape();
        RefuseUnknownKeys(landscape);
        var search = new GlobalSearch(landscape, scanPoints, options.Solve.Seed);
        Trial best = histories is null ? search.Run() : SearchSimulated(out landscape, search.Methods);
        if (!best.IsSolved)
            throw new ModelException($"no point of the ranges can be used. {firstFailure}");

        (DesignPoint point, ResultSet results) = SolveFeasible(landscape, ref best);
        var optimum = new Optimum(model, ofSearch, goals, variables, point, results)
        {
            Methods = search.Methods.AsReadOnly(),
            Evaluations = landscape.Evaluations,
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
        optimum.Notes =
            [.. Notes(optimum, landscape, search), .. NotesOnNoise(landscape, best, point),
                .. goals.Notes.Distinct(), .. results.Notes];
        return optimum;
    }

    private static DesignVariable Complete(DesignVariable variable, Variables known)
    {
        SweepAxis.CheckRange(variable.Name, variable.Min, variable.Max);
        if (!variable.IsWhole && !known.IsWhole(variable.Name))
            return variable;
        DesignVariable whole =
            variable with { Min = Math.Ceiling(variable.Min) + 0.0, Max = Math.Floor(variable.Max), IsWhole = true };
        return whole.Min <= whole.Max
            ? whole
            : throw new ModelException($"{Names.Quote(variable.Name)} is whole, and its range holds no whole number.");
    }

    private Landscape NewLandscape() => new([.. variables.Select(v => new Axis(v.Min, v.Max, v.IsWhole))], Evaluate);

    private bool IsGoal(MeasurePart part) => Array.Exists(goals.Keys, part.IsUnder);

    private double[]?[] Evaluate(double[][] batch)
    {
        // The length of the search is not known, so the bar closes in on its end.
        double expected = scanPoints ?? (histories is null ? Scan.DefaultPoints(names.Length) : PatternSearch.PointsPerAxis);
        DesignPoint[] points = solver.Solve(batch.Length, i => batch[i], _ => progress?.Report(
            new SolveProgress(Invariant($"searching: {++solved:N0} points tried"), solved / (solved + expected))));
        double[]?[] quantities = Array.ConvertAll(points, goals.Quantities);
        if (firstFailure is null && Array.IndexOf(quantities, null) is >= 0 and int failed)
            firstFailure = $"At {Describe(batch[failed])}: {points[failed].Failure ?? WhyUnusable(batch[failed])}";
        return quantities;
    }

    private string Describe(double[] values) =>
        string.Join(", ", names.Zip(values, (name, x) => $"{name} = {Digits.General(x, 8)}"));

    private string WhyUnusable(double[] values)
    {
        ResultSet results = solver.SolveInFull(values);
        return goals.Keys.FirstOrDefault(key => !Goals.IsParameter(key) && results.Find(key) is null) is string missing
            ? $"there is no {Names.Quote(missing)}: {results.WhyNot(missing)}."
            : $"the solve did not converge. {string.Join(" ", results.Notes)}";
    }

    /// <summary>
    /// A misspelt part of a key shows only in a solution. Three points tell it from one that is merely absent somewhere.
    /// </summary>
    private void RefuseUnknownKeys(Landscape landscape)
    {
        double[][] probes = [.. ((double[])[0.5, 0, 1]).Select(u => landscape.PointAt([.. names.Select(_ => u)]))];
        var reasons = new List<string>();
        solver.Observe = (_, results) =>
        {
            bool IsUnknown(string key) => !Goals.IsParameter(key) && key != Results.ResultCatalogue.TimeToReliability
                && results.Solution.Has(Goals.MeasureOf(key)!.Value) && results.Find(key) is null;

            lock (reasons)
            {
                NoteSimulation(results.Solution);
                if (Array.Find(goals.Keys, IsUnknown) is string key)
                    reasons.Add($"there is no result {Names.Quote(key)}: {results.WhyNot(key)}.");
            }
        };

        // One at a time, since a design that has to be simulated is dear, and one such tells enough.
        bool isAnySolved = false;
        for (int probe = 0; probe < probes.Length && histories is null; probe++)
            isAnySolved |= landscape.At(probes[probe]).IsSolved;
        if (!isAnySolved && reasons.Count > 0)
            throw new ModelException(reasons[0]);
        solver.Observe = null;
    }

    /// <summary>
    /// A solve for other measures rounds differently, which may put a point on the boundary just outside. The best point that
    /// lies
    /// further inside then takes its place.
    /// </summary>
    private (DesignPoint, ResultSet) SolveFeasible(Landscape landscape, ref Trial best)
    {
        IEnumerable<Trial> inside = landscape.Trials.Where(trial => trial.IsFeasible);
        while (true)
        {
            (DesignPoint point, ResultSet results) = SolveInFull(best);
            double[] searched = best.Quantities, found = goals.Quantities(point) ?? searched;
            int[] missed = [.. Enumerable.Range(1, found.Length - 1).Where(q => found[q] > 0)];
            inside = inside.Where(trial => missed.All(q => trial.Quantities[q] < 2 * (searched[q] - found[q])));
            if (missed.Length == 0 || !inside.Any())
                return (point, results);
            best = Trial.BestOf(inside);
        }
    }

    /// <summary>All that the user asked for at the best point, and whatever the search needed besides.</summary>
    private (DesignPoint, ResultSet) SolveInFull(Trial best)
    {
        (DesignPoint Point, ResultSet Results) With(SolveOptions solve)
        {
            var own = new PointSolver(model, names, options with { Solve = solve }, cancellation);
            ResultSet results = own.SolveInFull(best.Point);
            return (own.Freeze(best.Point, results), results);
        }

        progress?.Report(new SolveProgress("solving the best point", 1));
        (DesignPoint point, ResultSet all) = With(WithGoals(options.Solve));
        if (Array.Exists(goals.Keys, key => point.Value(key) is null))
        {
            Solution first = all.Solution;
            Measure[] measures = [.. MeasureNames.All.Where(first.Has).Union(goals.Measures)];
            (point, all) = With(options.Solve.Asking(measures, part => first.Has(part) || IsGoal(part)));
        }
        return (point, all);
    }

    /// <summary>Adds the goals to the results that the user named, if any.</summary>
    private SolveOptions WithGoals(SolveOptions solve)
    {
        if (solve is { Measures: null, ResultKeys: null })
            return solve;
        IReadOnlyCollection<string> keys = solve.ResultKeys ?? [];
        IEnumerable<string> whole = (solve.Measures ?? []).Where(measure => !keys.Any(key => Goals.MeasureOf(key) == measure))
            .Select(measure => measure.Name());
        return solve with
        {
            Measures = [.. (solve.Measures ?? []).Union(goals.Measures)],
            ResultKeys = [.. keys, .. whole, .. goals.Keys.Where(key => MeasureTraits.Named(key) is not null)],
        };
    }

    private IEnumerable<string> Notes(Optimum optimum, Landscape landscape, GlobalSearch search)
    {
        foreach (DesignConstraint constraint in goals.Constraints)
        {
            double value = optimum.Point.Value(constraint.Key)!.Value;
            if (!optimum.IsMet(constraint))
                yield return $"No feasible point was found. The nearest misses {constraint}, with {Digits.General(value, 6)}.";
        }
        foreach (DesignVariable variable in variables.Where(variable => optimum.AtLimit.Contains(variable.Name)))
        {
            double value = optimum.Best[variable.Name];
            yield return $"{variable.Name} lies on its {(value == variable.Min ? "lower" : "upper")} limit, "
                + $"{Digits.Exact(value)}; a wider range may hold a better design.";
        }
        if (landscape.Failures > 0)
            yield return Invariant($"{landscape.Failures:N0} of the points tried could not be used. {firstFailure}");
        if (search.RanOut)
            yield return "The search reached its limit of work before it settled, so a slightly better design may exist.";
        if (histories is null && options.Solve.Traits is { WorksToTolerance: false } method)
            yield return $"The values of {method.Name} are noisy, and the best point is no more precise than they are.";
    }
}
