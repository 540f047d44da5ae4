using System.Numerics;
using MssPinn.Engine.Threading;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// Solves x(σI − Q) = b for shifts σ with a positive real part, where Q is a generator frozen at some rates. It eliminates
/// where the factors stay sparse and iterates where they do not. One thread may call it at a time.
/// </summary>
internal sealed class ShiftedSystem
{
    private const int MaxSteps = 300;
    private const int SlowSteps = 100;

    // Enough to eliminate any chain of some eighty states, and any line or tree of them.
    private const long SmallBudget = 200_000;
    private const long BudgetPerEntry = 2;

    // A larger chain that elimination makes denser seldom stays within the budget, and finding that out costs as much as a step.
    private const int MostStatesToFillIn = 1000;

    // A GMRES step with all its levels costs about as much as this many multiplications of a factorisation, for each entry of Q.
    private const long StepCostPerEntry = 10;

    // A failed solve forces shorter steps in time, and so many more solves.
    private const long FailurePenalty = 8;

    // Above this many entries, factors are not kept for a shift that may come again.
    private const int MaxKeptEntries = 1_000_000;

    private readonly Generator generator;
    private readonly RateMatrix pattern;
    private readonly StrongComponents classes;
    private readonly CancellationToken cancellation;
    private readonly List<Lane> lanes = [new()];
    private readonly int slotCount;
    private RateMatrix rates;
    private Elimination? plan;
    private long budget;

    /// <param name="generator">If it varies, call <see cref="Freeze(Instant)"/> before a solve.</param>
    /// <param name="shiftsInUse">How many shifts take turns, so that their factors are worth keeping.</param>
    /// <param name="cancellation">Stops a long solve.</param>
    public ShiftedSystem(Generator generator, int shiftsInUse, CancellationToken cancellation)
    {
        this.generator = generator;
        this.cancellation = cancellation;
        slotCount = shiftsInUse;
        rates = pattern = generator.Pattern;
        classes = new StrongComponents(pattern);
        budget = SmallBudget + BudgetPerEntry * Size;
        plan = Elimination.TryPlan(pattern, classes, budget, cancellation, mayGrow: pattern.StateCount <= MostStatesToFillIn);
    }

    /// <summary>Whether solves are exact but for rounding, whatever tolerance is asked.</summary>
    public bool IsDirect => plan is not null;

    private long Size => (long)pattern.EntryCount + pattern.StateCount;

    /// <summary>Takes Q at a time.</summary>
    public void Freeze(Instant time) => Freeze([.. generator.Varying.Select(term => time.ValueOf(term.Rate))]);

    /// <summary>Takes Q with the given value for the rate of each varying term.</summary>
    public void Freeze(ReadOnlySpan<double> termRates)
    {
        if (generator.IsConstant)
            return;
        rates = generator.Frozen(termRates);
        foreach (Lane lane in lanes)
        {
            lane.Iteration = null;
            for (int slot = 0; slot < lane.Factored.Count; slot++)
                lane.Factored[slot] = (Complex.NaN, lane.Factored[slot].Factors);
        }
    }

    /// <summary>Replaces b by x. Scale b like probabilities: parts of x below 1e-113 lose their digits.</summary>
    /// <param name="shift">σ.</param>
    /// <param name="b">One for each state.</param>
    /// <param name="tolerance">The 1-norm of the residual that an iteration may leave.</param>
    /// <returns>False if an iteration fell short. A larger shift is easier.</returns>
    public bool Solve(Complex shift, Span<Complex> b, double tolerance)
    {
        Prepare(1);
        Attempt(lanes[0], shift, b, tolerance);
        return Conclude(lanes[0], shift, b);
    }

    /// <summary>Solves the first few problems side by side. Each has its own lane, so no bit depends on the pool.</summary>
    /// <returns>False if an iteration fell short.</returns>
    public bool Solve(ShiftedProblem[] problems, int count, SpinningPool pool)
    {
        if (count == 1)
            return Solve(problems[0].Shift, problems[0].Values, problems[0].Tolerance);
        Prepare(count);
        AttemptAll(problems, count, pool);
        for (int i = 0; i < count; i++)
        {
            if (!Conclude(lanes[i], problems[i].Shift, problems[i].Values))
                return false;
        }
        return true;
    }

    private void AttemptAll(ShiftedProblem[] problems, int count, SpinningPool pool) =>
        pool.For(count, (i, _) => Attempt(lanes[i], problems[i].Shift, problems[i].Values, problems[i].Tolerance));

    private void Prepare(int laneCount)
    {
        while (lanes.Count < laneCount)
            lanes.Add(new());
        for (int i = 0; i < laneCount && plan is null; i++)
            lanes[i].Iteration ??= i == 0 ? new ShiftedIteration(rates, classes) : lanes[0].Iteration!.Twin();
    }

    /// <summary>Touches nothing but the lane and b, and leaves b as it was if the iteration falls short.</summary>
    private void Attempt(Lane lane, Complex shift, Span<Complex> b, double tolerance)
    {
        if (plan is not null)
        {
            FactorsFor(lane, plan, shift).Solve(rates, b);
            lane.Outcome = (0, true);
            return;
        }
        lane.Outcome = lane.Iteration!.Solve(shift, b, tolerance, MaxSteps, cancellation);
        if (lane.Outcome.Converged)
            lane.Iteration.CopySolution(b);
    }

    private bool Conclude(Lane lane, Complex shift, Span<Complex> b)
    {
        (int steps, bool converged) = lane.Outcome;

        // Slow convergence makes denser factors worth having. Each search may cost a few solves, so they are spaced out.
        long cost = steps * StepCostPerEntry * Size * (converged ? 1 : FailurePenalty);
        if (plan is null && steps > SlowSteps && cost > 3 * budget)
            plan = Elimination.TryPlan(pattern, classes, budget = cost, cancellation);
        if (converged)
            return true;
        if (plan is null)
            lane.Iteration!.CopySolution(b);
        else
            FactorsFor(lane, plan, shift).Solve(rates, b);
        return plan is not null;
    }

    private SparseFactors FactorsFor(Lane lane, Elimination elimination, Complex shift)
    {
        List<(Complex Shift, SparseFactors Factors)> factored = lane.Factored;
        foreach ((Complex known, SparseFactors kept) in factored)
        {
            if (known == shift)
                return kept;
        }

        int slot = lane.NextSlot;
        bool isLarge = elimination.Columns.Length + elimination.States.Length > MaxKeptEntries;
        lane.NextSlot = (slot + 1) % (isLarge ? Math.Min(slotCount, 2) : slotCount);
        if (slot == factored.Count)
            factored.Add((shift, new SparseFactors(elimination)));
        SparseFactors factors = factored[slot].Factors;
        factors.Factor(rates, shift);
        factored[slot] = (shift, factors);
        return factors;
    }

    /// <summary>What one of the solves that run side by side works with.</summary>
    private sealed class Lane
    {
        public readonly List<(Complex Shift, SparseFactors Factors)> Factored = [];

        public int NextSlot;

        public ShiftedIteration? Iteration;

        public (int Steps, bool Converged) Outcome;
    }
}
