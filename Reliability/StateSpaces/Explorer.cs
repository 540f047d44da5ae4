using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>
/// Builds the Markov chain of a state space, breadth first. Saved solutions depend on the order in which it meets the states.
/// </summary>
/// <param name="space">One that has not been used yet.</param>
/// <param name="states">Numbers the states.</param>
/// <param name="cancellation">Stops the work.</param>
internal class Explorer(StateSpace space, IStateNumbers states, CancellationToken cancellation) : ISuccessors
{
    // The failed state comes last, so its number is known only at the end.
    private const int Failed = -1;

    private readonly List<(int State, double Probability)> starts = [];
    private readonly List<RateMatrixBuilder> terms = [], epochs = [];
    private readonly ChunkedList<double> performance = new();
    private readonly Outcomes outcomes = new();
    private bool hasTooManyOutcomes;

    public int MaxStates { get; init; } = int.MaxValue;

    public long MaxTransitions { get; init; } = long.MaxValue;

    /// <summary>How many sets of scheduled events the space has.</summary>
    public int EpochCount { get; init; }

    public bool KeepsPerformance { get; init; }

    /// <summary>If given, all states whose performance it rejects are one absorbing state, which follows the others.</summary>
    public Func<double, bool>? IsUp { get; init; }

    public int StateCount => states.Count + (IsUp is null ? 0 : 1);

    /// <summary>Self-loops and the outcomes of events count too.</summary>
    public long TransitionCount { get; private set; }

    /// <summary>The state whose successors are being found.</summary>
    protected int Current { get; private set; }

    private bool IsTooLarge => states.Count > MaxStates || TransitionCount > MaxTransitions || hasTooManyOutcomes;

    /// <returns>False as soon as there turn out to be too many states or transitions.</returns>
    public bool Run()
    {
        while (epochs.Count < EpochCount)
            epochs.Add(new());
        Scatter(epoch: null);
        for (Current = 0; Current < states.Count && !IsTooLarge; Current++)
        {
            cancellation.ThrowIfCancellationRequested();
            states.Load(Current, space);
            Visit();
        }
        return !IsTooLarge;
    }

    public virtual bool Add(Move move)
    {
        Builder(move.Term).Add(Current, Target(), move.Weight);
        return !IsTooLarge;
    }

    public double[] Initial()
    {
        var initial = new double[StateCount];
        foreach ((int state, double probability) in starts)
            initial[state == Failed ? initial.Length - 1 : state] += probability;
        return initial;
    }

    /// <summary>One for each state but the failed one.</summary>
    public double[] Performance() => performance.ToArray();

    /// <summary>The transitions at multiples of one of the space's rates.</summary>
    public RateTerm Term(int term) => new(space.Rates[term], Builder(term).Build(StateCount));

    public bool HasTransitions(int term) => Builder(term).Count > 0;

    public RateMatrix EventMoves(int epoch) => epochs[epoch].Build(StateCount);

    /// <summary>Does all the work on the current state.</summary>
    protected virtual void Visit()
    {
        space.Expand(this);
        for (int epoch = 0; epoch < EpochCount && !IsTooLarge; epoch++)
            Scatter(epoch);
        if (KeepsPerformance)
            performance.Add(space.Performance);
    }

    /// <summary>
    /// The space is in one of the states that an epoch's events lead to, or with no epoch, in one of time zero.
    /// </summary>
    protected virtual void AddOutcome(int? epoch, double probability)
    {
        if (epoch is null)
            starts.Add((Target(), probability));
        else
            epochs[epoch.Value].Add(Current, Target(), probability);
    }

    private RateMatrixBuilder Builder(int term)
    {
        while (terms.Count <= term)
            terms.Add(new());
        return terms[term];
    }

    private int Target()
    {
        TransitionCount++;
        return IsUp is null || IsUp(space.Performance) ? states.Number(space) : Failed;
    }

    // Goes through the outcomes of an epoch's events, or with none, of the start.
    private void Scatter(int? epoch)
    {
        outcomes.Reset();
        long room = MaxTransitions - TransitionCount;
        bool isFirst = true;
        do
        {
            if (epoch is null)
                space.Start(outcomes);
            else
                space.Apply(epoch.Value, outcomes);
            hasTooManyOutcomes = isFirst && outcomes.Ways > room;
            isFirst = false;
            foreach (double chance in space.SettleEveryWay(outcomes))
            {
                if (outcomes.Probability * chance > 0)
                    AddOutcome(epoch, outcomes.Probability * chance);
            }
            space.Undo();
        }
        while (!IsTooLarge && outcomes.MoveNext());
    }
}
