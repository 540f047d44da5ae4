using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Integrates whose fault the lost production is, and how much use the crews and the shelves get.</summary>
internal sealed class PlantProduction(SolveContext context, Plant plant, Trajectory[] trajectories)
{
    public Findings AddTo(Findings findings, PlantHistory history, PerfectComponents? perfect)
    {
        MeasureSelection measures = context.Measures;
        if (measures.Wants(MeasurePart.DeficiencyShare))
            findings = findings with { DeficiencyShares = Shares(findings.Totals, history, perfect!) };
        if (!measures.WantsAny(Measure.Crews, Measure.Spares))
            return findings;

        var crews = new (Figure Busy, Figure Waiting, Figure MeanWait)[plant.Model.Crews.Count];
        var spares = new (Figure Waiting, Figure MeanWait)[plant.Model.Spares.Count];
        foreach (Unit unit in plant.Units)
        {
            if (unit.Group is not ComponentGroup group || group.Crews.Count + group.Spares.Count == 0)
                continue;
            GroupQueue[] queues = [.. group.Crews.Select(crew => crew.Queue), .. group.Spares.Select(spare => spare.Queue)];
            double[][] counts = [.. queues.Select(queue => queue.Waiting), .. group.Crews.Select(crew => crew.Busy)];
            Figure[] means = Means(counts, trajectories[unit.Chain]);
            Figure[] waits = MeanWaits(queues, means, group.Chain, trajectories[unit.Chain]);
            for (int k = 0; k < group.Crews.Count; k++)
                crews[group.Crews[k].Crew] = (means[queues.Length + k], means[k], waits[k]);
            for (int k = group.Crews.Count; k < queues.Length; k++)
                spares[group.Spares[k - group.Crews.Count].Spare] = (means[k], waits[k]);
        }
        return findings with { Crews = crews, Spares = spares };
    }

    private static double BoundOf(Trajectory trajectory) => trajectory.Summary.ErrorBound ?? double.PositiveInfinity;

    // Little's law: all the time that is waited, over the number that arise.
    private Figure[] MeanWaits(GroupQueue[] queues, Figure[] waiting, Chain chain, Trajectory trajectory)
    {
        Dictionary<string, double> parameters = plant.Model.ParameterValues();
        RewardStructure[] counters = Array.ConvertAll(queues, queue => RewardStructure.Mean([(queue.Arrivals, 1)], parameters));
        ChainRewards arrivals = new PlantRewards(counters, 1).RewardsOf(chain, trajectory, Report).ChainRewards;
        var waits = new Figure[queues.Length];
        for (int k = 0; k < waits.Length; k++)
        {
            CostTotal total = arrivals.Total(k, 1);
            double count = total.Value + queues[k].ArrivalsAtStart, doubt = total.OwnError + (total.Gain * BoundOf(trajectory));
            double wait = count > 0 ? waiting[k].Value * context.Horizon / count : 0;
            double reach = (waiting[k].Error * context.Horizon) + (wait > 0 ? wait * doubt : 0);
            waits[k] = new(wait, reach == 0 ? 0 : reach / Math.Max(0, count - doubt));
        }
        return waits;
    }

    private Figure[] Means(double[][] counts, Trajectory trajectory)
    {
        var states = new double[counts[0].Length];
        double[] totals = new TimeIntegral(Counts, counts.Length, trajectory.Mesh, Report).Total;
        return
        [
            .. totals.Select(total => Math.Max(0, total / context.Horizon)).Zip(
                counts, (mean, own) => new Figure(mean, own.Max() is > 0 and var most ? ErrorOf(mean, most) : 0)),
        ];

        double ErrorOf(double mean, double most) => (BoundOf(trajectory) * most) + (TimeIntegral.Accuracy * mean);

        void Counts(Instant time, Span<double> values)
        {
            trajectory.Evaluate(time, states);
            for (int k = 0; k < counts.Length; k++)
                values[k] = Vectors.Dot(states, counts[k]);
        }
    }

    private Figure[] Shares(Totals totals, PlantHistory history, PerfectComponents perfect)
    {
        if (perfect.IsTwoState && totals.Shares is double[] same)
            return Figures(same, totals.DownTime, gain: 1);
        PieceRule rule = plant.Profile is DemandProfile profile
            ? new ProfileRule(profile, Write).Integrate
            : TimeIntegral.KronrodOn((time, values) => Write(time, null, values));
        rule = RepeatedPieces.Suits(plant) ? new RepeatedPieces(trajectories).Around(rule) : rule;
        double[] sums = new TimeIntegral(rule, 1 + plant.UnitOf.Length, CommonMesh.Of(trajectories), Report).Total;
        double[] shares = Array.ConvertAll(sums[1..], sum => sums[0] > 0 ? (sum / sums[0]) - 1 : 0);
        return Figures(shares, sums[0], plant.HighestDemand.Shortfall(WorstPerformance()));

        // A share needs only the digits of the whole. On its own, the quadrature would chase the noise in a negligible one.
        void Write(Instant time, DemandMix? demand, Span<double> values)
        {
            (values[0], double[] avoidable) = perfect.AvoidableDeficiency(history.Slots(time), demand);
            for (int c = 0; c < avoidable.Length; c++)
                values[1 + c] = avoidable[c] + values[0];
        }
    }

    // Unless the structure is monotone, a component at its best may take it below anything that really happens.
    private double WorstPerformance() => plant.IsMonotone ? plant.Structure.Range.Low : -new ErrorGains(plant.Model).Performance;

    // A share is a difference of two totals, over one of them. It is below zero only where a better component does harm.
    private Figure[] Figures(double[] shares, double whole, double gain)
    {
        double bound = plant.Units.Sum(unit => unit.Count * BoundOf(trajectories[unit.Chain]));
        double reach = gain == 0 ? 0 : bound * Math.Exp(bound) * gain * context.Horizon;
        double error = (reach == 0 ? 0 : 2 * reach / Math.Max(0, whole - reach)) + TimeIntegral.Accuracy;
        return Array.ConvertAll(
            shares, share => new Figure(share < -TimeIntegral.Accuracy ? share : Math.Clamp(share, 0, 1), error));
    }

    private void Report(double done) => context.Report("integrating over the mission", done);
}
