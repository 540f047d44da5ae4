using System.Runtime.InteropServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Lifetimes that are censored and truncated on the left: a density, a survival or the probability of an interval, over the
/// survival at entry.
/// </summary>
internal sealed class LifetimeLikelihood : Likelihood
{
    private readonly Term[] terms;
    private readonly bool hasStages;

    public LifetimeLikelihood(ChainFamily family, LifetimeRecord[] lifetimes)
        : base(family)
    {
        (Lifetimes, hasStages) = (lifetimes, family.Frames.Any(FailureLaw.HasStages));
        List<Term> all = [.. lifetimes.Select(Term.Of), .. lifetimes.Where(life => life.Entry > 0).Select(Term.OfEntry)];
        Span<Term> sorted = CollectionsMarshal.AsSpan(all);
        sorted.Sort();
        int count = 0;
        foreach (Term term in sorted)
        {
            if (count > 0 && sorted[count - 1] with { Line = term.Line, Count = term.Count } == term)
                sorted[count - 1] = sorted[count - 1] with { Count = sorted[count - 1].Count + term.Count };
            else
                sorted[count++] = term;
        }
        terms = [.. sorted[..count]];
    }

    public readonly LifetimeRecord[] Lifetimes;

    public override int TermCount => terms.Length;

    public override string ImpossibleHint => "Look for a failure at time 0, or at a time when every rate of failure is zero; "
        + "for a life that is longer or shorter than a delay allows; or for a mode that the model cannot reach.";

    public override CrudeRates Crude
    {
        get
        {
            // The failures are shared among the ways out of each state.
            OpenChain chain = Family.Frames[0];
            var crude = new CrudeRates(chain.StateCount);
            foreach (LifetimeRecord life in Lifetimes)
            {
                crude.Watch(-1, life.Entry, (life.From + life.Time) / 2, life.Count);
                crude.Stay(life.Time + Family[life.Pattern].InitialAge, life.Failed);
            }
            double failures = Lifetimes.Where(life => life.Failed).Sum(life => life.Count);
            foreach (IGrouping<int, (int From, int To)> ways in chain.Changes.GroupBy(change => change.From))
            {
                foreach ((int from, int to) in ways)
                    crude.Change(from, to, failures / ways.Count());
            }
            return crude;
        }
    }

    /// <summary>The part of a chain that matters up to its first failure.</summary>
    /// <exception cref="ModelException">The chain has no such failure, or delays that make its law a convolution.</exception>
    public static OpenChain UntilFailure(OpenChain whole, SourceLocation model)
    {
        bool[] up = whole.Up ?? throw model.Error("a lifetime ends at the first failure, but the model's states alone do not say "
            + $"when it is down. Mark them 'up', give a constant demand, or name them with {Mention.Down}.");
        bool[] starts = [.. up.Select((_, state) => Array.Exists(whole.Initial, start => start.To == state))];
        bool[] reached = whole.Within(up).Reach(starts);
        if (!reached.Where((isReached, state) => isReached && !up[state]).Any())
            throw model.Error("a lifetime ends at the first failure, but the model never reaches a down state.");

        OpenChain chain = whole.Within([.. reached.Zip(up, (a, b) => a && b)]);
        if (chain.Delays.Length > 0 && (FailureLaw.HasStages(chain) || chain.Delays.Any(delay => delay.RenewsAtRandom)))
        {
            throw chain.Delays[0].Written.Location.Error(
                "lifetimes cannot be fitted where a unit has a delay and can also pass from one up state to another: they do "
                + $"not say when it did, and so how old the delay was. Fit complete histories ({Mention.CompleteHistories}), or "
                + "write the up states' transitions as rates.");
        }
        return chain;
    }

    /// <exception cref="ModelException">A failure in an interval has a mode, whose density the chain makes jump.</exception>
    public void CheckModes()
    {
        static bool Jumps(OpenChain chain) => chain.Delays.Length > 0
            && (chain.Events.Length > 0 || chain.Delays.Any(delay => delay.Kind is LawKind.Fixed or LawKind.Uniform));
        int row = Array.FindIndex(Lifetimes, life => life is { IsInterval: true, Mode: >= 0 } && Jumps(Family[life.Pattern]));
        if (row >= 0)
        {
            throw Family.Sheet.Error(Lifetimes[row].Line, "a failure in an interval cannot have a mode where the model has a "
                + "fixed or uniform delay, or both delays and events. Leave this row's mode empty.");
        }
    }

    public override Likelihood Sample(int oneIn) =>
        new LifetimeLikelihood(Family, [.. Lifetimes.Where((_, row) => IsSampled(row, oneIn))]);

    public override IEnumerable<FitCurve> Curves(Binding binding)
    {
        LifetimeRecord[] sample = [.. Lifetimes.Where((_, row) => IsSampled(row, 1 + (Lifetimes.Length / KaplanMeier.MostRows)))];
        var curve = new KaplanMeier(sample.Max(life => life.Time));
        foreach (LifetimeRecord lifetime in sample.OrderBy(life => life.Pattern))
        {
            FailureLaw life = FailureLaw.Of(binding[lifetime.Pattern], hasStages);
            curve.Add(lifetime.Entry, lifetime.Time, lifetime.Failed, lifetime.Count, time => life.LogSurvival(time).Value);
        }
        if (!Array.Exists(sample, life => life.IsInterval))
            return [curve.ToCurve(FitCurveKind.Survival, null)];

        // Greenwood's band does not hold for intervals, so there is none.
        FitCurve fitted = curve.ToCurve(FitCurveKind.Survival, null);
        (double[] times, double[] survival) = Turnbull.Estimate(sample);
        CurvePoint PointAt(double time, double expected)
        {
            int next = Array.BinarySearch(times, time) is var found && found >= 0 ? found : Math.Min(~found, times.Length - 1);
            next = Math.Max(next, 1);
            double share = Math.Min(1, (time - times[next - 1]) / (times[next] - times[next - 1]));
            double seen = double.Lerp(survival[next - 1], survival[next], share);
            return new(time, seen, expected, seen, seen);
        }
        return [new(FitCurveKind.IntervalSurvival, null, [.. fitted.Times.Zip(fitted.Expected, PointAt)])];
    }

    protected override void Add(int first, int end, Binding binding, LogSum tally)
    {
        FailureLaw? life = null;
        for (int i = first; i < end; i++)
        {
            Term term = terms[i];
            if (life is null || term.Pattern != terms[i - 1].Pattern)
                life = FailureLaw.Of(binding[term.Pattern], hasStages);
            bool[]? mode = term.Mode == LifetimeRecord.AnyMode ? null : Family.Sheet.Header.States[term.Mode].Members;

            // An interval reaches back before the times that the shared law has been asked at.
            WideDual log = term.From < term.Time
                ? FailureLaw.Of(binding[term.Pattern], hasStages).LogFailureBetween(term.From, term.Time, mode)
                : term.Failed ? life.LogFailure(term.Time, mode) : life.LogSurvival(term.Time);
            tally.Add(log, term.Count, term.Line);
        }
    }

    /// <summary>A factor of the likelihood, with its power.</summary>
    private readonly record struct Term(int Pattern, double Time, double From, bool Failed, int Mode, int Line, int Count)
        : IComparable<Term>
    {
        public static Term Of(LifetimeRecord life) =>
            new(life.Pattern, life.Time, life.From, life.Failed, life.Mode, life.Line, life.Count);

        public static Term OfEntry(LifetimeRecord life) =>
            new(life.Pattern, life.Entry, life.Entry, Failed: false, LifetimeRecord.AnyMode, life.Line, -life.Count);

        public int CompareTo(Term other) => Pattern != other.Pattern ? Pattern.CompareTo(other.Pattern)
            : Time != other.Time ? Time.CompareTo(other.Time)
            : From != other.From ? From.CompareTo(other.From)
            : Failed != other.Failed ? Failed.CompareTo(other.Failed)
            : Mode != other.Mode ? Mode.CompareTo(other.Mode)
            : Line.CompareTo(other.Line);
    }
}
