using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting.Motion;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// The law of the first failure of a chain that never leaves a down state. It is asked at times that do not decrease.
/// </summary>
internal abstract class FailureLaw(BoundChain chain)
{
    protected BoundChain Chain => chain;

    protected bool[] Up => chain.Open.Up!;

    protected readonly bool[] Down = Array.ConvertAll(chain.Open.Up!, up => !up);

    /// <summary>Whether a unit can pass through several up states, which hazards alone cannot follow.</summary>
    public static bool HasStages(OpenChain chain) => chain.Changes.Any(change => chain.Up![change.To]);

    public static FailureLaw Of(BoundChain chain, bool hasStages) => hasStages ? new StagedLife(chain) : new DirectLife(chain);

    public abstract WideDual LogSurvival(double time);

    /// <summary>
    /// The logarithm of the density at a time, or of the probability where a failure at that very time has one.
    /// </summary>
    /// <param name="time">The time.</param>
    /// <param name="mode">The down states in one of which it ends. Null for any.</param>
    public WideDual LogFailure(double time, bool[]? mode)
    {
        mode ??= Down;
        WideDual stillborn = time == 0 ? Stillborn(mode) : 0;
        return stillborn.IsZero ? LogEntry(time, mode, chain.Open.MovesAt(time, Up, mode)) : WideDual.Log(stillborn);
    }

    /// <summary>The logarithm of the probability of a failure between two times. One from 0 may have been down at once.</summary>
    /// <param name="from">The first time.</param>
    /// <param name="to">The second.</param>
    /// <param name="mode">As for <see cref="LogFailure"/>.</param>
    public WideDual LogFailureBetween(double from, double to, bool[]? mode)
    {
        WideDual stillborn = from == 0 ? Stillborn(mode ?? Down) : 0, log = LogWithin(from, to, mode);
        return stillborn.IsZero ? log : WideDual.Log(stillborn + (double.IsNegativeInfinity(log.Value) ? 0 : WideDual.Exp(log)));
    }

    protected abstract WideDual LogEntry(double time, bool[] mode, bool byEvent);

    protected abstract WideDual LogWithin(double from, double to, bool[]? mode);

    private WideDual Stillborn(bool[] mode)
    {
        WideDual sum = 0;
        foreach (Share start in chain.Open.Initial)
            sum += mode[start.To] ? chain.Probability(start) : 0;
        return sum;
    }

    /// <summary>A unit fails from the state in which it starts, by rates, delays or events.</summary>
    private sealed class DirectLife : FailureLaw
    {
        private readonly Stay stay;

        public DirectLife(BoundChain chain)
            : base(chain)
        {
            var spells = new List<Spell>(chain.Open.Initial.Length);
            foreach (Share start in chain.Open.Initial)
            {
                if (Up[start.To])
                    spells.Add(new(start.To, -chain.Open.InitialAge, WideDual.Log(chain.Probability(start))));
            }
            stay = new(spells, 0, afterEvents: false);
        }

        public override WideDual LogSurvival(double time)
        {
            stay.Until(Chain, time);
            return stay.LogWeight;
        }

        protected override WideDual LogEntry(double time, bool[] mode, bool byEvent)
        {
            stay.Until(Chain, time);
            return stay.Entering(Chain, mode, byEvent).LogWeight;
        }

        protected override WideDual LogWithin(double from, double to, bool[]? mode)
        {
            if (mode is not null && Chain.Delays.Length == 0)
                return new StagedLife(Chain).LogWithinMode(from, to, mode);
            WideDual before = LogSurvival(from);
            if (!before.IsFinite)
                return before;
            if (mode is not null)
                return before + WideDual.Log(ShareOf(mode, from, to, before));
            WideDual after = LogSurvival(to);
            return double.IsNegativeInfinity(after.Value) ? before : before + LogComplement(after - before);
        }

        /// <summary>log(1 − exp(x)), which keeps its digits for a short interval.</summary>
        private static WideDual LogComplement(WideDual x)
        {
            // 1 − exp(x) = 2·tanh(−x/2) / (1 + tanh(−x/2))
            double half = Math.Tanh(-x.Value / 2), complement = 2 * half / (1 + half);
            return x.Through(new Dual<double>(Math.Log(complement), -Math.Exp(x.Value) / complement));
        }

        /// <summary>The probability of a failure in a mode, given that the unit worked at the first time.</summary>
        private WideDual ShareOf(bool[] mode, double from, double to, WideDual logSurvival)
        {
            IEnumerable<double> onsets = Chain.Delays.Select(delay => delay.Length - Chain.Open.InitialAge);
            double[] cuts = [from, .. Chain.Open.Cuts.Concat(onsets).Where(cut => cut > from && cut < to).Distinct().Order(), to];
            WideDual sum = 0;
            for (int i = 1; i < cuts.Length; i++)
                sum += ModeIntegral.Over(NewDensity, cuts[i - 1], cuts[i]);
            return sum;

            Func<double, WideDual> NewDensity()
            {
                var life = new DirectLife(Chain);
                return time => life.LogEntry(time, mode, byEvent: false) is var log && double.IsNegativeInfinity(log.Value)
                    ? 0
                    : WideDual.Exp(log - logSurvival);
            }
        }
    }

    /// <summary>A phase-type law: the chain is Markov.</summary>
    private sealed class StagedLife : FailureLaw
    {
        // The distribution just before the latest event. Starting from the latest time instead would cut a flow into slivers.
        private readonly WideDual[] anchor, p;
        private double anchorTime;

        public StagedLife(BoundChain chain)
            : base(chain)
        {
            (anchor, p) = (new WideDual[chain.Open.Size], new WideDual[chain.Open.Size]);
            foreach (Share start in chain.Open.Initial)
                anchor[start.To] = chain.Probability(start);
        }

        public override WideDual LogSurvival(double time)
        {
            Reach(time);
            return LogShare(Up);
        }

        protected override WideDual LogEntry(double time, bool[] mode, bool byEvent)
        {
            Reach(time);
            if (byEvent)
                Chain.Move(p, time);
            else
                Chain.Enter(p, time);
            return LogShare(mode);
        }

        public WideDual LogWithinMode(double from, double to, bool[] mode)
        {
            Reach(from);
            Chain.Advance(p, from, to, afterEvents: false);
            return LogShare(mode);
        }

        protected override WideDual LogWithin(double from, double to, bool[]? mode) => LogWithinMode(from, to, mode ?? Down);

        /// <summary>Finds the probabilities of the up states just before a time.</summary>
        private void Reach(double time)
        {
            if (Chain.Open.EventsBetween(anchorTime, time, afterEvents: false) is [.., Occurrence latest])
            {
                Chain.Advance(anchor, anchorTime, latest.Time, afterEvents: false);
                anchorTime = latest.Time;
            }
            anchor.CopyTo(p, 0);
            Chain.Advance(p, anchorTime, time, afterEvents: false);
            for (int state = 0; state < p.Length; state++)
                p[state] = Up[state] ? p[state] : 0;
        }

        private WideDual LogShare(bool[] states)
        {
            WideDual sum = 0;
            for (int state = 0; state < p.Length; state++)
                sum += states[state] ? p[state] : 0;
            return WideDual.Log(sum);
        }
    }
}
