using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json.Values;

/// <summary>Reads a transition's <c>after</c>: a fixed time, or a law with expressions for its arguments.</summary>
internal sealed class DelayReader(Element after, string what, ReadContext context)
{
    // The series for the gamma law takes some times the root of its shape in terms. Such a law is fixed to 0.1%.
    private const double LargestGammaShape = 1e6;

    private static readonly (string Name, string[] Arguments)[] Forms =
    [
        ("exponential", ["mean"]),
        ("weibull", ["shape", "scale"]),
        ("weibull", ["shape", "scale", "location"]),
        ("lognormal", ["median", "sigma"]),
        ("gamma", ["shape", "scale"]),
        ("uniform", ["min", "max"]),
    ];

    /// <summary>The text of a formula or a law, for times that are so many times as long.</summary>
    public static string Scaled(string text, string factor)
    {
        if (SplitLaw(text) is not var (law, arguments))
            return $"({text})*{factor}";
        string[] names = Array.FindLast(Forms, form => form.Name == law).Arguments;
        IEnumerable<string> scaled =
            arguments.Select((each, i) => names.ElementAtOrDefault(i) is "shape" or "sigma" ? each : $"({each})*{factor}");
        return $"{law}({string.Join(", ", scaled)})";
    }

    public WrittenDelay Read(int from, Branch[] branches)
    {
        (string? law, Quantity[] numbers) = after.Value is string text && SplitLaw(text) is var (name, arguments)
            ? (name, ReadArguments(name, arguments))
            : (null, [Number(after, what)]);
        DelayBranch[] targets =
            [.. branches.Where(to => to.Probability > 0).Select(to => new DelayBranch(to.State, to.Probability))];
        var delay = new Delay(from, LawOf(law, numbers), targets, what, after.Location);
        return new WrittenDelay(delay, branches, law, Array.ConvertAll(numbers, number => number.Formula));
    }

    private static DelayLaw LawOf(string? name, Quantity[] x) => name switch
    {
        null => DelayLaw.Fixed(x[0].NotNegative()),
        "exponential" => new(LawKind.Weibull, 1, x[0].Positive()),
        "weibull" => new(LawKind.Weibull, x[0].Positive(), x[1].Positive(), x.Length > 2 ? x[2].NotNegative() : 0),
        "lognormal" => new(LawKind.LogNormal, Scale: x[0].Positive(), Shape: x[1].Positive()),
        "gamma" when x[0].Value > LargestGammaShape => throw x[0].Not("at most 1e6; a fixed delay serves for more"),
        "gamma" => new(LawKind.Gamma, x[0].Positive(), x[1].Positive()),
        _ when x[1].Value <= x[0].NotNegative() => throw x[1].Not("above its min"),
        _ => new(LawKind.Uniform, 0, x[1].Value - x[0].Value, x[0].Value),
    };

    /// <returns>The law that a text calls and the texts of its arguments, or null if the text is not one call of a law.</returns>
    private static (string Name, List<string> Arguments)? SplitLaw(string text)
    {
        text = text.Trim();
        if (LawAt(text, 0) is not string name)
            return null;
        var arguments = new List<string>();
        for (int at = text.IndexOf('(', StringComparison.Ordinal), first = at + 1, depth = 0; at < text.Length; at++)
        {
            depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
            if (depth > 0 && (depth > 1 || text[at] != ','))
                continue;
            arguments.Add(text[first..at].Trim());
            first = at + 1;
            if (depth == 0)
                return first == text.Length ? (name, arguments) : null;
        }
        return null;
    }

    /// <summary>The law that is called at a place in a text. A parameter of the same name has no bracket after it.</summary>
    private static string? LawAt(string text, int at) => at > 0 && Names.ContinuesIdentifier(text[at - 1]) ? null : Array.Find(
        Forms,
        form => text.AsSpan(at).StartsWith(form.Name) && text.AsSpan(at + form.Name.Length).TrimStart().StartsWith('(')).Name;

    private Quantity[] ReadArguments(string law, List<string> texts)
    {
        var forms = Array.FindAll(Forms, form => form.Name == law);
        string[] names = Array.Find(forms, form => form.Arguments.Length == texts.Count).Arguments ?? throw after.Location.Error(
            $"in {what}, write {string.Join(" or ", forms.Select(Usage))}. Decimals take a point.");
        return [.. texts.Zip(names, (text, name) => Number(new Element(text, after.Location), $"the {name} of {what}"))];
    }

    private Quantity Number(Element element, string subject)
    {
        if (element.Value is not string text)
            return context.Number(element, subject);
        for (int at = 0; at < text.Length; at++)
        {
            if (LawAt(text, at) is not string law)
                continue;
            throw after.Location.Error(text.Count(c => c == '(') == text.Count(c => c == ')')
                ? $"in {what}, {law}(...) must stand alone: a law cannot be part of an expression. "
                    + "Put the arithmetic in its arguments."
                : $"in {what}, the brackets of {Names.Quote(text)} do not match.");
        }
        string called = text.Split('(')[0].Trim();
        if (text.Contains('(', StringComparison.Ordinal) && ReferenceEquals(element, after)
            && Names.IsIdentifier(called) && !ExpressionParser.IsBuiltIn(called) && !ExpressionParser.IsFunction(called)
            && !context.Values.ContainsKey(called))
            throw after.Location.Error(
                $"{what} has the {Names.Unknown("law", called, Forms.Select(form => form.Name).Distinct())}");
        return context.Number(element, subject);
    }

    private static string Usage((string Name, string[] Arguments) form) => $"{form.Name}({string.Join(", ", form.Arguments)})";
}
