using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Properties;

/// <summary>Answers a set of properties on one model: plans them all, and then works them out in turn.</summary>
internal static class PropertyJob
{
    private const string OfPlant = "properties are not supported on a model with components, only on a single chain.";

    public static PropertyResults Run(
        Model model, PropertySet properties, SolveOptions options, IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        if (options.Method == SolveMethod.MonteCarlo)
        {
            throw new ModelException($"{Mention.MonteCarlo} does not answer properties; use another method"
                + (model.IsExplored ? "." : $", which for a model this large is {Mention.Auto}."));
        }
        if (properties.Count == 0)
            throw new ModelException("there is no property to answer.");
        SolveOptions checkable =
            options.Asking([Measure.Rewards, Measure.SteadyState], _ => true) with { Horizon = model.Horizon ?? 1, Times = null };
        var job = new SolveJob(model, checkable, null, progress, cancellation);
        bool simulates = options.Traits.Simulates || (options.Method == SolveMethod.Auto && !model.IsExplored);
        return simulates && !model.IsPlant ? Simulate(job, properties, options) : Solve(job, properties);
    }

    private static PropertyResults Solve(SolveJob job, PropertySet properties)
    {
        // A plant's properties are all refused, so its groups need no chains.
        Model model = job.Context.Model;
        var plant = new Plant(model, groups: []);
        var scope = new PropertyScope(model, properties);
        var solves = new SharedSolves(job, plant.Chains[0]);
        var planner = new QueryPlanner(job.Context, plant, scope, solves);
        PropertyResult[] results = model.IsPlant
            ? [.. properties.File.Properties.Select(property => PropertyAnswers.Refused(property, new(OfPlant)))]
            : new PropertyAnswers(properties.File.Properties, scope, planner.Plan).WorkOut(job.Context.Cancellation);
        Dictionary<string, double> values = ValuesOf(model, scope);
        return new PropertyResults(model, results)
        {
            Method = job.Options.Traits.ThatRan(solves.HasUniformized),
            Status = solves.Log.Status,
            Iterations = solves.Iterations,
            SolveCount = solves.Count,
            StateCount = JointChain.CountStates(model),
            Values = values,
            MarkedNotes = [.. solves.Log.Notes, .. UnusedValues(model, properties, results, values)],
            Seconds = job.Seconds,
        };
    }

    private static PropertyResults Simulate(SolveJob job, PropertySet properties, SolveOptions options)
    {
        Model model = job.Context.Model;
        var scope = new PropertyScope(model, properties);
        var queries = new SimulatedQueries(model, scope, options, job.Context.Progress, job.Context.Cancellation);
        var answers = new PropertyAnswers(properties.File.Properties, scope, (query, _) => queries.Plan(query))
        {
            AreEstimates = true,
        };
        PropertyResult[] results = answers.WorkOut(job.Context.Cancellation);
        Dictionary<string, double> values = ValuesOf(model, scope);
        bool isPlain = options.Method == SolveMethod.Auto
            && queries.Solutions.TrueForAll(each => each.Method == SolveMethod.MonteCarlo);
        return new PropertyResults(model, results)
        {
            Method = isPlain ? SolveMethod.MonteCarlo : SolveMethod.ImportanceSampling,
            Status = queries.Log.Status,
            Iterations = queries.Solutions.Sum(solution => solution.Iterations),
            SolveCount = queries.Solutions.Count,
            StateCount = SimulationPlanner.CountStates(model),
            Values = values,
            MarkedNotes = [.. queries.Log.Notes, .. UnusedValues(model, properties, results, values)],
            Seconds = job.Seconds,
        };
    }

    private static Dictionary<string, double> ValuesOf(Model model, PropertyScope scope)
    {
        var values = new Dictionary<string, double>(model.Values);
        foreach ((string name, double value) in scope.Values)
            values[name] = value;
        return values;
    }

    private static IEnumerable<string> UnusedValues(
        Model model, PropertySet properties, PropertyResult[] results, Dictionary<string, double> used)
    {
        bool isComplete = Array.TrueForAll(results, result => result.Outcome != PropertyOutcome.Refused);
        return model.LoadOptions.Values.Keys.Union(properties.Values.Keys)
            .Where(name => isComplete && !used.ContainsKey(name) && properties.File.Words.Contains(name))
            .Select(name => $"The value given for {Names.Quote(name)} changes nothing, since that is not a constant.");
    }
}
