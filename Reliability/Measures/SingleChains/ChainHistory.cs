using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Missions;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.SingleChains;

/// <summary>The history of a system that is one chain, read from its trajectory.</summary>
internal sealed class ChainHistory : History
{
    private readonly ChainOutputs outputs;
    private readonly Trajectory trajectory;

    public ChainHistory(SolveContext context, ChainOutputs outputs, Trajectory trajectory)
    {
        this.outputs = outputs;
        this.trajectory = trajectory;
        StateNames = context.Model.Components[0].StateNames;
    }

    public override IReadOnlyList<string> StateNames { get; }

    public override double[] Levels => outputs.Levels;

    public override double[] States(Instant time) => At(time)[..StateNames.Count];

    public override double[] LevelProbabilities(Instant time) =>
        At(time)[outputs.FirstLevel..(outputs.FirstLevel + Levels.Length)];

    public override UpDown Availability(Instant time) => Availability(At(time));

    public override double ExpectedPerformance(Instant time) => outputs.Performance.In(At(time));

    public override double ExpectedDeficiency(Instant time) => outputs.Deficiency.In(At(time));

    public override double FailureFrequency(Instant time) => Frequency(time, At(time));

    /// <returns>Null if rewards are not wanted.</returns>
    public SystemRewards? Rewards(SolveContext context)
    {
        if (outputs.Rewards.Count == 0)
            return null;
        var earned = new ChainRewards(outputs.Rewards, trajectory, outputs.Readout.Count, Report);
        return SystemRewards.Of(
            context, [(earned, 1)], this, charges => charges.Integrate(this, trajectory.Mesh, Report), earned.ByKind);

        void Report(double done) => context.Report("integrating rewards", done);
    }

    public Totals Integrate(SolveContext context)
    {
        double byEvents = context.Measures.Wants(Measure.ExpectedFailures) ? FailuresAtInstants(context.Horizon) : 0;
        var totals = new MissionTotals(context);
        return totals.Integrate(trajectory.Mesh, byEvents, time =>
        {
            double[] values = At(time);
            return new(
                Availability(values),
                totals.CountsFailures ? Frequency(time, values) : 0,
                totals.SumsDeficiency ? outputs.Deficiency.In(values) : 0);
        });
    }

    private double FailuresAtInstants(double horizon)
    {
        double failures = 0;
        if (trajectory.Impulses.Count > 0)
        {
            foreach (Jump jump in Jump.All([outputs.Chain], [trajectory], outputs.Readout.Count, horizon))
                failures += Vectors.Dot(jump.Before[0], FailureFlow.Weights(jump.EventEpoch.Moves[0]!, outputs.IsDown));
            return failures;
        }
        foreach ((EventEpoch epoch, Output mass) in outputs.EventFailures)
        {
            foreach (double time in mass.Scale == 0 ? [] : epoch.Times)
                failures += mass.In(At(time));
        }
        return failures;
    }

    private UpDown Availability(double[] values) => new(outputs.Up.In(values), outputs.Down.In(values));

    private double Frequency(Instant time, double[] values)
    {
        double frequency = 0;
        foreach ((Rate rate, Output mass) in outputs.Flows)
            frequency += FailureFlow.Of(rate, time, mass.In(values));
        if (!outputs.Chain.IsSemiMarkov)
            return frequency;
        double[] flows = DelayFlows.At(outputs.Chain, trajectory, time);
        return frequency
            + DelayFlows.Sum(outputs.Chain, flows, (from, to) => outputs.IsDown[to] && !outputs.IsDown[from] ? 1 : 0);
    }

    private double[] At(Instant time)
    {
        var values = new double[outputs.Readout.Count];
        trajectory.Evaluate(time, values);
        return values;
    }
}
