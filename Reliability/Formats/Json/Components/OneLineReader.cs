using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a component in one line, and writes out the states and transitions that it stands for.</summary>
internal sealed class OneLineReader(Fields line, ReadContext context) : IComponentReader
{
    private const int Up = 0, Down = 1, Standby = 2;

    private static readonly Dictionary<string, int> TwoStates = new() { ["up"] = Up, ["down"] = Down };
    private static readonly Dictionary<string, int> ThreeStates = new(TwoStates) { ["standby"] = Standby };
    private static readonly Number One = new(1);

    private readonly List<WrittenStep> steps = [];

    /// <summary>A component has exactly one of these.</summary>
    public static string[] FailureKeys => ["mttf", "mtbf", "failureRate", "life", "failureProbability"];

    public static string[] Keys =>
        [.. FailureKeys, "mttr", "repair", "capacity", "crew", "spare", "duty", "startFailure", "dormancy", "beta"];

    public bool UsesUp => line["capacity"] is null;

    public IReadOnlyDictionary<string, int> States => line["duty"] is null ? TwoStates : ThreeStates;

    /// <summary>The rate of the shock that fails every copy, if it has one. Known once it is read.</summary>
    public Rate? SharedRate { get; private set; }

    private string Subject => $"the component {Names.Quote(context.Component)}";

    public Component Read(int count)
    {
        string key = OneOf(FailureKeys) ?? throw line.Location.Error(
            $"{Subject} needs 'states', or else one of {Names.List(FailureKeys)}.");
        if (line["duty"] is null)
            line.Forbid("without 'duty', the number of copies that are up while the rest stand by", "startFailure", "dormancy");
        int? duty = ReadDuty(count);
        Branch[] start = key == "failureProbability" ? ReadDownForGood(duty) : ReadLifeCycle(key, count, duty);
        if (duty is int wanted)
            AddStart(wanted);

        var performance = new double[States.Count];
        performance[Up] = context.Number(line, "capacity", ParameterRole.Frame)?.NotNegative() ?? 1;
        var initial = new double[States.Count];
        Array.ForEach(start, branch => initial[branch.State] = branch.Probability);
        List<WrittenTransition> transitions = [.. steps.OfType<WrittenTransition>()];
        List<WrittenDelay> delays = [.. steps.OfType<WrittenDelay>()];
        return new()
        {
            Name = context.Component!,
            StateNames = [.. States.Keys],
            StateDescriptions = new string?[States.Count],
            StateCosts = new double[States.Count],
            Performance = performance,
            Initial = initial,
            WrittenInitial = start,
            InitialCounts = duty is int up && key != "failureProbability" ? [up, 0, count - up] : null,
            Terms = TransitionReader.ToTerms(transitions, States.Count, context, line.Location),
            WrittenTransitions = transitions,
            Delays = delays.ConvertAll(written => written.Delay),
            WrittenDelays = delays,
            OneLine = Keys.Where(each => line[each] is not null).ToDictionary(each => each, Text),
        };
    }

    private static Branch[] Surely(int state) => [new(state, 1, One)];

    private static Expression Complement(Expression share) => Expression.Apply(Operator.Subtract, One, share);

    private static Branch[] UnlessDown(int state, Quantity down) =>
        [new(state, 1 - down.Probability(), Complement(down.Formula)), new(Down, down.Probability(), down.Formula)];

    private string Text(string key) => line[key]!.Value switch
    {
        double number => FormulaText.Of(new Number(number)),
        string text => text,
        _ => FormulaText.Of(((WrittenTransition)steps[0]).Rate),
    };

    private string? OneOf(params string[] keys)
    {
        string? first = Array.Find(keys, key => line[key] is not null);
        line.Forbid($"beside '{first}'; give one", [.. keys.Where(key => key != first)]);
        return first;
    }

    private int? ReadDuty(int count)
    {
        Quantity? duty = context.Number(line, "duty", ParameterRole.Count);
        if (duty?.Whole(Limits.Copies) > count)
            throw duty.Not(Invariant($"at most its 'count', {count}"));

        // Where all are on duty and every start succeeds, a repaired copy is up at once, and none depends on another.
        return duty?.Whole(count) == count && line["startFailure"] is null ? null : duty?.Whole(count);
    }

    // With a duty, the sound copies start on standby, and so many of them start at once.
    private Branch[] ReadDownForGood(int? duty)
    {
        line.Forbid(
            "beside 'failureProbability', which leaves it down for good", "mttr", "repair", "crew", "spare", "startFailure");
        line.Forbid("beside 'failureProbability': it needs a constant rate", "beta", "dormancy");
        return UnlessDown(duty is null ? Up : Standby, context.Number(line, "failureProbability")!);
    }

    private Branch[] ReadLifeCycle(string key, int count, int? duty)
    {
        WrittenStep failure = ReadStep(key, Up, Down);
        if (failure is WrittenTransition { Rate.IsConstant: true } constant)
        {
            AddFailures(constant, count, duty);
        }
        else
        {
            line.Forbid($"beside this '{key}': it needs a constant rate", "beta", "dormancy");
            Add(failure);
        }

        if (OneOf("mttr", "repair") is string repair)
            Add(context.Resources.Assign(ReadStep(repair, Down, duty is null ? Up : Standby), line, context));
        else
            line.Forbid("without 'mttr' or 'repair', since it is then never repaired", "crew", "spare");
        return duty is int up && up < count ? [Share(Up, up), Share(Standby, count - up)] : Surely(Up);

        Branch Share(int state, int copies) => new(state, (double)copies / count, new Number((double)copies / count));
    }

    // A lone copy fails at its whole rate, whatever share of that is common.
    private void AddFailures(WrittenTransition failure, int count, int? duty)
    {
        Quantity? beta = context.Number(line, "beta");
        if (beta?.Probability() > 0 && count > 1)
        {
            SharedRate = failure.Rate.Times(beta.Formula);
            failure = failure with { Rate = failure.Rate.Times(Complement(beta.Formula)) };
        }
        Add(failure);
        if (context.Number(line, "dormancy") is Quantity dormancy && dormancy.NotNegative() > 0 && duty < count)
            Add(failure with { From = Standby, Rate = failure.Rate.Times(dormancy.Formula) });
    }

    private void AddStart(int duty)
    {
        Quantity? failure = context.Number(line, "startFailure");
        Branch[] outcomes = failure is null ? Surely(Up) : UnlessDown(Up, failure);
        Reading running = context.Readings!.Count(context.Component!, "up", line.Location.Error);
        var start = new DelayReader(new(0.0, line["duty"]!.Location), $"the start of a copy{context.Owner}", context);
        Add(start.Read(Standby, outcomes) with { When = Expression.Apply(Operator.Less, running, new Number(duty)) });
    }

    private WrittenStep ReadStep(string key, int from, int to)
    {
        Element element = line[key]!;
        string what = $"'{key}'{context.Owner}";
        if (key == "failureRate")
            return new WrittenTransition(from, Surely(to), RateReader.Read(element, what, context, []), element.Location);

        Expression mean;
        if (key is "life" or "repair")
        {
            WrittenDelay delay = new DelayReader(element, what, context).Read(from, Surely(to));
            if (key == "life" && delay.Delay.Law.Limit == 0)
                throw element.Location.Error($"{what} must be above zero.");
            if (delay.Law != "exponential")
                return delay;
            mean = delay.Arguments[0];
        }
        else
        {
            Quantity given = context.Number(element, what, ParameterRole.Rate);
            given.Positive();
            mean = given.Formula;
        }
        Rate rate = Rate.Of(Expression.Apply(Operator.Divide, One, mean)) with
        {
            Description = $"the rate that follows from {what}",
            Location = element.Location,
        };
        rate.Bind(context.Values);
        return new WrittenTransition(from, Surely(to), rate, element.Location);
    }

    private void Add(WrittenStep step) => steps.Add(step with { Order = steps.Count });
}
