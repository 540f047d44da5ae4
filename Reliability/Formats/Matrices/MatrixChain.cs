using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Matrices;

/// <summary>A chain that was given as a matrix, with a copy of what was said about its states.</summary>
internal sealed class MatrixChain(RateMatrix rates, MatrixOptions given)
{
    public RateMatrix Rates => rates;

    /// <summary>As they were given, so that a saved model goes through the same arithmetic and gets the same bits.</summary>
    public readonly MatrixOptions Options = given with
    {
        Initial = given.Initial?.ToArray(),
        StateNames = given.StateNames?.ToArray(),
        UpStates = given.UpStates?.ToArray(),
        Performance = given.Performance?.ToArray(),
    };

    /// <exception cref="ModelException">The options do not fit the matrix.</exception>
    public Model ToModel()
    {
        if (Options.Horizon is double horizon and not (> 0 and < double.PositiveInfinity))
            throw Fault(nameof(Options.Horizon), Invariant($"must be finite and above zero, not {horizon}."));
        if (Options.Demand is double demand && !double.IsFinite(demand))
            throw Fault(nameof(Options.Demand), "must be finite.");
        if (Options is { Demand: not null, Performance: null })
            throw Fault(nameof(Options.Demand), "needs a Performance for each state.");
        if (Options is { UpStates: not null, Performance: not null })
            throw Fault(nameof(Options.UpStates), "cannot be given beside Performance; give one.");

        var chain = new Component
        {
            Name = Options.Name ?? "",
            StateNames = StateNames(),
            Performance = Options.UpStates is { } up ? UpAndDown(up) : Performance(),
            Initial = Initial(),
            Terms = [new(Rate.One, rates)],
        };
        bool hasFraction = Array.Exists(rates.Values, rate => rate < 1);
        return new Model
        {
            Name = chain.Name,
            TimeUnit = Options.TimeUnit,
            Horizon = Options.Horizon,
            Demand = Options.UpStates is null ? Options.Demand : 1,
            Components = [chain],
            Notes = SingleChain.LooksLikeProbabilities(rates.RowSums, hasFraction)
                ? ["Every state's numbers sum to 1, like the probabilities of a DTMC. They are taken as rates."]
                : [],
        };
    }

    private static ModelException Fault(string option, string cause) => new($"MatrixOptions.{option} {cause}");

    private IReadOnlyList<string> StateNames()
    {
        if (Options.StateNames is not { } names)
            return SingleChain.NumberedNames(rates.StateCount);
        CheckLength(nameof(Options.StateNames), names.Count);
        var seen = new HashSet<string>(names.Count);
        for (int state = 0; state < names.Count; state++)
        {
            if (string.IsNullOrWhiteSpace(names[state]))
                throw Fault(nameof(Options.StateNames), Invariant($"has a blank name for state {state}."));
            if (!seen.Add(names[state]))
                throw Fault(nameof(Options.StateNames), Invariant($"repeats {Names.Quote(names[state])} for state {state}."));
        }
        return names;
    }

    private double[] UpAndDown(IReadOnlyCollection<int> upStates)
    {
        var performance = new double[rates.StateCount];
        foreach (int state in upStates)
        {
            if ((uint)state >= performance.Length)
                throw Fault(nameof(Options.UpStates), Invariant($"holds {state}; the states are 0 to {performance.Length - 1}."));
            performance[state] = 1;
        }
        return performance;
    }

    private double[]? Performance() =>
        Options.Performance is { } levels ? PerState(nameof(Options.Performance), levels, double.IsFinite, "finite") : null;

    private double[] Initial()
    {
        const string Option = nameof(Options.Initial);
        if (Options.Initial is null)
        {
            return SingleChain.NeverLeavesFirstState(rates)
                ? throw Fault(Option, "is needed, since state 0 is never left. Or is the matrix transposed?")
                : StateSelection.PointMass(0, rates.StateCount);
        }
        double[] shares = PerState(Option, Options.Initial, share => share is >= 0 and <= 1, "between 0 and 1");
        double sum = shares.Sum();
        return Math.Abs(sum - 1) <= SingleChain.SumTolerance
            ? Array.ConvertAll(shares, share => share / sum)
            : throw Fault(Option, Invariant($"sums to {sum:G12}, not 1."));
    }

    private double[] PerState(string option, IReadOnlyList<double> numbers, Predicate<double> isValid, string expected)
    {
        CheckLength(option, numbers.Count);
        double[] values = [.. numbers];
        return Array.FindIndex(values, value => !isValid(value)) is >= 0 and int state
            ? throw Fault(option, Invariant($"must be {expected}, but is {values[state]} for state {state}."))
            : values;
    }

    private void CheckLength(string option, int count)
    {
        if (count != rates.StateCount)
            throw Fault(option, Invariant($"needs an item for each of the {rates.StateCount:N0} states, but has {count:N0}."));
    }
}
