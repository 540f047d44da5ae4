using System.Runtime.InteropServices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Lifetimes that are censored on the right and truncated on the left: density or survival, over survival at entry.
/// </summary>
internal sealed class LifetimeLikelihood : Likelihood
{
    private readonly Term[] terms;
    private readonly bool hasStages;

    public LifetimeLikelihood(ChainFamily family, LifetimeRecord[] lifetimes)
        : base(family)
    {
        (Lifetimes, hasStages) = (lifetimes, family.Frames.Any(FailureLaw.HasStages));
        List<Term> all = [.. lifetimes.Select(life => new Term(life.Pattern, life.Time, life.Failed, life.Line, 1))];
        all.AddRange(
            lifetimes.Where(life => life.Entry > 0).Select(life => new Term(life.Pattern, life.Entry, false, life.Line, -1)));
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

    public LifetimeRecord[] Lifetimes { get; }

    public override int TermCount => terms.Length;

    public override string ImpossibleHint => "Look for a failure at time 0, or at a time when every rate of failure is zero; "
        + "or for a life that is longer or shorter than a delay allows.";

    public override CrudeRates Crude
    {
        get
        {
            // The failures are shared among the ways out of each state.
            OpenChain chain = Family.Frames[0];
            var crude = new CrudeRates(chain.StateCount);
            foreach (LifetimeRecord life in Lifetimes)
            {
                crude.Watch(-1, life.Entry, life.Time);
                crude.Stay(life.Time + Family[life.Pattern].InitialAge, life.Failed);
            }
            double failures = Lifetimes.Count(life => life.Failed);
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

    public override Likelihood Sample(int oneIn) =>
        new LifetimeLikelihood(Family, [.. Lifetimes.Where((_, row) => IsSampled(row, oneIn))]);

    public override IEnumerable<FitCurve> Curves(Binding binding)
    {
        LifetimeRecord[] sample = [.. Lifetimes.Where((_, row) => IsSampled(row, 1 + (Lifetimes.Length / KaplanMeier.MostRows)))];
        var curve = new KaplanMeier(sample.Max(life => life.Time));
        foreach (LifetimeRecord lifetime in sample.OrderBy(life => life.Pattern))
        {
            FailureLaw life = FailureLaw.Of(binding[lifetime.Pattern], hasStages);
            curve.Add(lifetime.Entry, lifetime.Time, lifetime.Failed, time => life.LogSurvival(time).Value);
        }
        return [curve.ToCurve(FitCurveKind.Survival, null)];
    }

    protected override void Add(int first, int end, Binding binding, LogSum tally)
    {
        FailureLaw? life = null;
        for (int i = first; i < end; i++)
        {
            (int pattern, double time, bool failed, int line, int count) = terms[i];
            if (life is null || pattern != terms[i - 1].Pattern)
                life = FailureLaw.Of(binding[pattern], hasStages);
            tally.Add(failed ? life.LogFailure(time) : life.LogSurvival(time), count, line);
        }
    }

    /// <summary>A density or a survival, with the power that it has in the likelihood.</summary>
    private readonly record struct Term(int Pattern, double Time, bool Failed, int Line, int Count) : IComparable<Term>
    {
        public int CompareTo(Term other) => Pattern != other.Pattern ? Pattern.CompareTo(other.Pattern)
            : Time != other.Time ? Time.CompareTo(other.Time)
            : Failed != other.Failed ? Failed.CompareTo(other.Failed)
            : Line.CompareTo(other.Line);
    }
}
