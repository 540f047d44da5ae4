using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>The least and the greatest value of a variable.</summary>
internal readonly struct VariableRange(int low, int high)
{
    public readonly int Low = low;
    public readonly int High = high;

    public void Deconstruct(out int low, out int high) =>
        (low, high) = (Low, High);
}

/// <summary>A variable has been set, and this is what it held before.</summary>
internal readonly struct Change(int variable, int before)
{
    public readonly int Variable = variable;
    public readonly int Before = before;

    public void Deconstruct(out int variable, out int before) =>
        (variable, before) = (Variable, Before);
}

/// <summary>What a move has cost, and the component that it is charged to.</summary>
internal readonly struct Payment(int source, double amount)
{
    public readonly int Source = source;
    public readonly double Amount = amount;

    public void Deconstruct(out int source, out double amount) =>
        (source, amount) = (Source, Amount);
}

/// <summary>
/// How a model's states lead to their successors, and what each is worth: a generalised semi-Markov process. A state is a row
/// of whole numbers. The model's parts have moves, which race, and the winner changes the row in place.
/// </summary>
/// <remarks>
/// An instance is always in one state, so each thread needs its own. It notes what has changed since <see cref="Commit"/>:
/// a simulator looks again at the <see cref="Stale"/> parts alone, and an explorer goes back with <see cref="Undo"/>.
/// </remarks>
internal abstract class StateSpace(VariableRange[] variables, int partCount)
{
    private const long UsualMostSteps = 100_000;

    private readonly int[] values = Array.ConvertAll(variables, range => range.Low);
    private readonly List<Move> listed = [];
    private readonly Outcomes outcomes = new();
    private Change[] changes = new Change[16];
    private Cascade? cascade;

    public VariableRange[] Variables => variables;

    /// <summary>The present state. Only <see cref="Set"/> may write to it.</summary>
    public int[] Values => values;

    public int PartCount => partCount;

    /// <summary>The functions of time that moves' weights multiply. The first is the constant 1.</summary>
    public readonly List<Rate> Rates = [Rate.One];

    /// <summary>The laws of the delays.</summary>
    public readonly List<DelayLaw> Laws = [];

    /// <summary>What the system delivers in the present state.</summary>
    public abstract double Performance { get; }

    public int ChangeCount { get; private set; }

    /// <summary>In order. A variable may come more than once.</summary>
    public ReadOnlySpan<Change> Changes => changes.AsSpan(0, ChangeCount);

    /// <summary>The parts whose moves may have changed. After <see cref="Start"/> that is all, whether listed or not.</summary>
    public readonly IndexSet Stale = new(partCount);

    /// <summary>Those of the stale parts that have begun a new stay, so that their delays count from zero.</summary>
    public readonly IndexSet Restarted = new(partCount);

    /// <summary>Those made since <see cref="Commit"/>. Taking back all changes takes them back too.</summary>
    public readonly List<Payment> Payments = [];

    /// <summary>Whether a <see cref="Step"/> may be random.</summary>
    protected virtual bool BranchesInZeroTime => false;

    /// <summary>The most steps in a row that are not taken for an endless loop.</summary>
    protected internal virtual long MostSteps => UsualMostSteps;

    /// <summary>Goes to a state of time zero, from whichever it is in.</summary>
    public abstract void Start(IChance chance);

    /// <summary>How long a part has been in its stay at time zero.</summary>
    public virtual double InitialAge(int part) => 0;

    /// <summary>Adds the moves that a part has in the present state. A delay that is not listed loses its age.</summary>
    public abstract void ListMoves(int part, List<Move> moves);

    /// <summary>Makes a move, by its <see cref="Move.Id"/>.</summary>
    public abstract void Take(int part, int move, IChance chance);

    /// <summary>Makes the moves of one of the model's sets of scheduled events.</summary>
    public virtual void Apply(int epoch, IChance chance)
    {
    }

    /// <summary>
    /// Makes the moves that take no time, until none is left. It follows <see cref="Start"/>, <see cref="Take"/> and
    /// <see cref="Apply"/>, and only then is the system judged.
    /// </summary>
    /// <exception cref="ModelException">They never end.</exception>
    public virtual void Settle(IChance chance)
    {
        for (long steps = 1; Step(chance); steps++)
            CheckSteps(steps);
    }

    /// <summary>
    /// Settles in each way that it can, with the probability of that, as one of the outcomes of some other step.
    /// </summary>
    public IEnumerable<double> SettleEveryWay(Outcomes step)
    {
        if (BranchesInZeroTime)
            return (cascade ??= new(this)).Settled();
        Settle(step);
        return [1];
    }

    /// <exception cref="ModelException">So many steps in a row are an endless loop.</exception>
    public void CheckSteps(long steps)
    {
        if (steps > UsualMostSteps && steps % UsualMostSteps == 1 && steps > MostSteps)
            throw Endless();
    }

    /// <summary>Shows every successor of the state last committed, and comes back to it.</summary>
    public virtual void Expand(ISuccessors successors)
    {
        for (int part = 0; part < partCount; part++)
        {
            listed.Clear();
            ListMoves(part, listed);
            foreach (Move move in listed)
            {
                if (move.Weight > 0 && !Follow(part, move, successors))
                    return;
            }
        }
    }

    public void Set(int variable, int value)
    {
        int before = values[variable];
        if (value == before)
            return;
        if (ChangeCount == changes.Length)
            Array.Resize(ref changes, 2 * ChangeCount);
        changes[ChangeCount++] = new(variable, before);
        values[variable] = value;
        OnChanged(variable, before);
    }

    /// <summary>Takes back all but the first few changes.</summary>
    public void Undo(int kept = 0)
    {
        if (kept == 0)
            Payments.Clear();
        while (ChangeCount > kept)
        {
            (int variable, int value) = changes[--ChangeCount];
            int before = values[variable];
            values[variable] = value;
            OnChanged(variable, before);
        }
    }

    /// <summary>Stays in the present state, and forgets how it came there.</summary>
    public void Commit()
    {
        ChangeCount = 0;
        Payments.Clear();
        Stale.Clear();
        Restarted.Clear();
    }

    /// <summary>Makes the next move that takes no time.</summary>
    /// <returns>False if there is none.</returns>
    protected internal virtual bool Step(IChance chance) => false;

    protected internal virtual ModelException Endless() => new("the model goes round a loop in which no time passes.");

    /// <summary>Keeps whatever is derived from a variable in step with it, whether it was set or taken back.</summary>
    protected virtual void OnChanged(int variable, int before)
    {
    }

    protected void Restart(int part)
    {
        Stale.Add(part);
        Restarted.Add(part);
    }

    private bool Follow(int part, Move move, ISuccessors successors)
    {
        bool wantsMore = true;
        outcomes.Reset();
        do
        {
            Take(part, move.Id, outcomes);
            if (!BranchesInZeroTime)
            {
                Settle(outcomes);
                wantsMore = Show(1);
            }
            else
            {
                foreach (double chance in SettleEveryWay(outcomes))
                    wantsMore = wantsMore && Show(chance);
            }
            Undo();
        }
        while (wantsMore && outcomes.MoveNext());
        return wantsMore;

        bool Show(double chance) => !(outcomes.Probability * chance > 0)
            || successors.Add(move with { Weight = move.Weight * outcomes.Probability * chance });
    }
}
