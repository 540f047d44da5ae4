using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>The successors of a PRISM model's state: one for each way to take an update from every party to an action.</summary>
internal sealed partial class PrismSpace : StateSpace
{
    private readonly BoundModel model;
    private readonly int[] initial;
    private readonly BoundNode? up;
    private readonly LoadOptions options;
    private readonly SourceLocation file;
    private readonly Dictionary<Expression, int> terms = [];

    // For each party to the action in hand, its enabled commands.
    private readonly List<Command>[] enabled;

    // Updates read the state as it was before any of them.
    private readonly int[] state;
    private ISuccessors? successors;

    /// <param name="model">The model.</param>
    /// <param name="initial">The values of the variables at time zero.</param>
    /// <param name="up">Where the system is up, if that is known.</param>
    /// <param name="options">They give the ranges of constants.</param>
    /// <param name="file">Where errors point.</param>
    public PrismSpace(BoundModel model, int[] initial, BoundNode? up, LoadOptions options, SourceLocation file)
        : base(Array.ConvertAll(model.Variables, v => new VariableRange(v.Low, v.High)), model.Actions.Sum(PartsOf))
    {
        this.model = model;
        this.initial = initial;
        this.up = up;
        this.options = options;
        this.file = file;
        state = model.NewState();
        int parties = model.Actions.Length == 0 ? 0 : model.Actions.Max(action => action.Parties.Length);
        enabled = Array.ConvertAll(new int[parties], _ => new List<Command>());
    }

    public override double Performance => up is null ? 0 : up.Value(up.LastSlot < model.InitSlot ? Values : WithLabels());

    /// <summary>The variables, with their names.</summary>
    public IReadOnlyList<Variable> Declared => model.Variables;

    /// <summary>The state whose successors are being shown.</summary>
    public int[] Origin => state;

    public override void Start(IChance chance)
    {
        for (int slot = 0; slot < Values.Length; slot++)
            Set(slot, initial[slot]);
    }

    /// <summary>A move's <see cref="Move.Id"/> is the place of its action.</summary>
    public override void Expand(ISuccessors successors)
    {
        this.successors = successors;
        Values.AsSpan().CopyTo(state);
        for (int action = 0; action < model.Actions.Length && this.successors is not null; action++)
        {
            if (IsEnabled(model.Actions[action].Parties, state))
                Combine(action, party: 0, weight: 1, factor: null, default);
        }
    }

    private int[] WithLabels()
    {
        var probe = new PrismSpace(model, Values, null, options, file);
        var any = new AnySuccessor();
        probe.Start(new Outcomes());
        probe.Expand(any);
        return [.. Values, Values.AsSpan().SequenceEqual(initial.AsSpan(0, Values.Length)) ? 1 : 0, any.IsFound ? 0 : 1];
    }

    private bool IsEnabled(Command[][] parties, int[] values)
    {
        for (int party = 0; party < parties.Length; party++)
        {
            List<Command> commands = enabled[party];
            commands.Clear();
            foreach (Command command in parties[party])
            {
                if (command.Guard.Holds(values))
                    commands.Add(command);
            }
            if (commands.Count == 0)
                return false;
        }
        return true;
    }

    // The rate so far is a weight times a factor, which is null unless a constant with a range has entered it.
    private void Combine(int action, int party, double weight, Expression? factor, SourceLocation location)
    {
        int parties = model.Actions[action].Parties.Length, kept = ChangeCount;
        if (party == parties)
        {
            if (factor is null)
                Show(new Move(action, weight));
            else
                ShowUncertain(action, weight, factor, location);
            return;
        }
        foreach (Command command in enabled[party])
        {
            foreach (Update update in command.Updates)
            {
                double value = RateOf(update, state, weight);

                // As in PRISM, an update at rate zero is not applied, so it reaches nothing and cannot be out of range.
                Expression? formula = update.Rate.Uncertain is null ? null : update.Rate.Formula(state);
                if (value == 0 && formula is null or Number)
                    continue;
                if (Apply(update) is Assignment fault)
                {
                    if (!IsStopped(party + 1, parties))
                        throw OutOfRange(fault, fault.Value.Value(state));
                }
                else if (formula is null or Number)
                {
                    Combine(action, party + 1, weight * value, factor, factor is null ? update.Location : location);
                }
                else
                {
                    Combine(action, party + 1, weight, factor is null ? formula : Product(factor, formula), update.Location);
                }
                Undo(kept);
                if (successors is null)
                    return;
            }
        }
    }

    private Expression Product(Expression a, Expression b) =>
        Expression.Apply(Operator.Multiply, a, b) is { Depth: <= Limits.FormulaDepth } product
            ? product
            : throw Limits.TooDeep(file);

    private static double RateOf(Update update, int[] values, double weight)
    {
        double value = update.Rate.Value(values);
        return value >= 0 && double.IsFinite(weight * value) ? value : throw InvalidRate(weight * value, update.Location);
    }

    private static ModelException InvalidRate(double value, SourceLocation location) =>
        location.Error(Invariant($"a rate must be finite and not negative, but this one is {value}."));

    // Whether a later party offers nothing but rates of zero.
    private bool IsStopped(int from, int parties) => enabled[from..parties].Any(commands =>
        commands.SelectMany(command => command.Updates).All(update => update.Rate.Formula(state) is Number { Value: 0 }));

    /// <returns>The assignment that is out of range, if one is.</returns>
    private Assignment? Apply(Update update)
    {
        foreach (Assignment assignment in update.Assignments)
        {
            Variable variable = assignment.Variable;
            double value = assignment.Value.Value(state);
            if (!Admits(variable, value))
                return assignment;
            Set(variable.Slot, (int)value);
        }
        return null;
    }

    private static bool Admits(Variable variable, double value) =>
        value >= variable.Low && value <= variable.High && (int)value == value;

    private static ModelException OutOfRange(Assignment assignment, double value)
    {
        Variable variable = assignment.Variable;
        string fault = double.IsInteger(value)
            ? Invariant($"outside its range [{variable.Low}..{variable.High}]")
            : "not a whole number";
        return assignment.Location.Error(
            Invariant($"this update sets {Names.Quote(variable.Name)} to {value}, which is {fault}."));
    }

    private void Show(Move move)
    {
        if (successors?.Add(move) == false)
            successors = null;
    }

    // Each part of a sum such as n*lambda + m*mu gets its own term, or else every pair of n and m would need one.
    private void ShowUncertain(int action, double weight, Expression factor, SourceLocation location)
    {
        (double multiple, Expression shape) = Multiples.Factor(factor);
        if (shape is Operation { Operator: Operator.Add, Right: { } right } sum && IsNeverNegative(sum))
        {
            ShowUncertain(action, weight * multiple, sum.Left, location);
            ShowUncertain(action, weight * multiple, right, location);
        }
        else if (shape is Number number)
        {
            Show(new Move(action, weight * multiple * number.Value));
        }
        else
        {
            if (terms.TryAdd(shape, Rates.Count))
                Rates.Add(new Rate([new(double.PositiveInfinity, shape)], "this rate", location));
            Show(new Move(action, weight * multiple, terms[shape]));
        }
    }

    private bool IsNeverNegative(Expression formula) => formula switch
    {
        Number number => number.Value >= 0,
        Symbol symbol => options.Ranges[symbol.Name] is not Distribution.Bounded { Min: < 0 },
        Operation { Operator: Operator.Add or Operator.Multiply or Operator.Divide, Right: { } right } operation =>
            IsNeverNegative(operation.Left) && IsNeverNegative(right),
        _ => false,
    };

    private sealed class AnySuccessor : ISuccessors
    {
        public bool IsFound { get; private set; }

        public bool Add(Move move)
        {
            IsFound = true;
            return false;
        }
    }
}
