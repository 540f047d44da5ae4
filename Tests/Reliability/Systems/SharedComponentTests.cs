using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Systems;

public sealed class SharedComponentTests
{
    /// <summary>With few terms the components are conditioned on. With many, each state of the pairs has a diagram.</summary>
    [Theory]
    [InlineData(12)]
    [InlineData(250)]
    public void Components_that_many_terms_share_agree_with_enumeration(int termCount)
    {
        const int Components = 14, Pairs = 2;
        const double Down = 0.8;
        var random = new Random(termCount);
        int[][] terms = [.. Enumerable.Range(0, termCount).Select(_ => random.GetItems([.. Enumerable.Range(0, Components)], 4))];
        string components = string.Join(',', Enumerable.Range(0, Components).Select(
            c => Invariant($$"""{"name": "c{{c}}", "count": {{(c < Pairs ? 2 : 1)}}, "failureProbability": {{Down}}}""")));
        string structure = string.Join(',', terms.Select(t => Invariant($"min(c{t[0]} + c{t[1]}, 2 * c{t[2]}, 1 + c{t[3]})")));

        // The second copies of the pairs are the highest bits.
        const int Copies = Components + Pairs;
        double exact = Enumerable.Range(0, 1 << Copies)
            .Where(up => terms.Any(t => Of(up, t[0]) + Of(up, t[1]) >= 2 && Of(up, t[2]) >= 1 && Of(up, t[3]) >= 1))
            .Sum(up => Math.Pow(1 - Down, int.PopCount(up)) * Math.Pow(Down, Copies - int.PopCount(up)));

        Solution solution = Model
            .Parse($$"""{"horizon": 1, "demand": 2, "components": [{{components}}], "structure": "max({{structure}})"}""")
            .Solve(new() { Measures = [Measure.Availability] }, null, TestContext.Current.CancellationToken);

        Assert.Equal(exact, solution.Availability(1), 1e-11);

        static int Of(int up, int c) => (up >> c & 1) + (c < Pairs ? up >> (Components + c) & 1 : 0);
    }
}
