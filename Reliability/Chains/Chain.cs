using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains;

/// <summary>A Markov chain in numbers alone: p′ = p · Σ rate(t) · weights, from an initial distribution, with events.</summary>
internal sealed record Chain(double[] Initial, IReadOnlyList<RateTerm> Terms, IReadOnlyList<ChainEvent> Events)
{
    public int StateCount => Initial.Length;

    /// <summary>Transitions whose time counts from entering their state. With any, the chain is semi-Markov.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];

    /// <summary>How long the chain has been in its initial state at time zero.</summary>
    public double InitialAge { get; init; }

    public bool IsSemiMarkov => Delays.Count > 0;

    /// <summary>Whether Q never changes and no event happens.</summary>
    public bool IsHomogeneous => Events.Count == 0 && Terms.All(term => term.Rate.IsConstant);

    /// <summary>The generator of a Markov chain whose rates are constant. Every long-run measure takes it from here.</summary>
    public RateMatrix ConstantRates()
    {
        if (IsSemiMarkov)
            throw new InvalidOperationException("A semi-Markov chain has no generator; take that of its embedded chain.");
        var terms = new List<(double, RateMatrix)>();
        foreach (RateTerm term in Terms)
            terms.Add((term.Rate.At(0), term.Weights));
        return RateMatrix.Sum(StateCount, terms);
    }

    /// <summary>The Markov part of the chain on some of its states, and after them absorbing states for all the others.</summary>
    /// <param name="places">
    /// Each state's new number. Those that are kept stay in order. A negative one is the first absorbing.
    /// </param>
    /// <param name="kept">How many states keep their transitions.</param>
    /// <param name="size">How many there are with the absorbing ones.</param>
    public Chain Restricted(int[] places, int kept, int size)
    {
        var initial = new double[size];
        for (int state = 0; state < places.Length; state++)
            initial[places[state] < 0 ? kept : places[state]] += Initial[state];
        List<RateTerm> terms = [];
        foreach (RateTerm term in Terms)
            terms.Add(term with { Weights = term.Weights.Restricted(places, kept, size) });
        List<ChainEvent> events = [];
        foreach (ChainEvent e in Events)
        {
            var renewals = e.Renewals?.Where((_, state) => (uint)places[state] < kept).Concat(new double[size - kept]);
            events.Add(e with { Moves = e.Moves.Restricted(places, kept, size), Renewals = renewals?.ToArray() });
        }
        return new(initial, terms, events);
    }

    /// <summary>The mission, cut at every event, jump and kink.</summary>
    /// <exception cref="ModelException">A rate is negative or not finite at some time.</exception>
    public IReadOnlyList<Phase> Phases(double horizon) => PhasePlan.Build(this, horizon, SmoothPhases.Resolve);

    /// <summary>
    /// The phases that get a trained network each. Narrow features are not resolved, so a bound must go by <see cref="Phases"/>.
    /// </summary>
    /// <exception cref="ModelException">A rate is negative or not finite at some time.</exception>
    public IReadOnlyList<Phase> TrainingPhases(double horizon) => PhasePlan.Build(this, horizon, SmoothPhases.Outline);
}
