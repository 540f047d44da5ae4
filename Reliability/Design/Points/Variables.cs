using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;

namespace MssPinn.Reliability.Design.Points;

/// <summary>The parameters and PRISM constants of a model, as things to vary.</summary>
internal sealed class Variables
{
    private readonly Model model;
    private readonly HashSet<string> whole;

    public Variables(Model model)
    {
        this.model = model;
        List<ConstantSyntax> constants =
            model.Source is { Format: ModelFormat.Prism } source ? ModelParser.Parse(source.Files[0]).Constants : [];
        All = [.. constants.Select(constant => constant.Name.Text).Union(model.Parameters.Select(parameter => parameter.Name))];
        whole = [.. model.CountParameters, .. constants.Where(c => c.Type is "int" or "bool").Select(c => c.Name.Text)];
    }

    public readonly List<string> All;

    /// <summary>Whether it sets a count, or is an integer or boolean constant.</summary>
    public bool IsWhole(string name) => whole.Contains(name);

    /// <exception cref="ModelException">There is no name, or one is unknown or comes twice.</exception>
    public void Check(IReadOnlyList<string> varied)
    {
        if (varied.Count == 0)
            throw new ModelException("there is nothing to vary; name a parameter and its values.");
        var seen = new HashSet<string>();
        foreach (string name in varied)
        {
            if (!All.Contains(name))
                throw model.Location.Error($"cannot vary the {Names.Unknown("parameter", name, All)}");
            if (!seen.Add(name))
                throw new ModelException($"{Names.Quote(name)} is varied twice; give it one range.");
        }
    }
}
