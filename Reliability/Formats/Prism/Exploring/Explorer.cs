using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>Builds the chain of the states that can be reached from the initial one, breadth first.</summary>
internal sealed class Explorer
{
    private static readonly Number One = new(1);

    private readonly BoundModel model;
    private readonly LoadOptions options;
    private readonly SourceLocation file;
    private readonly CancellationToken cancellation;
    private readonly StateTable table;
    private readonly TermCollector terms = new();
    private readonly RewardCollector rewards;
    private readonly int[] state;
    private readonly HashSet<int> deadlocks = [];

    // For each party to the action in hand: its enabled commands, and the successor as the parties before it have left it.
    private readonly List<Command>[] enabled;
    private readonly ulong[][] successors;
    private int current;
    private long transitionCount;

    public Explorer(BoundModel model, LoadOptions options, SourceLocation file, CancellationToken cancellation)
    {
        (this.model, this.options, this.file, this.cancellation) = (model, options, file, cancellation);
        table = new(model.Variables);
        rewards = new(model);
        state = model.NewState();
        int parties = model.Actions.Length == 0 ? 0 : model.Actions.Max(action => action.Parties.Length);
        enabled = Array.ConvertAll(new int[parties], _ => new List<Command>());
        successors = Array.ConvertAll(new int[parties + 1], _ => new ulong[table.Words]);
    }

    /// <param name="name">The chain's name.</param>
    /// <param name="initial">The values of the variables at time zero.</param>
    /// <param name="up">Where the system is up, if that is known.</param>
    public Component Explore(string name, int[] initial, BoundNode? up)
    {
        foreach (Variable variable in model.Variables)
            table.Set(successors[0], variable.Slot, initial[variable.Slot]);
        table.Intern(successors[0]);
        var performance = new ChunkedList<double>();
        try
        {
            for (current = 0; current < table.Count; current++)
            {
                Expand();
                if (up is not null)
                    performance.Add(up.Value(state));
            }
        }
        catch (ModelException e) when (e.Line is int line)
        {
            throw (file with { Line = line }).Error($"{e.Cause[..^1]}, in the state {StateTable.Name(model.Variables, state)}.");
        }
        CheckSize();
        return new Component
        {
            Name = name,
            StateNames = table.ToNames(),
            Performance = up is null ? null : performance.ToArray(),
            Initial = StateSelection.PointMass(0, table.Count),
            Terms = terms.Build(table.Count, options, file),
            Rewards = rewards.Build(table.Count),
        };
    }

    /// <summary>The states that have been explored, for conditions that come later.</summary>
    public IStateScope ToScope(Binder binder) => new ExploredStates(binder, model, table, deadlocks);

    private void Expand()
    {
        cancellation.ThrowIfCancellationRequested();
        table.Read(current, successors[0], state);
        long before = transitionCount;
        foreach (ActionGroup action in model.Actions)
        {
            if (IsEnabled(action.Parties))
                Combine(action, party: 0, weight: 1, factor: null, default);
        }
        rewards.AddState(current, state);
        state[model.InitSlot] = current == 0 ? 1 : 0;
        state[model.DeadlockSlot] = transitionCount == before ? 1 : 0;
        if (transitionCount == before)
            deadlocks.Add(current);
    }

    private bool IsEnabled(Command[][] parties)
    {
        for (int party = 0; party < parties.Length; party++)
        {
            List<Command> commands = enabled[party];
            commands.Clear();
            foreach (Command command in parties[party])
            {
                if (command.Guard.Holds(state))
                    commands.Add(command);
            }
            if (commands.Count == 0)
                return false;
        }
        return true;
    }

    // The rate so far is a weight times a factor, which is null unless a constant with a range has entered it.
    private void Combine(ActionGroup action, int party, double weight, Expression? factor, SourceLocation location)
    {
        if (party == action.Parties.Length)
        {
            AddTransition(action, weight, factor, location);
            return;
        }
        foreach (Command command in enabled[party])
        {
            foreach (Update update in command.Updates)
            {
                double value = update.Rate.Value(state);
                if (!(value >= 0 && double.IsFinite(weight * value)))
                    throw InvalidRate(weight * value, update.Location);

                // As in PRISM, an update at rate zero is not applied, so it reaches nothing and cannot be out of range.
                Expression? formula = update.Rate.Uncertain is null ? null : update.Rate.Formula(state);
                if (value == 0 && formula is null or Number)
                    continue;
                if (Apply(update, party) is Assignment fault)
                {
                    if (IsStopped(action, party + 1))
                        continue;
                    throw OutOfRange(fault, fault.Value.Value(state));
                }
                if (formula is null or Number)
                    Combine(action, party + 1, weight * value, factor, factor is null ? update.Location : location);
                else
                    Combine(action, party + 1, weight, factor is null ? formula : Product(factor, formula), update.Location);
            }
        }
    }

    private Expression Product(Expression a, Expression b) =>
        Expression.Apply(Operator.Multiply, a, b) is { Depth: <= Limits.FormulaDepth } product
            ? product
            : throw Limits.TooDeep(file);

    private static ModelException InvalidRate(double value, SourceLocation location) =>
        location.Error(Invariant($"a rate must be finite and not negative, but this one is {value}."));

    // Whether a later party offers nothing but rates of zero.
    private bool IsStopped(ActionGroup action, int from) => enabled[from..action.Parties.Length].Any(commands =>
        commands.SelectMany(command => command.Updates).All(update => update.Rate.Formula(state) is Number { Value: 0 }));

    /// <returns>The assignment that is out of range, if one is.</returns>
    private Assignment? Apply(Update update, int party)
    {
        ulong[] successor = successors[party + 1];
        successors[party].AsSpan().CopyTo(successor);
        foreach (Assignment assignment in update.Assignments)
        {
            Variable variable = assignment.Variable;
            double value = assignment.Value.Value(state);
            if (value < variable.Low || value > variable.High || (int)value != value)
                return assignment;
            table.Set(successor, variable.Slot, (int)value);
        }
        return null;
    }

    private static ModelException OutOfRange(Assignment assignment, double value)
    {
        Variable variable = assignment.Variable;
        string fault = double.IsInteger(value)
            ? Invariant($"outside its range [{variable.Low}..{variable.High}]")
            : "not a whole number";
        return assignment.Location.Error(
            Invariant($"this update sets {Names.Quote(variable.Name)} to {value}, which is {fault}."));
    }

    private void AddTransition(ActionGroup action, double weight, Expression? factor, SourceLocation location)
    {
        int target = table.Intern(successors[action.Parties.Length]);
        if (table.Count > options.MaxStates)
            throw Limits.TooManyStates(file, options.MaxStates);
        if (factor is not null)
        {
            AddUncertain(action, target, weight, factor, location);
            return;
        }
        terms.Add(current, target, weight);
        Count(action, weight, One);
    }

    // Each part of a sum such as n*lambda + m*mu gets its own term, or else every pair of n and m would need one.
    private void AddUncertain(ActionGroup action, int target, double weight, Expression factor, SourceLocation location)
    {
        (double multiple, Expression shape) = Multiples.Factor(factor);
        if (shape is Operation { Operator: Operator.Add, Right: { } right } sum && IsNeverNegative(sum))
        {
            AddUncertain(action, target, weight * multiple, sum.Left, location);
            AddUncertain(action, target, weight * multiple, right, location);
            return;
        }
        terms.Add(current, target, new Rate([new(double.PositiveInfinity, shape)], "this rate", location), weight * multiple);
        Count(action, weight * multiple, shape);
    }

    private bool IsNeverNegative(Expression formula) => formula switch
    {
        Number number => number.Value >= 0,
        Symbol symbol => options.Ranges[symbol.Name] is not Distribution.Bounded { Min: < 0 },
        Operation { Operator: Operator.Add or Operator.Multiply or Operator.Divide, Right: { } right } operation =>
            IsNeverNegative(operation.Left) && IsNeverNegative(right),
        _ => false,
    };

    // Self-loops count too: they earn rewards, and a few dozen modules can make billions of them in one state.
    private void Count(ActionGroup action, double weight, Expression factor)
    {
        if (action.Rewards.Count > 0)
            rewards.AddTransitions(action.Rewards, current, state, weight, factor);
        if (++transitionCount % 1024 == 0)
            CheckSize();
    }

    private void CheckSize()
    {
        cancellation.ThrowIfCancellationRequested();
        Limits.CheckPerState(terms.FormulaCount, "distinct rate formulas", table.Count, options.MaxStates, file);
        long bytes = transitionCount * Limits.TransitionBytes
            + (long)sizeof(double) * table.Count * (table.Words + rewards.VectorCount);
        if (bytes > Limits.ChainBytes(options.MaxStates))
        {
            throw Limits.Exceeded(file, Invariant(
                $"the model outgrows its memory at {table.Count:N0} states and {transitionCount:N0} transitions"));
        }
    }
}
