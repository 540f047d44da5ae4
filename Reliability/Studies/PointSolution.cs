using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Methods.Training;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Scope;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies;

/// <summary>Makes an ordinary solution from a study's networks at one point of the box, by standing in for a method.</summary>
internal sealed class PointSolution(ParametricSolution source, double[] values)
{
    private readonly NetworkPlan plan = source.Networks.Plan;

    public static Solution Of(ParametricSolution source, double[] values, SolveOptions options, CancellationToken cancellation)
    {
        StudyScope scope = source.Scope;
        Model model = scope.ModelAt(values);
        options = options with
        {
            Method = scope.Options.Method ?? SolveMethod.GaussNewton,
            StudyMethod = scope.Options.TrainingName,
            Seed = scope.Options.Seed,
        };

        var job = new SolveJob(model, options, new PointSolution(source, values).Solve, null, cancellation);
        SolveContext context = job.Context;
        context.Log.Note($"From the networks of a study, at {scope.Describe(values)}. "
            + Invariant($"Their largest error in validation was {source.Validation.MaxError:0.0e+0}."));
        if (source.Networks.Plan is { IsFinal: false, HasSurvivalChain: false })
            context.Measures.LeaveOut(
                $"the study trained no network for reliability (see {Mention.StudyMeasures})", MeasureNames.OfSurvival);
        return job.Run();
    }

    /// <summary>
    /// The readout of a chain of the first failure tells only its last state from the rest, so it carries over to any chain
    /// whose failed states are known.
    /// </summary>
    private static Readout ForFirstFailure(ChainProblem problem, bool[] failed)
    {
        double[] whileUp = Outputs(0), onceFailed = Outputs(^1);
        var readout = new Readout();
        for (int output = 0; output < whileUp.Length; output++)
            readout.Add(Array.ConvertAll(failed, hasFailed => hasFailed ? onceFailed[output] : whileUp[output]));
        return readout;

        double[] Outputs(Index state)
        {
            double[] p = new double[problem.Chain.StateCount], outputs = new double[problem.Readout.Count];
            p[state] = 1;
            problem.Readout.Apply(p, outputs);
            return outputs;
        }
    }

    /// <summary>The trained chain that answers a problem, and the problem's outputs in terms of that chain's states.</summary>
    private (UncertainChain Chain, Readout Readout) Serve(ChainProblem problem)
    {
        bool isFirstFailure = problem.Key.Role == ChainRole.FirstFailure;
        if (plan.Find(problem.Key) is UncertainChain chain)
        {
            bool[] isLast = [.. new bool[chain.StateCount - 1], true];
            return (chain, isFirstFailure ? ForFirstFailure(problem, isLast) : problem.Readout);
        }

        // Where down states are never left, the model's own chain is that of its first failure.
        return isFirstFailure && plan.IsFinal && plan.Find(new ChainKey(ChainRole.States)) is UncertainChain own
            ? (own, ForFirstFailure(problem, plan.Plant.DownStates()))
            : throw plan.Scope.Model.Location.Error($"the study trained no network for {problem.Key}.");
    }

    private NetworkTrajectory Solve(ChainProblem problem)
    {
        (UncertainChain uncertain, Readout readout) = Serve(problem);
        ChainNetwork network = source.Networks.Chains.Single(trained => trained.Chain.Key == uncertain.Key);
        double[] inputs = [.. uncertain.Inputs.Select(i => plan.Scope.Box[i].InputOf(values[i]))];
        IReadOnlyList<Phase> own = uncertain.At(inputs).Phases(problem.Horizon);

        var curves = new List<PhaseCurve>();
        double[] start = [.. uncertain.Chain.Initial];
        double bound = 0;
        foreach ((SolvedPhase solved, Phase phase) in network.Phases.Zip(uncertain.Phases))
        {
            foreach (ChainEvent happening in phase.Events)
                happening.Apply(start);
            curves.Add(new Curve(source, solved, inputs, start));
            bound += ResidualBound.Of(curves[^1], own, start, problem.Cancellation);
            start = curves[^1].At(phase.End);
        }

        bool failed = source.Status == SolveStatus.NotConverged;
        return new NetworkTrajectory(curves, uncertain.Chain.Initial, readout)
        {
            Summary = new RunSummary
            {
                Status = failed ? SolveStatus.NotConverged : SolveStatus.Completed,
                ErrorBound = Math.Min(bound, ResidualBound.Worst),
                Iterations = 0,
                Notes = failed ? [source.Notes[0]] : [],
            },
        };
    }

    private sealed record Curve(ParametricSolution Source, SolvedPhase Phase, double[] Inputs, double[] Start)
        : PhaseCurve(Phase.Frame.Clock)
    {
        public override double[] At(Instant time)
        {
            Source.CheckTime(time.Time);
            return base.At(time);
        }

        public override double[] AtInput(double input)
        {
            double[] p = new double[Start.Length];
            Evaluate([input], p, new double[p.Length]);
            return p;
        }

        public override void Evaluate(double[] inputs, double[] values, double[] slopes)
        {
            for (int i = 0, n = Start.Length; i < inputs.Length; i++)
                Phase.Evaluate([inputs[i], .. Inputs], Start, values.AsSpan(i * n, n), slopes.AsSpan(i * n, n));
        }
    }
}
