using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Exploring;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Properties;

/// <summary>Estimates P=? [ F&lt;=t goal ] as the unreliability of the same model, down where the goal holds.</summary>
internal sealed class SimulatedQueries(
    Model model, PropertyScope scope, SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
{
    public readonly SolveLog Log = new(model.Notes);

    /// <summary>The solves that have run.</summary>
    public readonly List<Solution> Solutions = [];

    /// <summary>What gives the value.</summary>
    /// <exception cref="ModelException">The operator is refused. The function may throw this too.</exception>
    public Func<Answer> Plan(Query query)
    {
        if (query is RefusedQuery refused)
            throw new ModelException(refused.Reason);
        if (query is not UntilQuery { Left: null, To: { } limit } until || (until.From is { } from && scope.Time(from) > 0))
        {
            const string Supported = "a simulation answers only P [ F<=t ... ] and P [ G<=t ... ]";
            throw new ModelException(model.Components[0].Unexplored is { Reason: var size }
                ? $"{size}, and {Supported}."
                : $"{Supported}; use another method.");
        }

        double time = scope.Time(limit);
        Model failing = DownWhere(until.Right);
        return () =>
        {
            Answer reached = time > 0 ? Estimate(failing, time, isCompared: query.Bound is not null) : AtStart(failing);
            return until.IsNegated ? new(1 - reached.Value, Interval.Point(1) - reached.Range) : reached;
        };
    }

    private static Answer AtStart(Model failing)
    {
        Component chain = failing.Components[0];
        if (chain.Unexplored?.NewSpace() is not StateSpace space)
            return Answer.Exactly(Math.Min(1, chain.Initial.Where((_, state) => chain.Performance![state] == 0).Sum()));
        space.Start(new Outcomes());
        return Answer.Exactly(1 - space.Performance);
    }

    private Answer Estimate(Model failing, double time, bool isCompared)
    {
        SolveOptions asked = options.Asking([Measure.Unreliability], _ => true) with { Horizon = time, Times = null };
        Solution solution = failing.Solve(asked, progress, cancellation);
        Solutions.Add(solution);
        Log.Record(solution.Status);
        Log.Note("Each error is the reach of a 95% confidence interval, and comparisons go by that interval.");
        foreach (string note in solution.MarkedNotes)
            Log.Note(note);

        // An interval that may be wrong decides nothing.
        double value = solution.Unreliability(time);
        return isCompared && solution.Status == SolveStatus.NotConverged ? new(value, new(0, 1))
            : solution.Interval(Measure.Unreliability) is { } interval ? new(value, new(interval.Low, interval.High))
            : Answer.Exactly(value);
    }

    private Model DownWhere(Syntax goal)
    {
        Component chain = model.Components[0] with { Rewards = [], StateCosts = [] };
        if (ProgramStates.Of(model) is { } program)
        {
            BoundNode test = scope.Condition(goal);
            string reason = chain.Unexplored?.Reason ?? "the model is simulated as a program";
            chain = chain with
            {
                StateNames = [],
                Performance = [],
                Initial = [],
                Terms = [],
                Unexplored = new(program.DownWhere(test), reason, model.Location),
            };
        }
        else
        {
            chain = chain with { Performance = Array.ConvertAll(scope.Where(goal), holds => holds ? 0.0 : 1) };
        }
        return new()
        {
            Name = model.Name,
            TimeUnit = model.TimeUnit,
            Demand = 1,
            Parameters = model.Parameters,
            Constants = model.Constants,
            Components = [chain],
            Location = model.Location,
        };
    }
}
