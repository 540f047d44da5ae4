using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads the correlations of a model's uncertain parameters.</summary>
internal static class CorrelationReader
{
    // Their matrix is dense.
    private const int MostParameters = 200;

    public static string[] Keys => ["between", "value", "description"];

    public static IReadOnlyList<Correlation> Read(Element? list, Parameter[] parameters, ReadContext context)
    {
        if (list is null)
            return [];
        Dictionary<string, Parameter> byName = parameters.ToDictionary(parameter => parameter.Name);
        var correlations = new List<Correlation>();
        var pairs = new HashSet<(string, string)>();
        foreach (Element item in list.Items("'correlations'"))
        {
            Correlation next = ReadOne(item.Fields("a correlation", Keys), byName, context);
            if (!pairs.Add((next.First, next.Second)) || !pairs.Add((next.Second, next.First)))
                throw item.Location.Error($"{Names.Quote(next.First)} and {Names.Quote(next.Second)} have two correlations.");
            correlations.Add(next);
        }

        string[] names = [.. correlations.SelectMany(pair => (string[])[pair.First, pair.Second]).Distinct()];
        if (names.Length > MostParameters)
            throw list.Location.Error(Invariant($"{names.Length:N0} parameters are correlated; the limit is {MostParameters}."));
        return Cholesky.TryFactor(Correlation.MatrixOf(correlations, names))
            ? correlations.AsReadOnly()
            : throw list.Location.Error(
                $"the correlations of {Names.List(names)} contradict one another: their matrix is not positive definite. "
                + "A pair that is not listed has a correlation of 0.");
    }

    private static Correlation ReadOne(Fields fields, Dictionary<string, Parameter> parameters, ReadContext context)
    {
        Element between = fields.Required("between");
        if (between.Items("'between'") is not [Element one, Element other])
            throw between.Location.Error("'between' must list two parameters.");
        string first = Uncertain(one, parameters), second = Uncertain(other, parameters);
        if (first == second)
            throw between.Location.Error($"'between' names {Names.Quote(first)} twice.");
        _ = fields.Description;

        string what = $"the correlation of {Names.Quote(first)} and {Names.Quote(second)}";
        Quantity value = context.Number(fields.Required("value"), what, ParameterRole.Distribution);
        return Math.Abs(value.Value) < 1 ? new(first, second, value.Value)
            : throw value.Not(Math.Abs(value.Value) > 1
                ? "between -1 and 1"
                : "above -1 and below 1 (to tie two parameters together, derive one from the other)");
    }

    private static string Uncertain(Element element, Dictionary<string, Parameter> parameters)
    {
        string name = element.Text("a name in 'between'");
        if (!parameters.TryGetValue(name, out Parameter? parameter))
            throw element.Location.Error($"a correlation names the {Names.Unknown("parameter", name, parameters.Keys)}");
        return parameter.Distribution is not null
            ? name
            : throw element.Location.Error($"a correlation names {Names.Quote(name)}, which has no 'distribution'.");
    }
}
