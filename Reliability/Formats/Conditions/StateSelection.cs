using System.Buffers;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Conditions;

/// <summary>Turns the labels, state names and conditions of the load options into the up states and the initial state.</summary>
internal sealed class StateSelection(StateConditions chain, LoadOptions options, SourceLocation location)
{
    private static readonly SearchValues<char> ConditionSigns = SearchValues.Create("!&|=<>(");

    public StateSelection(IReadOnlyList<string> names, LoadOptions options, SourceLocation location)
        : this(new StateConditions(names), options, location)
    {
    }

    public static double[] PointMass(int state, int stateCount)
    {
        var initial = new double[stateCount];
        initial[state] = 1;
        return initial;
    }

    /// <summary>1 for up and 0 for down, or null if the options do not say.</summary>
    public double[]? Performance()
    {
        if ((options.Up ?? options.Down) is not string choice)
            return null;
        bool up = options.Up is not null;
        var performance = new double[chain.StateNames.Count];
        Array.Fill(performance, up ? 0 : 1);
        foreach (int state in Select(choice, up ? Mention.Up : Mention.Down))
            performance[state] = up ? 1 : 0;
        return performance;
    }

    /// <summary>The initial distribution, or null if the options do not say.</summary>
    public double[]? Initial()
    {
        if (options.Initial is not string choice)
            return null;
        List<int> states = Select(choice, Mention.Initial);
        return states.Count == 1
            ? PointMass(states[0], chain.StateNames.Count)
            : throw location.Error(
                Invariant($"{Mention.Initial} needs one state, but {Names.Quote(choice)} holds in {states.Count:N0}."));
    }

    // A name may itself hold a comma or look like a condition, so names come first.
    private List<int> Select(string choice, string option)
    {
        if (chain.Named(choice) is List<int> whole)
            return whole;
        var states = new List<int>();
        foreach (string part in choice.Split(','))
        {
            if ((chain.Named(part) ?? chain.Named(part.Trim().Trim('"'))) is not List<int> named)
                return SelectByConditions(choice, part.Trim(), option);
            states.AddRange(named);
        }
        return states;
    }

    private List<int> SelectByConditions(string choice, string unknown, string option)
    {
        IEnumerable<string> known = chain.Labels.Keys.Concat(chain.Variables?.Names ?? []).Concat(chain.StateNames);
        ModelException Unknown() => location.Error(
            $"{option} names the " + Names.Unknown(chain.Labels.Count > 0 ? "label or state" : "state", unknown, known));

        if (!unknown.AsSpan().ContainsAny(ConditionSigns) && chain.Variables?.Names.Contains(unknown) != true)
            throw Unknown();
        var states = new List<int>();
        try
        {
            foreach (Syntax part in FormulaParser.ParseList(choice))
                states.AddRange((part.Operands is [] ? chain.Named(part.Token.Text) : null) ?? Holding(part));
        }
        catch (ModelException e)
        {
            bool isMisspeltName = !chain.IsNumbered && Spelling.Nearest(unknown, known) is string nearest
                && nearest.AsSpan().ContainsAny(ConditionSigns);
            throw isMisspeltName ? Unknown() : location.Error($"in {option}, {e.MarkedCause}");
        }
        return states.Count > 0 ? states : throw location.Error($"in {option}, {Names.Quote(choice)} holds in no state.");
    }

    private IEnumerable<int> Holding(Syntax condition)
    {
        bool[] holds = chain.Where(condition);
        return Enumerable.Range(0, holds.Length).Where(state => holds[state]);
    }
}
