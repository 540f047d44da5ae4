using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>The same model with another value for one parameter or PRISM constant.</summary>
    /// <remarks>The parameters derived from it follow. One that is itself derived stops following its formula.</remarks>
    /// <exception cref="ModelException">The model has no such name, or is not valid with that value.</exception>
    public Model With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        return With(new Dictionary<string, double> { [name] = value });
    }

    /// <summary>The same model with other values for several parameters or PRISM constants, which all change at once.</summary>
    /// <exception cref="ModelException">The model lacks one of the names, or is not valid with those values.</exception>
    public Model With(IReadOnlyDictionary<string, double> values) => With(values, movesDistributions: true);

    /// <param name="values">The new values.</param>
    /// <param name="movesDistributions">
    /// Whether a distribution's formulas must follow them. A model that is only to be solved is made sooner without that.
    /// </param>
    /// <param name="isSample">See <see cref="LoadOptions.IsSample"/>.</param>
    internal Model With(IReadOnlyDictionary<string, double> values, bool movesDistributions, bool isSample = false)
    {
        ArgumentNullException.ThrowIfNull(values);
        LoadOptions options = Source?.Options ?? new();
        var merged = new Dictionary<string, double>(options.Values);
        foreach ((string name, double value) in values)
            merged[name] = value;
        options = (options with { Values = merged, IsSample = isSample }).Snapshot();
        ModelSource? source = Source?.With(options);

        // A constant may shape the state space, so only a parameter can change without reading the model again.
        Dictionary<string, double> before = ParameterValues();
        if (source is null)
            options.CheckNames("parameter", before.Keys, Location);
        else if (!values.Keys.All(before.ContainsKey))
            return source.Build();

        bool hasFormulas = movesDistributions || Parameters.Any(parameter => parameter.Definition is not null);
        if (source is { Format: ModelFormat.OpenPsa } && Parameters.Any(parameter => parameter.Definition is not null))
            return source.Build();
        Model changed = Copy(hasFormulas && source?.Tree is Element tree
            ? JsonModelReader.ReadParameters(tree, options)
            : [.. Parameters.Select(options.Apply)]);
        changed.Source = source;
        Dictionary<string, double> after = changed.ParameterValues();
        bool isReshaped = Uses.Any(use => use.Role != ParameterRole.Rate && before[use.Parameter] != after[use.Parameter]);
        if (source is not null && (isReshaped || Components[0].Unexplored is not null))
            return source.Build();

        // The chains are shared, since their rates are still in terms of the parameters. It remains to check those rates.
        foreach (Component component in Components)
        {
            foreach (RateTerm term in component.Terms)
                term.Rate.Bind(after);
        }
        return changed;
    }
}
