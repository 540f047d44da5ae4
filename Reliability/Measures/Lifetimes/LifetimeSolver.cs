using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Values;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>
/// Finds the lifetime of a chain with events or varying rates. It solves the chain up to its <see cref="LateRegime"/>. If the
/// rates are constant from there, a linear system gives the rest: that of the generator, or of the matrix of one cycle of
/// events. Otherwise it solves ever longer missions, until <see cref="TailBound"/> shows that the rest is negligible.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="sources">The chains whose events and rates it has.</param>
/// <param name="build">Gives it with its events up to a time, or null if it has more than some states.</param>
/// <param name="isRaised">Whether its budgets are those of a result that was named.</param>
internal sealed class LifetimeSolver(
    SolveContext context, IReadOnlyList<Chain> sources, Func<double, int, Absorption?> build, bool isRaised)
{
    private const string NoBound = "no limit can be shown to how long the system may last";

    // A result with a larger relative error is not worth giving.
    private const double WorstError = 1e-2;
    private const double NegligibleTail = 1e-10;

    // Each mission aims at this cumulative hazard, which leaves a probability of 1e-13, within these multiples of the last.
    private const double FinalHazard = 30, LeastGrowth = 1.5, MostGrowth = 16;

    private readonly LateRegime regime = LateRegime.Of(sources, context.Horizon);
    private readonly LongRunEffort effort = context.Policy.Effort(isRaised);
    private FurtherWork work = Policy.PastHorizon(isRaised);

    /// <summary>The end of a sentence, once <see cref="Solve"/> has given null.</summary>
    public string WhyNot { get; private set; } = Policy.TooMuchWork;

    public Lifetime? Solve()
    {
        if (sources.All(chain => chain.IsHomogeneous))
            return build(context.Horizon, int.MaxValue) is Absorption whole ? new ConstantLifetime(whole, effort) : null;
        if (sources.Any(chain => chain.IsSemiMarkov))
            return Refuse("the model has delays as well as events or rates that vary with time");
        try
        {
            return (regime.HasMatrix ? ByMatrix() : null)
                ?? (regime is { HasMatrix: true, Periods: [] } ? null : ByLongMission());
        }
        catch (ModelException e)
        {
            return Refuse($"past the horizon, {e.MarkedCause.TrimEnd('.')}");
        }
    }

    private Lifetime? ByMatrix()
    {
        if (Build(regime.End) is not Absorption absorption
            || Follow(absorption, absorption.Chain, regime.Start) is not TimeInStates head)
            return null;
        (bool[] live, int[] traps) = Classify(absorption);
        Chain late = regime.FromStart(absorption.Chain);
        if (Steps(late)?.WithoutRows(StateSets.Not(live)) is not RateMatrix steps)
            return null;

        // The sum over all starts is at least the most steps that any of them has ahead, which is what an error can add.
        Passage passage = new(steps, head.Reached, effort), fromAll = new(steps, RewardRates.In(live), effort);
        if (passage.Times() is not double[] counts || passage.Entries() is not double[] entries || fromAll.Times() is not { } all)
            return null;
        if (fromAll.Ends.Exists(end => live[end[0]]))
            return Refuse(NoBound);
        double total = counts.Sum(), stepError = (head.Error * all.Sum()) + (RewardRates.Accuracy * total);
        TimeInStates whole = head with
        {
            Reached = [.. entries.Select((chance, state) => live[state] ? 0 : chance)],
            Error = head.Error + RewardRates.Accuracy,
        };
        if (!regime.Cycle.Repeats || total == 0)
            return Accept(absorption, whole.Plus(counts, stepError * (regime.Cycle.Repeats ? regime.Cycle.Length : 1)), traps);

        // One cycle, begun in each state as often as all of them are, stands for them all.
        Chain typical = late with { Initial = Array.ConvertAll(counts, count => count / total) };
        if (Follow(absorption, typical, regime.Cycle.Length) is not TimeInStates cycle)
            return null;
        double timeError = (total * cycle.TimeError) + (stepError * regime.Cycle.Length);
        whole = whole with { Legs = [.. head.Legs, cycle.Legs[0] with { Count = total, View = regime.Cycle.Within }] };
        return Accept(absorption, whole.Plus(Array.ConvertAll(cycle.Times, time => total * time), timeError), traps);
    }

    /// <summary>The generator; or with events, a chain in which a unit of time is one cycle begun in that state.</summary>
    private RateMatrix? Steps(Chain late)
    {
        if (!regime.Cycle.Repeats)
            return late.ConstantRates();
        IReadOnlyList<Phase> phases = late.Phases(regime.Cycle.Length);
        return TransitionMatrix.Work(phases) <= Policy.LifetimeCycleWork * effort.Multiple
            ? TransitionMatrix.AsRates(TransitionMatrix.Over(phases, context.Cancellation))
            : null;
    }

    private Lifetime? ByLongMission()
    {
        work = Policy.PastHorizon(isRaised);
        (double Time, double Hazard) last = default;
        for (double horizon = regime.End; Build(horizon) is Absorption absorption;)
        {
            (bool[] live, int[] traps) = Classify(absorption);
            double left = live.Contains(true) ? new TailBound(absorption.Chain, live, regime.Periods).After(horizon) : 0;
            if (double.IsInfinity(left))
                return regime.HasMatrix ? null : Refuse(NoBound);
            if (Follow(absorption, absorption.Chain, horizon) is not TimeInStates stretch)
                return null;
            double going = RewardRates.Over(stretch.Reached, RewardRates.In(live));
            if (going > stretch.Error && going * left > NegligibleTail * stretch.Times.Sum())
            {
                (double Time, double Hazard) now = (horizon, -Math.Log(going));
                (last, horizon) = (now, horizon * Growth(last, now));
                continue;
            }
            double atMost = going + stretch.Error;
            return Accept(absorption, stretch with { TimeError = stretch.TimeError + (atMost * left), Error = atMost }, traps);
        }
        return null;
    }

    // The cumulative hazard is taken to go on as a power of time: the square at first, since to fall short costs less.
    private static double Growth((double Time, double Hazard) last, (double Time, double Hazard) now)
    {
        double power = last.Hazard > 0 ? Math.Log(now.Hazard / last.Hazard, now.Time / last.Time) : 2;
        double growth = power > 0 && now.Hazard > 0 ? Math.Pow(FinalHazard / now.Hazard, 1 / power) : MostGrowth;
        return Math.Clamp(growth, LeastGrowth, MostGrowth);
    }

    private Absorption? Build(double horizon) => work.CanSchedule(sources, horizon) ? build(horizon, work.MostStates) : null;

    private TimeInStates? Follow(Absorption absorption, Chain chain, double horizon) =>
        work.TrySpend([chain], chain.StateCount, horizon) ? TimeInStates.Of(context, chain, absorption.FirstEnd, horizon) : null;

    /// <summary>
    /// Of the states that the chain may be in once its late regime has begun, those that can end and those that cannot.
    /// </summary>
    private (bool[] Live, int[] Traps) Classify(Absorption absorption)
    {
        Chain chain = absorption.Chain;
        bool[] possible = Array.ConvertAll(chain.Initial, weight => weight > 0);
        foreach (Phase phase in chain.Phases(regime.Start))
        {
            foreach (ChainEvent e in phase.Events)
            {
                int[] sourceStates = [.. Enumerable.Range(0, possible.Length).Where(state => possible[state])];
                Array.Clear(possible);
                foreach ((int to, _) in sourceStates.SelectMany(state => EventEpoch.Outcomes(e.Moves, state)))
                    possible[to] = true;
            }
            Reachable.InOrder(possible, [phase.Generator.Pattern]);
        }

        List<RateMatrix> late = FirstFailure.Matrices(regime.FromStart(chain));
        Reachable.InOrder(possible, late);
        bool[] canEnd = [.. possible.Select((_, state) => state >= absorption.FirstEnd)];
        Reachable.InOrder(canEnd, late.ConvertAll(matrix => matrix.Transposed));
        return (
            [.. possible.Select((isPossible, state) => isPossible && canEnd[state] && state < absorption.FirstEnd)],
            [.. Enumerable.Range(0, possible.Length).Where(state => possible[state] && !canEnd[state])]);
    }

    private Lifetime? Accept(Absorption absorption, TimeInStates whole, int[] traps)
    {
        if (traps.Length > 0 && !(traps.Sum(state => whole.Reached[state]) > whole.Error))
            return Refuse("the system may reach states that it never leaves, too rarely to tell whether it does");
        return whole.TimeError <= WorstError * whole.Times.Sum() || absorption.FirstEnd == 0
            ? new VaryingLifetime(absorption, whole, traps)
            : Refuse(Invariant($"the error that can be stated for it is above {WorstError * 100}%"));
    }

    private Lifetime? Refuse(string reason)
    {
        WhyNot = reason;
        return null;
    }
}
