using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>
/// Jensen's method: p(t) = Σ Poisson(k; qt) · p(0) · Pᵏ. No term is negative, so small probabilities keep their digits.
/// </summary>
internal sealed class Uniformization
{
    // One gibibyte of stored outputs, and about an hour of one core.
    private const double MaxStoredNumbers = 1 << 27;
    private const double MaxMultiplications = 4e12;

    // A few hundredths of a second of work between looks at progress and cancellation.
    private const int MultiplicationsPerReport = 20_000_000;

    private readonly ChainProblem problem;
    private readonly StateParts parts;
    private readonly VectorReadout readout;
    private readonly double plannedProducts;
    private long products;
    private long work;
    private double bound;

    private Uniformization(ChainProblem problem, IReadOnlyList<Phase> phases)
    {
        this.problem = problem;
        plannedProducts = PlanProducts(problem, phases);
        parts = new StateParts(problem.Chain.StateCount, JumpMatrix.Block, problem.Options.Threads);
        readout = new VectorReadout(problem.Readout, parts);
    }

    /// <exception cref="ModelException">A rate varies within a piece, or the products would be too many.</exception>
    public static Trajectory Solve(ChainProblem problem)
    {
        IReadOnlyList<Phase> phases = problem.Chain.Phases(problem.Horizon);
        return new Uniformization(problem, phases).Run(phases);
    }

    /// <summary>The multiplications that a solve would take, or null if it would be refused.</summary>
    public static double? Work(ChainProblem problem, IReadOnlyList<Phase> phases)
    {
        if (phases.Any(phase => !phase.Generator.IsConstant))
            return null;
        (_, double products, double multiplications) = Count(phases);
        return IsWithinLimits(problem, products, multiplications) ? multiplications : null;
    }

    private static (double Jumps, double Products, double Multiplications) Count(IReadOnlyList<Phase> phases)
    {
        double jumps = 0, products = 0, multiplications = 0;
        foreach (Phase phase in phases)
        {
            RateMatrix rates = phase.Generator.Constant;
            double mean = rates.MaxRowSum * phase.Length, count = mean + 11 * Math.Sqrt(mean) + 8;
            jumps += mean;
            products += count;
            multiplications += count * (rates.EntryCount + rates.StateCount);
        }
        return (jumps, products, multiplications);
    }

    private static bool IsWithinLimits(ChainProblem problem, double products, double multiplications) =>
        multiplications <= MaxMultiplications && products * Math.Max(1, problem.Readout.Count) <= MaxStoredNumbers;

    private static double PlanProducts(ChainProblem problem, IReadOnlyList<Phase> phases)
    {
        foreach (Phase phase in phases)
        {
            if (phase.Generator.Varying is [{ Rate: var rate }, ..])
            {
                throw rate.Location.Error(
                    $"uniformization needs rates that are constant, or constant in pieces, but {rate.Description} varies with t. "
                    + "Use the method gauss-newton or ode.");
            }
        }

        (double jumps, double products, double multiplications) = Count(phases);
        if (!IsWithinLimits(problem, products, multiplications))
        {
            throw new ModelException(Invariant(
                $"uniformization would take {products:G3} matrix products and keep {problem.Readout.Count} numbers from each, ")
                + Invariant($"because the largest exit rate times the horizon is {jumps:G3}. ")
                + "Use the method gauss-newton or ode.");
        }
        return products;
    }

    private UniformizedTrajectory Run(IReadOnlyList<Phase> phases)
    {
        double[] p = [.. problem.Chain.Initial];
        var initialOutputs = new double[problem.Readout.Count];
        problem.Readout.Apply(p, initialOutputs);

        var series = new JumpSeries[phases.Count];
        var boundaries = new Instant[phases.Count + 1];
        JumpMatrix? matrix = null;
        for (int i = 0; i < phases.Count; i++)
        {
            foreach (ChainEvent happening in phases[i].Events)
            {
                happening.Apply(p);
                bound += Roundoff.Of(happening);
            }
            if (matrix is null || phases[i].Generator != phases[i - 1].Generator)
                matrix = new JumpMatrix(phases[i].Generator.Constant);
            series[i] = Advance(phases[i], matrix, p);
            boundaries[i + 1] = phases[i].End;
        }

        bound += p.Length * Roundoff.Unit;
        return new(initialOutputs, boundaries, series) { Summary = ClassicalSummary.Of(problem.Options, bound, products) };
    }

    /// <summary>Moves the distribution to the phase's end.</summary>
    private JumpSeries Advance(Phase phase, JumpMatrix matrix, double[] p)
    {
        RateMatrix rates = phase.Generator.Constant;
        double mean = rates.MaxRowSum * (phase.End - phase.Start);
        var window = new PoissonWindow(mean);
        int width = problem.Readout.Count, jumps = 0;

        // Rows that are never written then take no memory.
        double[] outputs = GC.AllocateUninitializedArray<double>((window.Last + 1) * width);
        double[] current = [.. p], next = new double[p.Length];
        Array.Clear(p);
        Action<StatePart> jump = Jump;
        bool isAtRest = false;
        for (; jumps <= window.Last && !isAtRest; jumps++)
        {
            parts.Run(jump);
            isAtRest = width >= UniformizedTrajectory.WideRow && jumps < window.Last && next.AsSpan().SequenceEqual(current);
            readout.Complete(current, outputs.AsSpan(jumps * width, width));
            (current, next) = (next, current);
            if (jumps > 0)
                CountProduct(rates.EntryCount + p.Length + width);
        }

        // A product that changes no bit would change none again, so the rows that are left need be neither made nor stored.
        for (int rest = Math.Max(jumps, window.First); rest <= window.Last; rest++)
            Vectors.AddScaled(window.Weights[rest - window.First], current, p);

        // The error after k products is k roundings, and k is the mean on average. The mean itself is rounded too, and
        // so is each weight, once for each step of its recurrence and of the sums.
        bound += mean * matrix.Rounding + (4 * Math.Sqrt(mean) + 3 * window.Weights.Length) * Roundoff.Unit;
        bound += 4 * PoissonWindow.Tail;
        return new(rates.MaxRowSum, outputs, jumps);

        void Jump(StatePart part)
        {
            readout.Sum(current, part);
            if (jumps >= window.First)
                Vectors.AddScaled(
                    window.Weights[jumps - window.First], current.AsSpan(part.First..part.End), p.AsSpan(part.First));
            if (jumps < window.Last)
                matrix.Multiply(current, next, part);
        }
    }

    private void CountProduct(int multiplications)
    {
        products++;
        work += multiplications;
        if (work < MultiplicationsPerReport)
            return;
        work = 0;
        problem.Cancellation.ThrowIfCancellationRequested();
        problem.Progress?.Report(new SolveProgress("Uniformization", Math.Min(1, products / plannedProducts)));
    }
}
