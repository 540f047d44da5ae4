using MssPinn.Reliability.Formats.Prism.Parsing;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Properties;

/// <summary>Parses PRISM's operators P, S and R. What is not answered here it passes over, and refuses by name.</summary>
internal sealed class QueryParser(TokenStream tokens)
{
    private const int LongestOperator = 20_000;
    private const string Ltl = "LTL formulas are not supported; give one F, G or U.";
    private const string Filter = "filters are not supported; a property is answered for the initial distribution.";

    private readonly FormulaParser formulas = new(tokens);

    /// <returns>Null, with nothing read, unless an operator comes next.</returns>
    public Query? TryParse()
    {
        Token name = tokens.Peek(), next = tokens.Peek(1);
        if (name.Is("<") && next.Is("<"))
            throw name.Location.Error("strategies, as in <<1>>, have no meaning in a 'ctmc'.");
        if (name.Kind != TokenKind.Word)
            return null;
        bool isCompared = next.Is("=") || IsComparison(next) || next.Is("{") || next.Is("min") || next.Is("max");
        return name.Text switch
        {
            "filter" when next.Is("(") => Skip(1, Filter),
            "multi" when next.Is("(") => Skip(1, "multi-objective properties are not supported."),
            "E" or "A" when next.Is("[") =>
                Skip(1, $"the CTL operator {name.Text} is not supported; compare P with 0 or 1 instead."),
            "P" or "Pmin" or "Pmax" or "S" or "R" or "Rmin" or "Rmax" when isCompared => Operator(),
            _ => null,
        };
    }

    private static bool IsComparison(Token token) => token is { Kind: TokenKind.Sign, Text: "<" or "<=" or ">" or ">=" };

    private static bool IsTemporal(Token token) =>
        token is { Kind: TokenKind.Word, Text: "F" or "G" or "X" or "U" or "W" or "R" };

    private static Syntax Not(Syntax condition) => new(condition.Token with { Kind = TokenKind.Sign, Text = "!" }, condition);

    private Query Operator()
    {
        char kind = tokens.Next().Text[0];
        Syntax? structure = null;
        if (kind == 'R' && tokens.Accept("{"))
        {
            structure = formulas.Parse();
            tokens.Expect("}");
        }

        // A chain makes no choices, so the least and the greatest value are the same.
        _ = tokens.Accept("min") || tokens.Accept("max");
        (Token, Syntax)? bound = IsComparison(tokens.Peek()) ? (tokens.Next(), formulas.Parse()) : null;
        if (bound is null && !(tokens.Accept("=") && tokens.Accept("?")))
            throw tokens.Unexpected("'=?' or a comparison such as '<0.01'");
        if (!tokens.Peek().Is("["))
            throw tokens.Unexpected("'['");
        Query query = WhyRefused(kind, Bracketed(0)) is string why ? Skip(0, why) : Contents(kind, structure);
        return query with { Bound = bound };
    }

    private Query Contents(char kind, Syntax? structure)
    {
        tokens.Next();
        Query query = kind == 'P' ? Path() : kind == 'S' ? new SteadyQuery(formulas.Parse()) : Reward(structure);
        return tokens.Accept("]") ? query : throw tokens.Unexpected("']'");
    }

    private static string? WhyRefused(char kind, List<Token> inside)
    {
        // Any square bracket but that of a time interval belongs to another operator.
        if (inside.Where((token, i) => token.Is("[") && !(i > 0 && IsTemporal(inside[i - 1]))).Any())
            return "nested operators are not supported.";
        if (inside.Exists(token => token.Is("{") || token.Is("filter")))
            return Filter;
        if (inside.FindAll(IsTemporal) is not [Token only, .. var others])
        {
            return (kind, inside) switch
            {
                ('P', [_, ..]) => "P needs F, G or U in its brackets. For a condition at a time t, write F=t before it.",
                ('R', [Token first, ..]) when !(first.Is("C") || first.Is("I") || first.Is("S")) =>
                    "R needs F, C, C<=t, I=t or S in its brackets.",
                _ => null,
            };
        }
        if (others.Count > 0 || kind == 'S' || (kind == 'R' && !(only.Is("F") && only == inside[0])))
            return Ltl;
        if (only.Is("X"))
            return "the next operator X is not supported.";

        // Negations and brackets may stand round the path formula, but nothing may be joined to it.
        int place = inside.IndexOf(only), depth = inside[..place].Sum(Nesting);
        int opening = inside.TakeWhile(token => token.Is("!") || token.Is("(")).Count();
        bool isUnary = only.Is("F") || only.Is("G");
        bool isJoined = (isUnary && opening < place) || inside[..opening].Sum(Nesting) < depth
            || (depth > 0 && Closing(inside, place, depth) is int end && !inside[end..].TrueForAll(token => token.Is(")")));
        return isJoined ? Ltl : null;
    }

    private static int Nesting(Token token) => token.Is("(") ? 1 : token.Is(")") ? -1 : 0;

    /// <summary>Where the innermost of the brackets round a place closes.</summary>
    private static int Closing(List<Token> inside, int place, int depth)
    {
        for (int open = depth; place < inside.Count && (open += Nesting(inside[place])) >= depth;)
            place++;
        return place;
    }

    /// <summary>The tokens within the bracket that lies some way ahead, without reading them.</summary>
    private List<Token> Bracketed(int distance)
    {
        Token opening = tokens.Peek(distance);
        string closing = opening.Is("[") ? "]" : ")";
        var inside = new List<Token>();
        for (int depth = 1; ;)
        {
            Token token = tokens.Peek(distance + 1 + inside.Count);
            depth += token.Is(opening.Text) ? 1 : token.Is(closing) ? -1 : 0;
            if (depth == 0)
                return inside;
            if (token.Kind == TokenKind.End || token.Is(";"))
                throw opening.Location.Error($"this '{opening.Text}' is not closed.");
            if (inside.Count == LongestOperator)
                throw opening.Location.Error(Invariant($"this operator has more than {LongestOperator:N0} words and signs."));
            inside.Add(token);
        }
    }

    private RefusedQuery Skip(int distance, string reason)
    {
        for (int count = distance + Bracketed(distance).Count + 2; count > 0; count--)
            tokens.Next();
        return new(reason);
    }

    private UntilQuery Path()
    {
        int negations = 0;
        while (tokens.Peek(negations).Is("!"))
            negations++;
        bool isWrapped = tokens.Peek(negations).Is("(") && Bracketed(negations).Exists(IsTemporal);
        if (!isWrapped && !IsTemporal(tokens.Peek(negations)))
            return BinaryPath();

        for (int i = 0; i < negations + (isWrapped ? 1 : 0); i++)
            tokens.Next();
        UntilQuery path = isWrapped ? Path() : UnaryPath();
        if (isWrapped)
            tokens.Expect(")");
        return path with { IsNegated = path.IsNegated ^ (negations % 2 == 1) };
    }

    private UntilQuery UnaryPath()
    {
        bool isGlobal = tokens.Accept("G");
        if (!isGlobal && !tokens.Accept("F"))
            throw tokens.Unexpected("F, G or a condition");
        (Syntax? from, Syntax? to) = Interval();
        return new(null, isGlobal ? Not(formulas.Parse()) : formulas.Parse(), from, to, isGlobal);
    }

    private UntilQuery BinaryPath()
    {
        Syntax left = formulas.Parse();
        Token op = IsTemporal(tokens.Peek()) ? tokens.Next() : throw tokens.Unexpected("U, or else F or G before the condition");
        (Syntax? from, Syntax? to) = Interval();
        Syntax right = formulas.Parse();
        return op.Text switch
        {
            "U" => new(left, right, from, to, IsNegated: false),
            "R" => new(Not(left), Not(right), from, to, IsNegated: true),
            _ => new(Both(left, Not(right)), Both(Not(left), Not(right)), from, to, IsNegated: true),
        };

        Syntax Both(Syntax a, Syntax b) => new(op with { Kind = TokenKind.Sign, Text = "&" }, a, b);
    }

    // Time is continuous, so a strict bound is the same as the other.
    private (Syntax? From, Syntax? To) Interval()
    {
        if (tokens.Accept("["))
        {
            Syntax from = formulas.Parse();
            tokens.Expect(",");
            Syntax to = formulas.Parse();
            tokens.Expect("]");
            return (from, to);
        }
        if (!IsComparison(tokens.Peek()) && !tokens.Peek().Is("="))
            return (null, null);
        char sign = tokens.Next().Text[0];

        // In F<=T (x=1), T is no function.
        bool isName = tokens.Peek() is { Kind: TokenKind.Word, Text: var word } && tokens.Peek(1).Is("(")
            && word is not ("min" or "max" or "func" or "floor" or "ceil" or "round" or "pow" or "mod" or "log");
        Syntax time = isName ? new(tokens.Next()) : formulas.Parse();
        return (sign == '<' ? null : time, sign == '>' ? null : time);
    }

    private RewardQuery Reward(Syntax? structure)
    {
        if (tokens.Accept("F"))
            return new(structure, RewardKind.Reaching, formulas.Parse());
        if (tokens.Accept("S"))
            return new(structure, RewardKind.LongRun);
        if (tokens.Accept("C"))
            return tokens.Accept("<=")
                ? new(structure, RewardKind.Cumulative, formulas.Parse())
                : new(structure, RewardKind.Total);
        if (!tokens.Accept("I"))
            throw tokens.Unexpected("F, C, C<=t, I=t or S");
        tokens.Expect("=");
        return new(structure, RewardKind.Instant, formulas.Parse());
    }
}
