using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>Explores a PRISM model, and meanwhile collects its rewards and deadlocks and watches its memory.</summary>
internal sealed class PrismExplorer(
    PrismSpace space, StateTable table, BoundModel model, SourceLocation file, CancellationToken cancellation)
    : Explorer(space, table, cancellation)
{
    private const int TransitionsBetweenChecks = 1024;

    // Beside exploring so many states, the test of whether there are far more takes little.
    private const int StatesBeforeTest = 250_000;

    private readonly PrismSpace space = space;
    private readonly StateTable table = table;
    private readonly CancellationToken cancellation = cancellation;
    private readonly RewardCollector rewards = new(model);
    private readonly HashSet<int> deadlocks = [];
    private string? excess;
    private bool hasTestedSize;

    private string TooManyStates => Invariant($"the model has more than {MaxStates:N0} states");

    /// <summary>The chain, or one with no states that can only be simulated, if it is too large.</summary>
    /// <exception cref="ModelException">It exceeds a limit that the user has lowered, or a state has a fault.</exception>
    public Component Explore(string name)
    {
        try
        {
            if (!Run())
                throw Exceeded(TooManyStates);
            CheckSize();
        }
        catch (ModelException) when (excess is not null && MaxStates >= Limits.DefaultStates)
        {
            return Unexplored(name);
        }
        catch (ModelException e) when (e.Line is not null)
        {
            throw space.InState(e, space.Origin);
        }
        table.Close();
        int firstTerm = HasTransitions(0) || space.Rates.Count == 1 ? 0 : 1;
        return new Component
        {
            Name = name,
            StateNames = NamesOf(model, table),
            Performance = KeepsPerformance ? Performance() : null,
            Initial = Initial(),
            Terms = [.. Enumerable.Range(firstTerm, space.Rates.Count - firstTerm).Select(Term)],
            Rewards = rewards.Build(table.Count),
        };
    }

    /// <summary>The states that have been explored, for conditions that come later.</summary>
    public IStateScope ToScope(Binder binder) => new ExploredStates(binder, space, model, table, deadlocks);

    // Self-loops count too: they earn rewards, and a few dozen modules can make billions of them in one state.
    public override bool Add(Move move)
    {
        if (!base.Add(move))
            return false;
        if (model.Actions[move.Id].Rewards is { Count: > 0 } items)
            rewards.AddTransitions(items, Current, space.Origin, move.Weight, space.Rates[move.Term].Pieces[0].Formula);
        if (TransitionCount % TransitionsBetweenChecks == 0)
            CheckSize();
        return true;
    }

    protected override void Visit()
    {
        long before = TransitionCount;
        base.Visit();
        rewards.AddState(Current, space.Origin);
        if (TransitionCount == before)
            deadlocks.Add(Current);
    }

    // Static, so that the names do not keep the explorer's memory alive.
    private static LazyList<string> NamesOf(BoundModel model, StateTable table) => new(table.Count, index =>
    {
        int[] state = model.NewState();
        table.Read(index, state);
        return model.NameOf(state);
    });

    private Component Unexplored(string name) => new()
    {
        Name = name,
        StateNames = [],
        Performance = KeepsPerformance ? [] : null,
        Initial = [],
        Terms = [],
        Rewards = Array.ConvertAll(model.RewardNames, reward => new Reward(reward, [], [])),
        Unexplored = new(space.Another, excess!, file),
    };

    private ModelException Exceeded(string what) => Limits.Exceeded(file, excess = what);

    private void CheckSize()
    {
        cancellation.ThrowIfCancellationRequested();
        Limits.CheckPerState(space.Rates.Count - 1, "distinct rate formulas", table.Count, MaxStates, file);

        // The first transition led to the initial state.
        long transitions = TransitionCount - 1;
        long bytes = transitions * Limits.TransitionBytes + table.Bytes
            + (long)sizeof(double) * table.Count * rewards.VectorCount;
        if (bytes > Limits.ChainBytes(MaxStates))
            throw Exceeded(
                Invariant($"the model outgrows its memory at {table.Count:N0} states and {transitions:N0} transitions"));
        if (table.Count > StatesBeforeTest && !hasTestedSize)
        {
            hasTestedSize = true;
            if (new SizeTest(space.Another(), cancellation).Exceeds(MaxStates))
                throw Exceeded(TooManyStates);
        }
    }
}
