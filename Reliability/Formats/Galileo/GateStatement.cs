using System.Globalization;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Trees;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>A statement such as <c>"Pumps" wsp "Main" "Standby"</c>.</summary>
internal sealed class GateStatement
{
    private static readonly Dictionary<string, (ElementKind Kind, bool IsExclusive)> Kinds = Spellings();

    private readonly Word name, kind;
    private readonly bool isExclusive;
    private readonly (int Needed, int? Of)? vote;

    public GateStatement(Word[] words, Formulas formulas)
    {
        name = words[0];
        if (words is not [_, { IsQuoted: false }, ..])
            throw name.Location.Error(
                $"{Names.Quote(name.Text)} needs a kind of gate, such as 'or', or attributes, such as 'lambda=0.1'.");
        kind = words[1];
        vote = Vote(kind.Text);
        (Kind, isExclusive) = vote is not null ? (ElementKind.Vote, false)
            : Kinds.TryGetValue(kind.Text, out (ElementKind, bool) known) ? known
            : throw Unknown();
        int first = 2;
        if (kind.Is("pdep"))
        {
            if (words is not [_, _, { Text: "=" }, { IsQuoted: false }, ..])
                throw kind.Location.Error($"{What} needs a probability, as in 'pdep=0.2'.");

            // A formula goes on past a space only beside an operator.
            first = 4;
            while (first < words.Length && !words[first].IsQuoted
                && (words[first - 1].Text[^1] is '+' or '-' or '*' or '/' or '('
                    || words[first].Text[0] is '+' or '-' or '*' or '/' or ')'))
                first++;
            Probability = formulas.Read(words[3..first], $"the probability of {What}").AsProbability();
        }
        Inputs = words[first..];
        for (int place = 1; place < Inputs.Length; place++)
        {
            if (StartsStatement(words, first + place))
                throw Statements.Unended(Inputs[place - 1]);
        }
    }

    public readonly ElementKind Kind;

    public readonly Word[] Inputs;

    public readonly Quantity? Probability;

    public string WrittenKind => Probability is null ? kind.Text : $"{kind.Text}={Probability.Text}";

    public string What => $"the {kind.Text} gate {Names.Quote(name.Text)}";

    /// <param name="find">The place and kind of the element with a name.</param>
    public TreeElement Resolve(Func<Word, (int Place, TreeElement Element)> find)
    {
        var children = new List<int>();
        var seen = new HashSet<int>();
        foreach ((int place, Word input) in Inputs.Index())
        {
            (int child, TreeElement element) = find(input);
            bool isDependent = Kind == ElementKind.Dependency && place > 0;
            if (isDependent && element.Kind != ElementKind.Event)
                throw input.Location.Error($"{What} can fail only basic events, and {Names.Quote(input.Text)} is a gate.");
            if (!element.HasOutput && Kind == ElementKind.Dependency)
                throw input.Location.Error($"{Names.Quote(input.Text)} has no output, so it cannot trigger {What}.");
            if (!element.HasOutput)
                continue;
            if (seen.Add(child))
                children.Add(child);
            else if (Kind != ElementKind.Dependency && !kind.Is("and") && !kind.Is("or"))
                throw input.Location.Error($"{What} names {Names.Quote(input.Text)} twice.");
        }
        if (children.Count == 0)
            throw name.Location.Error($"{What} has no " + (Inputs.Length == 0 ? "children." : "child with an output."));
        if (Kind == ElementKind.Dependency && Inputs.Length < 2)
            throw name.Location.Error($"{What} needs a trigger, and at least one event to fail.");
        int count = Kind == ElementKind.Dependency ? 1 : children.Count;
        return new(name.Text, Kind)
        {
            Children = [.. children[..count]],
            Dependents = [.. children[count..]],
            Threshold = Threshold(count),
            IsExclusive = isExclusive,
            Probability = Probability?.Value,
        };
    }

    private static Dictionary<string, (ElementKind, bool)> Spellings()
    {
        var kinds = new Dictionary<string, (ElementKind, bool)>(StringComparer.OrdinalIgnoreCase);
        Add(ElementKind.Vote, "and", "or");
        Add(ElementKind.Spare, "wsp", "csp", "hsp", "spare");
        Add(ElementKind.Sequence, "seq");
        Add(ElementKind.Mutex, "mutex");
        Add(ElementKind.Dependency, "fdep", "pdep");
        foreach ((string word, ElementKind priority)
            in new[] { ("pand", ElementKind.PriorityAnd), ("por", ElementKind.PriorityOr) })
        {
            Add(priority, word, $"{word}-incl", $"{word}-inc", $"{word}<=");
            Array.ForEach(["-excl", "-ex", "<"], ending => kinds[word + ending] = (priority, true));
        }
        return kinds;

        void Add(ElementKind meaning, params string[] words) => Array.ForEach(words, word => kinds[word] = (meaning, false));
    }

    // "vot2", or "2of3".
    private static (int Needed, int? Of)? Vote(string word) => word.ToUpperInvariant() switch
    {
        ['V', 'O', 'T', .. var digits] when Whole(digits) is int needed => (needed, null),
        var other when other.Split("OF") is [var k, var n] && Whole(k) is int needed && Whole(n) is int of => (needed, of),
        _ => null,
    };

    private static int? Whole(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    // A line that begins with a name and then a kind or an attribute is no list of further children.
    private static bool StartsStatement(Word[] words, int place) => words[place].Location.Line > words[place - 1].Location.Line
        && (words[place].Is("toplevel") || words[place].Is("param") || EventStatement.StartsAttribute(words, place + 1)
            || (words.ElementAtOrDefault(place + 1) is { IsQuoted: false, Text: string next }
                && (Kinds.ContainsKey(next) || Vote(next) is not null)));

    private int Threshold(int children)
    {
        if (vote is not var (needed, of))
            return kind.Is("and") ? children : 1;
        if (of is not null && of != children && of != Inputs.Length)
            throw kind.Location.Error(Invariant($"{What} has {children} children, not {of}."));
        return needed >= 1 && needed <= children
            ? needed
            : throw kind.Location.Error(
                Invariant($"the vote of {What} must be from 1 to {children}, the number of its children."));
    }

    private ModelException Unknown()
    {
        string word = kind.Text.ToUpperInvariant(), subject = $"{Names.Quote(name.Text)} is";
        return kind.Location.Error(
            word.Contains("INSP", StringComparison.Ordinal)
                ? $"{subject} an inspection ({Names.Quote(kind.Text)}), and those are not supported."
            : word is "RU" or "RD" || word.Contains("REP", StringComparison.Ordinal)
            ? $"{subject} a repair unit ({Names.Quote(kind.Text)}), and those are not supported."
            : $"in {Names.Quote(name.Text)}, " + Names.Unknown(
                "kind of gate", kind.Text,
                    ["and", "or", "2of3", "vot2", "pand", "por", "wsp", "csp", "hsp", "seq", "mutex", "fdep", "pdep"]));
    }
}
