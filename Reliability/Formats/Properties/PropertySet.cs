using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability;

/// <summary>Questions in PRISM's property language, with the constants and labels that they come with. Immutable.</summary>
public sealed class PropertySet
{
    private PropertySet(PropertyFile file, Dictionary<string, double> values)
    {
        (File, Values) = (file, values);
        ModelSyntax definitions = file.Definitions;
        RequireDistinct(definitions.Constants.Select(c => c.Name).Concat(definitions.Formulas.Select(f => f.Name)));

        // Both are written in quotes.
        RequireDistinct(
            definitions.Labels.Select(label => label.Name).Concat(file.Properties.Select(p => p.Label).OfType<Token>()));
    }

    /// <summary>The number of properties.</summary>
    public int Count => File.Properties.Count;

    internal readonly PropertyFile File;

    internal readonly IReadOnlyDictionary<string, double> Values;

    /// <summary>Reads a file of properties, such as a .props or .csl file.</summary>
    /// <exception cref="ModelException">The file cannot be read, has a syntax error, or declares a name twice.</exception>
    public static PropertySet Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(PropertyParser.Parse(TextFile.Read(path, Limits.WrittenFileBytes)), []);
    }

    /// <summary>Reads one property, or all that a file of them may hold.</summary>
    /// <param name="text">Such as <c>P=? [ F&lt;=100 "down" ]</c>.</param>
    /// <param name="source">What errors call the text, before the line and the column.</param>
    /// <exception cref="ModelException">It has a syntax error, or declares a name twice.</exception>
    public static PropertySet Parse(string text, string source = "property")
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(PropertyParser.Parse(TextFile.Read(text, source, Limits.WrittenFileBytes)), []);
    }

    /// <summary>The properties of several sets, in turn. Each may use the constants and labels of all.</summary>
    /// <exception cref="ModelException">Two of them declare the same name.</exception>
    public static PropertySet Join(params IEnumerable<PropertySet> sets)
    {
        ArgumentNullException.ThrowIfNull(sets);
        (var all, var values) = (new PropertyFile([], new(), []), new Dictionary<string, double>());
        foreach (PropertySet set in sets)
        {
            all.Properties.AddRange(set.File.Properties);
            all.Definitions.Constants.AddRange(set.File.Definitions.Constants);
            all.Definitions.Formulas.AddRange(set.File.Definitions.Formulas);
            all.Definitions.Labels.AddRange(set.File.Definitions.Labels);
            all.Words.UnionWith(set.File.Words);
            foreach ((string name, double value) in set.Values)
                values[name] = value;
        }
        return new(all, values);
    }

    /// <summary>The same properties with a value for one of their constants. A <c>bool</c> constant takes 1 or 0.</summary>
    /// <exception cref="ModelException">No property has that name in it, or the value is not finite.</exception>
    public PropertySet With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!File.Words.Contains(name))
            throw new ModelException(
                "cannot set the " + Names.Unknown("constant", name, File.Definitions.Constants.Select(c => c.Name.Text)));
        return double.IsFinite(value)
            ? new(File, new(Values) { [name] = value })
            : throw new ModelException($"the value given for {Names.Quote(name)} must be a finite number.");
    }

    private static void RequireDistinct(IEnumerable<Token> names)
    {
        var seen = new HashSet<string>();
        foreach (Token name in names)
        {
            if (!seen.Add(name.Text))
                throw name.Location.Error($"{Names.Quote(name.Text)} is already declared.");
        }
    }
}
