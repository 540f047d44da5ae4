using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;
using static System.FormattableString;

namespace MssPinn.Reliability.Properties;

/// <summary>The names that properties can use: their own, then the model's, and then any other that was given a value.</summary>
internal sealed class PropertyScope
{
    private readonly Model model;
    private readonly Binder binder;
    private readonly Dictionary<string, double> given;
    private readonly Dictionary<string, Definition> labels;
    private readonly HashSet<string> propertyNames;
    private readonly Dictionary<string, BoundNode> boundLabels = [];
    private readonly HashSet<string> labelsUnderWay = [];

    /// <exception cref="ModelException">The properties declare a name that the model has, or give it a value.</exception>
    public PropertyScope(Model model, PropertySet properties)
    {
        this.model = model;
        ModelSyntax definitions = properties.File.Definitions;
        labels = definitions.Labels.ToDictionary(label => label.Name.Text);
        propertyNames = [.. properties.File.Properties.Select(property => property.Name).OfType<string>()];
        given = new(model.LoadOptions.Values);
        IReadOnlyDictionary<string, double> ofModel = model.Values;
        foreach ((string name, double value) in properties.Values)
        {
            given[name] = !ofModel.ContainsKey(name) ? value
                : throw new ModelException(
                    $"{Names.Quote(name)} belongs to the model, so only the model can be given another value.");
        }
        RefuseClashes(properties.File, ofModel);

        foreach ((string name, double value) in ofModel)
            given[name] = value;
        HashSet<string> constants = [.. definitions.Constants.Select(constant => constant.Name.Text)];
        Values = given.Where(entry => constants.Contains(entry.Key)).ToDictionary();
        binder = new(definitions, new() { Values = new Dictionary<string, double>(Values) }, model.Location)
        {
            Undeclared = Resolve,
        };
    }

    /// <summary>The given values that the properties have declared or used so far.</summary>
    public readonly Dictionary<string, double> Values;

    /// <summary>Whether a condition holds, for each state.</summary>
    public bool[] Where(Syntax condition) => model.StateScope.Where(Condition(condition), condition.Location);

    public BoundNode Condition(Syntax condition) => Bind(condition, isBool: true, "a condition");

    /// <summary>A number that is the same in every state.</summary>
    public double Number(Syntax number, string what)
    {
        BoundNode node = Bind(number, isBool: false, what);
        double value = node.LastSlot < 0 ? node.Value([]) : throw number.Location.Error($"{what} cannot depend on a variable.");
        return double.IsFinite(value) ? value : throw number.Location.Error(Invariant($"{what} must be finite, not {value}."));
    }

    public double Time(Syntax time) => Number(time, "a time") is >= 0 and double value
        ? value
        : throw time.Location.Error("a time cannot be negative.");

    /// <summary>A part of a property that is outside any operator. A condition there is about the initial state.</summary>
    public Answer AtStart(Syntax part)
    {
        binder.Restart();
        if (!binder.IsCondition(part))
            return Answer.Exactly(Number(part, "a number outside P, S and R"));
        bool[] holds = Where(part);
        return model.Components[0].Initial.Index().Where(start => start.Item > 0).Select(start => holds[start.Index]).Distinct()
            .ToArray() is [bool always]
            ? Answer.Truth(always, always)
            : throw part.Location.Error("this condition holds in some of the initial states, and not in others.");
    }

    // A name of the properties' own would hide the model's.
    private void RefuseClashes(PropertyFile file, IReadOnlyDictionary<string, double> ofModel)
    {
        // A constant without a value only restates the model's.
        IEnumerable<Token> own = file.Definitions.Constants.Where(c => c.Value is not null || !ofModel.ContainsKey(c.Name.Text))
            .Select(constant => constant.Name)
            .Concat(file.Definitions.Formulas.Concat(file.Definitions.Labels).Select(definition => definition.Name))
            .Concat(file.Properties.Select(property => property.Label).OfType<Token>());
        foreach (Token name in own)
        {
            bool isQuoted = name.Kind == TokenKind.Quoted;
            if ((!isQuoted && ofModel.ContainsKey(name.Text)) || (!model.IsPlant && model.StateScope.Declares(name)))
            {
                throw name.Location.Error($"{Names.Quote(name.Text)} is already declared in the model"
                    + (isQuoted ? ", as a label or a state" : "") + "; choose another name here.");
            }
        }
    }

    // The other properties must still be answered after an error in one.
    private BoundNode Bind(Syntax syntax, bool isBool, string what)
    {
        binder.Restart();
        return binder.Bind(syntax, binder.Global, isBool, what);
    }

    private BoundNode Resolve(Token name)
    {
        if (name.Kind == TokenKind.Quoted && labels.TryGetValue(name.Text, out Definition? own))
            return boundLabels.TryGetValue(name.Text, out BoundNode? known) ? known : boundLabels[name.Text] = Label(own);
        if (name.Kind == TokenKind.Quoted && propertyNames.Contains(name.Text))
            throw name.Location.Error(
                $"{Names.Quote(name.Text)} is a property, which cannot stand in an operator or a definition.");
        try
        {
            return model.StateScope.Resolve(name);
        }
        catch (ModelException) when (name.Kind == TokenKind.Word && given.ContainsKey(name.Text))
        {
            return new Literal(Values[name.Text] = given[name.Text]);
        }
    }

    private BoundNode Label(Definition label)
    {
        if (labelsUnderWay.Count > Limits.Nesting)
            throw label.Name.Location.Error($"labels are nested more than {Limits.Nesting} deep.");
        if (!labelsUnderWay.Add(label.Name.Text))
            throw label.Name.Location.Error($"{Names.Quote(label.Name.Text)} is circular: its definition depends on itself.");
        try
        {
            return binder.Bind(label.Value, binder.Global, isBool: true, "a label");
        }
        finally
        {
            labelsUnderWay.Remove(label.Name.Text);
        }
    }
}
