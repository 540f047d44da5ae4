using MssPinn.Reliability.Expressions;

namespace MssPinn.Tests.Reliability.Expressions;

public class BisectionTests
{
    [Fact]
    public void A_search_counts_the_items_that_pass_and_tests_no_others()
    {
        for (int count = 0; count < 10; count++)
        {
            for (int passing = 0; passing <= count; passing++)
            {
                bool[] items = [.. Enumerable.Range(0, count).Select(i => i < passing)];
                var search = new Bisection(count);
                while (search.IsOpen)
                    search.Narrow(items[search.Middle]);
                Assert.Equal(passing, search.Passed);
            }
        }
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(0.1)]
    [InlineData(1e300)]
    public void A_bracket_closes_on_a_number_of_any_magnitude(double edge) =>
        Assert.Equal((Math.BitDecrement(edge), edge), Bisection.Bracket(x => x < edge, 0, double.MaxValue));
}
