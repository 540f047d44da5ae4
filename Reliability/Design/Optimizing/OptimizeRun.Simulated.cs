using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Design.Search;
using static System.FormattableString;

namespace MssPinn.Reliability.Design.Optimizing;

// Goals that have no exact route. Every design is then simulated from as many histories, with the same random numbers.
internal sealed partial class OptimizeRun
{
    // Where the first design missed its relative error, the others would each spend a whole budget in vain.
    private const int MostHistoriesIfMissed = 100_000;

    private bool isGuided;

    private void NoteSimulation(Solution solution)
    {
        Solution source = solution.Simulated ?? solution;
        isGuided = solution.Options.Traits.IsGuided || source.Options.Traits.IsGuided;
        bool isSetAnyway = !isGuided
            && source.Options is { IsLastResort: false, RelativeError: null } && !model.HasDependence && model.IsExplored;
        if (source.Samples is { Count: > 1 and int count } && !isSetAnyway)
            histories = source.Status == SolveStatus.NotConverged ? Math.Min(count, MostHistoriesIfMissed) : count;
    }

    private Trial SearchSimulated(out Landscape landscape, List<string> methods)
    {
        // Guides share no random numbers, so each design is simply held to the relative error, by the method that suits it.
        if (!isGuided)
            ofSearch = ofSearch with { Solve = ofSearch.Solve.WithHistories(histories!.Value) };
        solver = new PointSolver(model, names, ofSearch, cancellation);
        firstFailure = null;
        landscape = NewLandscape();
        var search = new PatternSearch(landscape, scanPoints, options.Solve.Seed);
        Trial best = search.Run();
        methods.AddRange(search.Methods);
        return best;
    }

    private IEnumerable<string> NotesOnNoise(Landscape landscape, Trial best, DesignPoint point)
    {
        if (histories is null)
            return [];
        progress?.Report(new SolveProgress("comparing the best designs", 1));
        var check = new NoiseCheck(model, names, ofSearch, goals, cancellation);
        if (isGuided)
        {
            return check.Notes(point).Select(options.Worded).Prepend(
                "Each design was simulated by itself, so those that differ by less than their errors are not told apart.");
        }
        string method = goals.AreLongRun
            ? "Each design was simulated, with common random numbers."
            : Invariant($"Each design was simulated from {histories:N0} histories, with common random numbers.");
        return check.Notes(best, landscape.Trials, Describe).Concat(check.Notes(point)).Prepend(method).Select(options.Worded);
    }
}
