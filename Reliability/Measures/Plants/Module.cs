using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Lifetimes;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>A part of a plant whose reliability can be had alone: from its own first-failure chain, or from its units'.</summary>
internal abstract class Module(SolveContext context, Plant plant)
{
    public Plant Plant => plant;

    /// <summary>The states that it would bring to a joint chain, or infinity if it has no place in one.</summary>
    public abstract double UpStates { get; }

    /// <summary>The work of telling its reliability at one time, beyond reading its chains.</summary>
    public virtual double Work => 0;

    protected SolveContext Context => context;

    /// <returns>Null if it has no exact route within so many states.</returns>
    public static Module? TryMake(SolveContext context, Plant plant, int mostStates)
    {
        bool isFinal = IsFinal(plant);
        var own = new OfOneChain(context, plant, isFinal ? Math.Min(mostStates, Policy.SmallJointStates) : mostStates);
        return own.Requests(context.Horizon) is not null ? own
            : isFinal && PlantOutage.TryCompile(plant, tracesWorth: false, context.Cancellation) is PlantOutage outage
            ? new NeverRestored(context, plant, outage)
            : null;
    }

    /// <summary>Whether performance can never rise nor the demand fall, so that reliability is availability.</summary>
    public static bool IsFinal(Plant plant) => plant.IsMonotone && plant.DemandMix is null
        && !plant.UsedUnits.Select(u => plant.Units[u])
            .Any(unit => FirstFailure.Matrices(plant.Chains[unit.Chain]).Exists(moves => Plant.Effect(moves, unit).Raises));

    /// <summary>Each of a plant's distinct chains, for the probabilities of its states.</summary>
    public static ChainRequest[] Requests(Plant plant, ChainRole role)
    {
        var chains = new ChainRequest[plant.Chains.Count];
        foreach (Unit unit in plant.Units)
        {
            chains[unit.Chain] = chains[unit.Chain] is ChainRequest shared
                ? shared with { Copies = shared.Copies + unit.Count }
                : new(new(role, unit.Name), plant.Chains[unit.Chain], Readout.OfStates(unit.StateCount), unit.Count);
        }
        return chains;
    }

    /// <summary>What must be solved for its reliability up to a time; null if that is too large.</summary>
    public abstract ChainRequest[]? Requests(double horizon);

    /// <summary>
    /// From the solutions of its requests: its reliability, and what <see cref="LongestLife"/> is the integral of.
    /// </summary>
    public abstract (UpDown Survival, double Lasting) At(ReadOnlySpan<Trajectory> solved, Instant time);

    /// <summary>The integral over all time of something that is never below its reliability.</summary>
    /// <returns>Infinite if it may never fail, and null if that cannot be told.</returns>
    public abstract Bounded? LongestLife();

    protected Bounded? MeanLife(IReadOnlyList<Chain> sources, Func<double, int, Absorption?> build)
    {
        bool isRaised = context.Policy.RaisesLifetime(sources.All(chain => chain.IsHomogeneous));
        if (new LifetimeSolver(context, sources, build, isRaised).Solve() is not Lifetime lifetime)
            return null;
        var time = new double[lifetime.Absorption.Chain.StateCount];
        Array.Fill(time, 1, 0, lifetime.Absorption.FirstEnd);
        return lifetime.MayNeverEnd ? new(double.PositiveInfinity, 0) : lifetime.Totals(time)?[0];
    }

    private sealed class OfOneChain(SolveContext context, Plant plant, int mostStates) : Module(context, plant)
    {
        private (double Horizon, Chain? Chain)? built;

        public override double UpStates => Plant.HasAges ? double.PositiveInfinity : Build(Context.Horizon)!.StateCount - 1;

        public override ChainRequest[]? Requests(double horizon)
        {
            if (Build(horizon) is not Chain chain)
                return null;
            var readout = new Readout();
            int failed = chain.StateCount - 1;
            readout.Critical.Add(readout.Add([failed], [1]));
            readout.Add(StateSets.Run(0, failed), [.. Enumerable.Repeat(1.0, failed)]);
            return [new(new(ChainRole.FirstFailure, Plant.Units[0].Name), chain, readout, Copies: 1)];
        }

        public override (UpDown Survival, double Lasting) At(ReadOnlySpan<Trajectory> solved, Instant time)
        {
            Span<double> values = stackalloc double[2];
            solved[0].Evaluate(time, values);
            return (new(up: values[1], down: values[0]), values[1]);
        }

        public override Bounded? LongestLife() =>
            MeanLife(Plant.Chains, (horizon, _) => Build(horizon) is Chain chain ? new(chain) : null);

        private Chain? Build(double horizon)
        {
            if (built is not var (until, _) || (until != horizon && Plant.Chains.Exists(chain => chain.Events.Count > 0)))
                built = (horizon, Explore(horizon));
            return built.Value.Chain;
        }

        private Chain? Explore(double horizon)
        {
            if (Plant.Profile is not null)
                return ProfileSurvival.TryBuild(Context, Plant, out _);
            if (!Plant.HasAges || Plant.Units is not [{ Count: 1 } only])
                return LumpedChain.TryBuild(Plant, horizon, mostStates, Context.Cancellation);

            // One copy alone keeps its delays.
            var structure = new StructureValue(Plant);
            bool[] down = [.. Enumerable.Range(0, only.StateCount).Select(IsDown)];
            return FirstFailure.Of(Plant.Chains[0], down, horizon);

            bool IsDown(int state)
            {
                only.Signals.ForEach(signal => structure.Set(signal.Input, signal.PerState[state]));
                return !Plant.Demand.IsMetBy(structure.Performance);
            }
        }
    }

    /// <summary>Its reliability is its availability. It has failed, if it ever does, once no copy can fall any further.</summary>
    private sealed class NeverRestored(SolveContext context, Plant plant, PlantOutage outage) : Module(context, plant)
    {
        private readonly bool[][] hasEnded = [.. plant.Units.Select(unit => Ends(unit, plant.Chains[unit.Chain]))];

        public override double UpStates => double.PositiveInfinity;

        public override double Work => outage.Work;

        public override ChainRequest[] Requests(double horizon) => Requests(Plant, ChainRole.FirstFailure);

        public override (UpDown Survival, double Lasting) At(ReadOnlySpan<Trajectory> solved, Instant time)
        {
            var slots = new double[Plant.SlotCount];
            double lasting = 0;
            foreach ((int u, Unit unit) in Plant.Units.Index())
            {
                solved[unit.Chain].Evaluate(time, slots.AsSpan(unit.FirstSlot, unit.StateCount));
                for (int state = 0; state < unit.StateCount; state++)
                    lasting += hasEnded[u][state] ? 0 : unit.Count * slots[unit.FirstSlot + state];
            }
            return (outage.Availability(slots), lasting);
        }

        public override Bounded? LongestLife()
        {
            var ends = new double[Plant.SlotCount];
            Bounded? sum = default(Bounded);
            foreach ((int u, Unit unit) in Plant.Units.Index())
            {
                Chain chain = Plant.Chains[unit.Chain];
                bool[] reached = Reachable.From(chain.Initial, FirstFailure.Matrices(chain), hasEnded[u]);
                int[] own = [.. Enumerable.Range(0, unit.StateCount).Where(state => reached[state] && hasEnded[u][state])];
                Array.ForEach(own, state => ends[unit.FirstSlot + state] = 1.0 / own.Length);
                Bounded? mean = MeanLife([chain], (horizon, _) => FirstFailure.Split(chain, hasEnded[u], horizon, []));
                sum += mean is { Value: < double.PositiveInfinity } known ? unit.Count * known : null;
            }

            // With rates that vary, a state that can be reached on paper may have no chance.
            bool mayLast = outage.Availability(ends).Up > 0;
            return !mayLast ? sum
                : Plant.Chains.TrueForAll(chain => chain.IsHomogeneous) ? new(double.PositiveInfinity, 0) : null;
        }

        // The states from which the structure will never see any change.
        private static bool[] Ends(Unit unit, Chain chain)
        {
            List<RateMatrix> matrices = FirstFailure.Matrices(chain);
            var changes = new bool[unit.StateCount];
            foreach (RateMatrix moves in matrices)
            {
                for (int from = 0; from < changes.Length; from++)
                {
                    for (int k = moves.RowStarts[from]; k < moves.RowStarts[from + 1]; k++)
                        changes[from] |= unit.Looks[moves.Columns[k]] != unit.Looks[from];
                }
            }
            Reachable.InOrder(changes, matrices.ConvertAll(moves => moves.Transposed));
            return StateSets.Not(changes);
        }
    }
}
