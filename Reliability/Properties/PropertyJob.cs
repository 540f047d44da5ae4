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
        if (options.Traits.Simulates)
            throw new ModelException($"{Mention.MonteCarlo} does not answer properties; use another method.");
        if (properties.Count == 0)
            throw new ModelException("there is no property to answer.");
        options =
            options.Asking([Measure.Rewards, Measure.SteadyState], _ => true) with { Horizon = model.Horizon ?? 1, Times = null };
        var job = new SolveJob(model, options, null, progress, cancellation);

        // A plant's properties are all refused, so its groups need no chains.
        var plant = new Plant(model, groups: []);
        var scope = new PropertyScope(model, properties);
        var solves = new SharedSolves(job, plant.Chains[0]);
        var planner = new QueryPlanner(job.Context, plant, scope, solves);
        PropertyResult[] results = model.IsPlant
            ? [.. properties.File.Properties.Select(property => PropertyAnswers.Refused(property, new(OfPlant)))]
            : new PropertyAnswers(properties.File.Properties, scope, planner).WorkOut(cancellation);

        var values = new Dictionary<string, double>(model.Values);
        foreach ((string name, double value) in scope.Values)
            values[name] = value;
        bool isComplete = Array.TrueForAll(results, result => result.Outcome != PropertyOutcome.Refused);
        IEnumerable<string> unused = model.LoadOptions.Values.Keys.Union(properties.Values.Keys)
            .Where(name => isComplete && !values.ContainsKey(name) && properties.File.Words.Contains(name))
            .Select(name => $"The value given for {Names.Quote(name)} changes nothing, since that is not a constant.");
        return new PropertyResults(model, results)
        {
            Method = options.Traits.ThatRan(solves.HasUniformized),
            Status = solves.Log.Status,
            Iterations = solves.Iterations,
            SolveCount = solves.Count,
            StateCount = JointChain.CountStates(model),
            Values = values,
            MarkedNotes = [.. solves.Log.Notes, .. unused],
            Seconds = job.Seconds,
        };
    }
}
