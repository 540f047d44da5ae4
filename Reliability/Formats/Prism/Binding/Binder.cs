using System.Globalization;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>The names as one module sees them.</summary>
/// <param name="renamings">What turns the original's names into a copy's, in order; none for a module of its own.</param>
internal sealed class Scope(params Dictionary<string, string>[] renamings)
{
    /// <summary>The formulas expanded so far; null while one is being expanded.</summary>
    public readonly Dictionary<string, BoundNode?> Expanded = [];

    public string Rename(string name)
    {
        foreach (Dictionary<string, string> renaming in renamings)
            name = renaming.GetValueOrDefault(name, name);
        return name;
    }
}

/// <summary>Resolves names: it works out constants, expands formulas, and turns expressions into nodes.</summary>
internal sealed class Binder
{
    private readonly LoadOptions options;
    private readonly Dictionary<string, SourceLocation> declared = [];
    private readonly Dictionary<string, ConstantSyntax> constants = [];
    private readonly Dictionary<string, Syntax> formulas = [];
    private readonly Dictionary<string, BoundNode> variables = [];
    private readonly Stack<(Scope Scope, string Name)> expanding = [];
    private int depth, bound;

    public Binder(ModelSyntax model, LoadOptions options, SourceLocation file)
    {
        this.options = options;
        foreach (ConstantSyntax constant in model.Constants)
            constants[Declare(constant.Name.Text, constant.Name.Location)] = constant;
        foreach (Definition formula in model.Formulas)
            formulas[Declare(formula.Name.Text, formula.Name.Location)] = formula.Value;
        options.CheckNames("constant", constants.Keys, file);
    }

    public readonly Scope Global = new();

    /// <summary>The constants that have ranges.</summary>
    public readonly List<Parameter> Parameters = [];

    /// <summary>Those that have a value, once the definitions are bound.</summary>
    public IReadOnlyList<(string Name, Expression Formula)> Constants =>
        [.. constants.Values.Where(c => !IsOpen(c)).Select(c => (c.Name.Text, Resolve(c.Name, Global).Formula([])))];

    public readonly Dictionary<string, BoundNode> Labels = [];

    /// <summary>Binds or refuses a name that the text does not declare, for a chain that came from elsewhere.</summary>
    public Func<Token, BoundNode>? Undeclared { get; init; }

    /// <inheritdoc cref="TokenStream.OldReading"/>
    public Version1Reading? OldReading { get; init; }

    public void DeclareVariable(string name, int slot, bool isBool, SourceLocation location) =>
        variables[Declare(name, location)] = isBool ? InRange.AtLeast(slot, 1) : new IntegerVariable(slot);

    /// <summary>Checks every definition, used or not. Going in order keeps a long chain of them from counting as depth.</summary>
    public void BindDefinitions()
    {
        foreach (ConstantSyntax constant in constants.Values)
        {
            if (!IsOpen(constant))
                Resolve(constant.Name, Global);
        }
        foreach ((string name, Syntax formula) in formulas)
            Resolve(new(TokenKind.Word, name, formula.Location), Global);
    }

    /// <summary>Binds an expression that must be of a type, and free of constants with ranges.</summary>
    public BoundNode Bind(Syntax syntax, Scope scope, bool isBool, string what) =>
        Operators.Certain(Typed(Bind(syntax, scope), isBool, what, syntax.Location), what, syntax.Location);

    /// <summary>Binds a name for another text, such as a property. After an error it is ready for the next name.</summary>
    public BoundNode BindName(Token name)
    {
        Restart();
        return Resolve(name, Global);
    }

    /// <summary>Forgets what an error left unfinished, and starts the counts toward the limits again.</summary>
    public void Restart()
    {
        (depth, bound) = (0, 0);
        while (expanding.TryPop(out var unfinished))
            unfinished.Scope.Expanded.Remove(unfinished.Name);
    }

    public bool Declares(Token name) =>
        name.Kind == TokenKind.Quoted ? Labels.ContainsKey(name.Text) : declared.ContainsKey(name.Text);

    public bool IsCondition(Syntax syntax) => Bind(syntax, Global).IsBool;

    public BoundNode BindRate(Syntax syntax, Scope scope) => Typed(Bind(syntax, scope), isBool: false, "a rate", syntax.Location);

    /// <summary>The value of a limit or an initial value: true or false, or else a whole number that fits 32 bits.</summary>
    public int Evaluate(Syntax syntax, Scope scope, bool isBool, string what)
    {
        double value = Stateless(Bind(syntax, scope, isBool, what), what, syntax.Location).Value([]);
        return double.IsInteger(value) && value is >= int.MinValue and <= int.MaxValue
            ? (int)value
            : throw syntax.Location.Error(Invariant($"{what} must be a whole number within 32 bits, not {value}."));
    }

    private static BoundNode Typed(BoundNode node, bool isBool, string what, SourceLocation location) => node.IsBool == isBool
        ? node
        : throw location.Error($"{what} must be " + (isBool ? "true or false, not a number." : "a number, not true or false."));

    private static BoundNode Stateless(BoundNode node, string what, SourceLocation location) =>
        node.LastSlot < 0 ? node : throw location.Error($"{what} cannot depend on a variable.");

    private string Declare(string name, SourceLocation location) => declared.TryAdd(name, location)
        ? name
        : throw location.Error($"{Names.Quote(name)} is already declared, on line {declared[name].Line}.");

    private BoundNode Bind(Syntax syntax, Scope scope)
    {
        Token token = syntax.Token;
        if (++bound > Limits.Items)
            throw Limits.TooManyCopies(token.Location);
        if (++depth > Limits.FormulaDepth)
            throw Limits.TooDeep(token.Location);
        BoundNode node = syntax.Operands.Length > 0
            ? Operators.Apply(Renamed(token, scope), Array.ConvertAll(syntax.Operands, each => Bind(each, scope)))
            : token.Kind == TokenKind.Number ? new Literal(double.Parse(token.Text, CultureInfo.InvariantCulture))
            : token.Is("true") || token.Is("false") ? new Literal(token.Is("true") ? 1 : 0, isBool: true)
            : Resolve(token, scope);
        depth--;
        if (node.Size > Limits.FormulaSize)
            throw token.Location.Error(Invariant($"this expression expands to more than {Limits.FormulaSize:N0} operations."));
        return node.Depth <= Limits.FormulaDepth ? node : throw Limits.TooDeep(token.Location);
    }

    // A copy of a module may rename a function too, as in [min=max].
    private Token Renamed(Token op, Scope scope)
    {
        string name = scope.Rename(op.Text);
        if (name == op.Text || !Operators.Functions.Contains(name))
            return op;
        if (OldReading is null)
            return op with { Text = name };
        OldReading.NoteRenamedFunction(op.Text);
        return op;
    }

    // Formulas are expanded before a module is renamed, so it is the names inside them that change.
    private BoundNode Resolve(Token token, Scope scope)
    {
        if (token.Kind == TokenKind.Quoted)
        {
            return Labels.GetValueOrDefault(token.Text) ?? Undeclared?.Invoke(token)
                ?? throw token.Location.Error(Names.Unknown("label", token.Text, Labels.Keys));
        }
        string name = token.Text;
        if (!formulas.ContainsKey(name))
            (name, scope) = (scope.Rename(name), Global);
        if (variables.TryGetValue(name, out BoundNode? node))
            return node;
        if (!declared.ContainsKey(name))
        {
            return Labels.GetValueOrDefault(name) ?? Undeclared?.Invoke(token)
                ?? throw token.Location.Error(Names.Unknown("name", name, Labels.Keys.Union(declared.Keys)));
        }
        if (scope.Expanded.TryGetValue(name, out node))
            return node ?? throw token.Location.Error($"{Names.Quote(name)} is circular: its definition depends on itself.");
        scope.Expanded[name] = null;
        expanding.Push((scope, name));
        node = formulas.TryGetValue(name, out Syntax? formula) ? Bind(formula, scope) : Constant(constants[name]);
        expanding.Pop();
        return scope.Expanded[name] = node;
    }

    private bool IsOpen(ConstantSyntax constant) =>
        constant.Value is null
        && !options.Values.ContainsKey(constant.Name.Text) && !options.Ranges.ContainsKey(constant.Name.Text);

    private BoundNode Constant(ConstantSyntax constant)
    {
        (string name, SourceLocation location) = (constant.Name.Text, constant.Name.Location);
        string what = $"the {constant.Type} constant {Names.Quote(name)}";
        bool isBool = constant.Type == "bool";
        if (IsOpen(constant))
        {
            string others = Names.List(constants.Keys.Where(other => other != name && IsOpen(constants[other])));
            throw location.Error($"{what} has no value; give it one with {Mention.Value(name)}."
                + (others.Length > 0 ? $" Also open: {others}." : ""));
        }

        BoundNode node = options.Values.TryGetValue(name, out double value) ? new Literal(value, isBool)
            : constant.Value is null ? new Literal(double.NaN)
            : Stateless(Typed(Bind(constant.Value, Global), isBool, what, location), what, location);
        if (options.Ranges.ContainsKey(name))
        {
            if (constant.Type != "double")
                throw location.Error($"{what} cannot have a range; only a double constant can.");
            Parameters.Add(options.Apply(new(name, node.Value([]))));
            return new UncertainConstant(Parameters[^1]);
        }
        if (constant.Type == "double")
            return node;
        value = Operators.Certain(node, what, location).Value([]);
        return (isBool ? value is 0 or 1 : double.IsInteger(value))
            ? node
            : throw location.Error(Invariant($"{what} must be {(isBool ? "true or false" : "a whole number")}, not {value}."));
    }
}
