using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Storage;

namespace MssPinn.Tests.Reliability.Storage;

public sealed class ChainMarkTests : IDisposable
{
    private const double Horizon = 100;

    private const string Marked = """
        {"states": [{"name": "a", "up": true}, {"name": "b", "up": true}, {"name": "c", "up": false}],
         "initial": {"a": 0.75, "b": 0.25},
         "transitions": [
           {"from": "a", "to": "b", "rate": [{"until": 20, "rate": 0.3}, {"until": 40, "rate": "0.01*t"}, {"rate": 0.1}]},
           {"from": "b", "to": "a", "rate": 1000}, {"from": "b", "to": "c", "rate": 1e-12},
           {"from": "c", "to": "b", "rate": "2 + 0.5*sin(2*pi*t/10)"}],
         "events": [
           {"every": 30, "moves": [{"from": "c", "to": "b", "probability": 0.9}]},
           {"at": [10, 50, 60], "moves": [{"from": "b", "to": "a", "probability": 1}]}]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\"a\": 0.75, \"b\": 0.25", "\"a\": 0.25, \"b\": 0.75", "initial distribution")]
    [InlineData("1e-12", "1.000001e-12", "rates")]
    [InlineData("0.3}", "0.3001}", "rates")]
    [InlineData("\"until\": 20", "\"until\": 20.01", "rates")]
    [InlineData("0.01*t", "0.01*(60 - t)", "rates")]
    [InlineData("0.5*sin", "0.6*sin", "rates")]
    [InlineData("\"every\": 30", "\"every\": 30.001", "events")]
    [InlineData("[10, 50, 60]", "[20, 30, 70]", "events")]
    [InlineData("0.9", "0.9001", "events")]
    [InlineData("\"to\": \"b\", \"probability\"", "\"to\": \"a\", \"probability\"", "events")]
    [InlineData("1e-12", "1.000000000000001e-12", null)]
    [InlineData("1000", "\"1000 + 0*t\"", null)]
    [InlineData("\"every\": 30", "\"at\": [30, 60, 90, 120]", null)]
    public void A_mark_sees_what_defines_a_chain_and_not_how_it_is_written(string text, string replacement, string? difference)
    {
        Assert.Contains(text, Marked);
        Chain edited = ChainOf(Marked.Replace(text, replacement, StringComparison.Ordinal));

        Assert.Equal(difference, ChainMark.Of(ChainOf(Marked), Horizon).Difference(edited, Horizon));
    }

    [Fact]
    public void A_mark_sees_the_order_of_events_that_fall_together()
    {
        Chain chain = ChainOf(Marked);
        Chain reversed = chain with { Events = [.. chain.Events.Reverse()] };

        Assert.Equal("events", ChainMark.Of(chain, Horizon).Difference(reversed, Horizon));
    }

    [Fact]
    public void A_large_chain_may_differ_in_every_last_bit_but_not_in_one_rate()
    {
        const int States = 50_000;
        static Chain Line(Func<int, double, double> change)
        {
            var rates = new RateMatrixBuilder();
            for (int state = 1; state < States; state++)
                rates.Add(state - 1, state, change(state, 1.0 / state));
            return new([1, .. new double[States - 1]], [new(Rate.One, rates.Build(States))], []);
        }
        var mark = ChainMark.Of(Line((_, rate) => rate), Horizon);

        Assert.Null(mark.Difference(Line((_, rate) => Math.BitIncrement(rate)), Horizon));
        Assert.Equal("rates", mark.Difference(Line((state, rate) => state == States - 1 ? 1.00001 * rate : rate), Horizon));
    }

    private Chain ChainOf(string json)
    {
        Model model = Model.Load(folder.Write("model.json", json));
        return model.Components[0].ToChain(model.ParameterValues());
    }
}
