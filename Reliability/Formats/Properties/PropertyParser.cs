using System.Text;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Properties;

/// <summary>A file of properties as written.</summary>
/// <param name="properties">In the file's order.</param>
/// <param name="definitions">Its constants, formulas and labels.</param>
/// <param name="words">Every name that it declares or uses.</param>
internal sealed class PropertyFile(List<PropertySyntax> properties, ModelSyntax definitions, HashSet<string> words)
{
    public readonly List<PropertySyntax> Properties = properties;
    public readonly ModelSyntax Definitions = definitions;
    public readonly HashSet<string> Words = words;
}

/// <summary>Parses a file of PRISM properties. The semicolon after a property is optional.</summary>
internal static class PropertyParser
{
    /// <exception cref="ModelException">There is a syntax error.</exception>
    public static PropertyFile Parse(SourceFile source)
    {
        string text = Encoding.UTF8.GetString(source.Utf8);
        string[] lines = text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        var file = new PropertyFile([], new(), []);
        var tokens = new TokenStream(text, source.Path);
        while (tokens.Peek().Kind != TokenKind.End)
        {
            if (!tokens.Accept(";") && !ModelParser.TryDefinition(tokens, file.Definitions))
                file.Properties.Add(Property(tokens, lines));
        }
        for (tokens = new(text, source.Path); tokens.Next() is { Kind: not TokenKind.End } token;)
        {
            if (token.Kind == TokenKind.Word)
                file.Words.Add(token.Text);
        }
        return file;
    }

    private static PropertySyntax Property(TokenStream tokens, string[] lines)
    {
        Token? name = tokens.Peek().Kind == TokenKind.Quoted && tokens.Peek(1).Is(":") ? tokens.Next() : null;
        if (name is not null)
            tokens.Next();

        Token first = tokens.Peek();
        var queries = new Dictionary<Syntax, Query>(ReferenceEqualityComparer.Instance);
        var operators = new QueryParser(tokens);
        Syntax formula = new FormulaParser(tokens) { OtherOperand = Operator }.Parse();

        // Without this, a slip within a line would make two properties of one.
        Token next = tokens.Peek();
        if (next.Kind != TokenKind.End && !next.Is(";") && next.Location.Line == tokens.Last.Location.Line)
            throw tokens.Unexpected("';', a new line or an operator");
        return new(name, Between(first, tokens.Last, lines), formula, queries);

        Syntax? Operator()
        {
            var leaf = new Syntax(tokens.Peek());
            if (operators.TryParse() is not Query query)
                return null;
            queries[leaf] = query;
            return leaf;
        }
    }

    private static string Between(Token first, Token last, string[] lines)
    {
        string[] parts = lines[(first.Location.Line - 1)..last.Location.Line];
        int start = first.Location.Column - 1;
        int end = last.Location.Column - 1 + last.Text.Length + (last.Kind == TokenKind.Quoted ? 2 : 0);

        // A line may hold thousands of properties, and must not be copied for each.
        if (parts.Length == 1)
            return parts[0][start..end];
        parts[^1] = parts[^1][..end];
        parts[0] = parts[0][start..];
        return string.Join(' ', parts.Select((part, i) => (i < parts.Length - 1 ? part.Split("//")[0] : part).Trim()));
    }
}
