using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;
using static MssPinn.Reliability.Formats.OpenPsa.Algebra;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>Makes a basic event a component: a chain whose probability of being down is the event's, at every time.</summary>
internal sealed class EventChain(string name, Tag place, ParameterTable parameters, LoadOptions options)
{
    private const int Up = 0, Down = 1;

    // How far arithmetic may round past 0 or 1.
    private const double Rounding = 1e-14;

    private readonly List<string> states = ["up", "down"];
    private readonly List<double> performance = [1, 0];
    private readonly List<WrittenTransition> transitions = [];
    private readonly List<(double Every, double First, WrittenMove[] Moves)> tests = [];

    private string What => $"the basic event {Names.Quote(name)}";

    public Component Build(Term term, string? description)
    {
        Branch[] start = StartAndMoves(term);
        var initial = new double[states.Count];
        var terms = new TermCollector();
        foreach (Branch branch in start)
            initial[branch.State] = branch.Probability;
        foreach (WrittenTransition transition in transitions)
        {
            foreach (Branch to in transition.Branches)
                terms.Add(transition.From, to.State, transition.Rate, to.Probability);
        }
        return new()
        {
            Name = name,
            Description = description,
            StateNames = states,
            StateDescriptions = new string?[states.Count],
            StateCosts = new double[states.Count],
            Performance = [.. performance],
            Initial = initial,
            WrittenInitial = start,
            Terms = terms.Build(states.Count, options, place.Location),
            WrittenTransitions = transitions,
            Events = [.. tests.Select(test => ToEvent(test.Every, test.First, test.Moves))],
            WrittenEvents = [.. tests.Select(test => new WrittenEvent(test.Moves))],
        };
    }

    private Branch[] StartAndMoves(Term term)
    {
        if (!term.DependsOnTime)
            return Either(Down, term.Formula!, Up);
        if (term.Law is null || (parameters.ValueOf(term.Share) > 1 && term.Formula is not null))
            return AddHazard(term.Formula!);

        Expression downAtStart = AddLaw(term.Law, term.Arguments);
        if (term.Share == One)
            return downAtStart == Zero ? [To(Up, One)] : Either(Down, downAtStart, Up);

        // A share of a law follows it with that probability, and otherwise never fails.
        Branch immune = Either(Up, term.Share, AddState("immune", 1))[0];
        Expression share = Expression.Apply(Operator.Min, term.Share, One);
        return [To(Up, Times(share, Minus(One, downAtStart))), To(Down, Times(share, downAtStart)), immune];
    }

    /// <returns>The probability of being down at time zero.</returns>
    private Expression AddLaw(Tag law, Expression[] x)
    {
        if (law.Kind == "exponential")
            AddRate(Up, Down, x[0]);
        if (law.Kind == "Weibull")
            AddWeibull(scale: x[0], shape: x[1], shift: Fixed(x[2]));
        if (law.Kind == "periodic-test")
            AddTests(x);
        if (law.Kind != "GLM")
            return Zero;
        AddRate(Up, Down, x[1]);
        AddRate(Down, Up, x[2]);
        return x[0];
    }

    private void AddWeibull(Expression scale, Expression shape, double shift)
    {
        Expression age = Over(Minus(new Time(), new Number(shift)), scale);
        RatePiece[] pieces = shift == 0
            ? [new(double.PositiveInfinity, Expression.Apply(Operator.Weibull, shape, scale))]
            : [new(shift, Zero), new(double.PositiveInfinity, Times(Over(shape, scale), Power(age, Minus(shape, One))))];
        AddRate(Up, [To(Down, One)], pieces);
    }

    private void AddTests(Expression[] x)
    {
        AddRate(Up, Down, x[0]);
        if (x.Length == 3)
        {
            tests.Add((Fixed(x[1]), Fixed(x[2]), [Move(Down, Up, One)]));
            return;
        }
        int repair = AddState("repair", 0);
        if (x.Length == 4)
        {
            AddRate(repair, Up, x[1]);
            tests.Add((Fixed(x[2]), Fixed(x[3]), [Move(Down, repair, One)]));
            return;
        }

        (Expression harm, Expression coverage, Expression badRestart) = (x[5], x[8], x[9]);
        (double every, double first) = (Fixed(x[3]), Fixed(x[4]));
        int test = AddState("test", Fixed(x[7]) != 0 ? 1 : 0), failedTest = AddState("failed test", 0);
        AddRate(test, failedTest, x[1]);
        AddRate(repair, Either(Down, badRestart, Up), [new(double.PositiveInfinity, x[2])]);

        // The end of a test comes first, since it may be the instant at which the next starts.
        tests.Add((every, first + Fixed(x[6]),
            [Move(test, Up, One), Move(failedTest, repair, coverage), Move(failedTest, Down, Minus(One, coverage))]));
        tests.Add((every, first, [Move(Up, test, Minus(One, harm)), Move(Up, failedTest, harm), Move(Down, failedTest, One)]));
    }

    // Any other probability that grows with time is that of a life with the hazard p′ / (1 − p).
    private Branch[] AddHazard(Expression probability)
    {
        Expression slope = Derivative(probability)
            ?? throw place.Error($"the probability of {What} takes abs, min or max of the time, which is not supported.");
        Expression hazard = Over(slope, Minus(One, probability));
        AddRate(Up, [To(Down, One)], [new(double.PositiveInfinity, hazard)], "hazard p′/(1 − p)");
        return Either(Down, AtStart(probability), Up);
    }

    private int AddState(string state, double level)
    {
        states.Add(state);
        performance.Add(level);
        return states.Count - 1;
    }

    private void AddRate(int from, int to, Expression rate) => AddRate(from, [To(to, One)], [new(double.PositiveInfinity, rate)]);

    private void AddRate(int from, Branch[] to, RatePiece[] pieces, string kind = "rate")
    {
        var rate = new Rate(pieces, $"the {kind} of {What}", place.Location);
        parameters.Note(pieces[^1].Formula, ParameterRole.Rate, name, rate.Description);
        transitions.Add(new(from, to, rate, place.Location));
    }

    private double Fixed(Expression formula)
    {
        parameters.Note(formula, ParameterRole.Frame, name, $"the law of {What}");
        return parameters.ValueOf(formula);
    }

    private Branch[] Either(int state, Expression probability, int otherwise)
    {
        Branch chosen = To(state, probability);
        return [new(otherwise, 1 - chosen.Probability, Minus(One, probability)), chosen];
    }

    private Branch To(int state, Expression probability)
    {
        if (probability is not Number)
            parameters.Note(probability, ParameterRole.Value, name, $"the probability of {What}");
        double value = parameters.ValueOf(probability);
        return parameters.AdmitsProbability(value, Rounding)
            ? new(state, Math.Clamp(value, 0, 1), probability)
            : throw place.Error(Invariant($"the probability of {What} must be between 0 and 1, not {value:G12}."));
    }

    private WrittenMove Move(int from, int to, Expression probability) =>
        new(from, to, To(to, probability).Probability, probability);

    private ChainEvent ToEvent(double every, double first, WrittenMove[] moves)
    {
        var matrix = new RateMatrixBuilder();
        foreach (WrittenMove move in moves)
            matrix.Add(move.From, move.To, move.Probability);

        // A test that takes no time finds nothing at time zero.
        bool isIdleAtStart = first == 0 && moves.Length == 1;
        return new(every, [], matrix.Build(states.Count), place.Location) { First = isIdleAtStart ? null : first };
    }
}
