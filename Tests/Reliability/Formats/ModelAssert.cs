using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Models;

namespace MssPinn.Tests.Reliability.Formats;

/// <summary>Reads models from text, and looks into them.</summary>
internal static class ModelAssert
{
    public static Model Read(ModelFormat format, string name, string text, LoadOptions? options = null) =>
        Model.FromText(text, format, options, name);

    public static LoadOptions Set(params (string Name, double Value)[] values) =>
        new() { Values = values.ToDictionary(pair => pair.Name, pair => pair.Value) };

    /// <summary>Every rate that is not zero at a time, keyed "from>to".</summary>
    public static SortedDictionary<string, double> Rates(this Model model, double time = 1, int component = 0)
    {
        Component chain = model.Components[component];
        var rates = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach ((var rate, RateMatrix weights) in chain.ToChain(model.ParameterValues()).Terms)
        {
            for (int from = 0; from < chain.StateCount; from++)
            {
                for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                {
                    string key = $"{chain.StateNames[from]}>{chain.StateNames[weights.Columns[k]]}";
                    if (rate.At(time) > 0)
                        rates[key] = rates.GetValueOrDefault(key) + rate.At(time) * weights.Values[k];
                }
            }
        }
        return rates;
    }

    public static string InitialState(this Model model) =>
        model.Components[0].StateNames[Array.IndexOf(model.Components[0].Initial, 1)];

    public static string[] UpStates(this Model model) =>
        [.. model.Components[0].StateNames.Where((_, state) => model.Components[0].Performance![state] >= model.Demand)];

    public static void HasRates(Model model, params (string Transition, double Rate)[] expected) =>
        SameRates(new(expected.ToDictionary(pair => pair.Transition, pair => pair.Rate), StringComparer.Ordinal), model.Rates());

    public static void SameRates(SortedDictionary<string, double> expected, SortedDictionary<string, double> actual)
    {
        Assert.Equal(expected.Keys, actual.Keys);
        Assert.All(expected, pair => Assert.Equal(pair.Value, actual[pair.Key], 1e-14 * pair.Value));
    }

    public static void Refuses(Func<Model> read, string cause, int? line = null)
    {
        ModelException error = Assert.Throws<ModelException>(read);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        if (line is not null)
            Assert.Equal(line, error.Line);
    }
}
