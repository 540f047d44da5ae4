using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads a model's parameters, each after those that it is derived from.</summary>
internal static class ParameterReader
{
    /// <summary>The parameters in the file's order, as the options leave them. Their values go into the context.</summary>
    public static Parameter[] Read(Element? element, ReadContext context, SourceLocation file)
    {
        Member[] members = element?.Members("'parameters'") ?? [];
        var indices = new Dictionary<string, int>();
        foreach (Member member in members)
            indices.Add(member.Key, indices.Count);
        ParameterJson[] written = Array.ConvertAll(members, member => new ParameterJson(member, indices.Keys));
        LoadOptions options = context.Options;
        options.CheckNames("parameter", indices.Keys, file);

        var declared = new double[written.Length];
        List<int>[] sources = Array.ConvertAll(written, parameter => parameter.Sources.ConvertAll(name => indices[name]));
        foreach (int i in DependencyOrder.Of(sources, cycle => Cycle(cycle.ConvertAll(member => written[member]))))
        {
            // A formula that has been given a value in its place need not have one of its own.
            bool isReplaced = options.Values.TryGetValue(written[i].Name, out declared[i]) && written[i].IsDerived;
            if (!isReplaced)
                declared[i] = written[i].Evaluate(context.Values);
            context.Values.Add(written[i].Name, options.Apply(new(written[i].Name, declared[i])).Value);
        }

        var parameters = new Parameter[written.Length];
        for (int i = 0; i < parameters.Length; i++)
            parameters[i] = options.Apply(written[i].ToParameter(declared[i], context));
        return parameters;
    }

    private static ModelException Cycle(List<ParameterJson> members) => members[0].Location.Error(members.Count == 1
        ? $"the parameter {Names.Quote(members[0].Name)} is derived from itself, which is a cycle."
        : $"the parameters {Names.List(members.Select(member => member.Name))} are derived from one another in a cycle.");
}
