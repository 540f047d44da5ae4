using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Systems.DependenceTests;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Systems;

/// <summary>Reliability and MTTF with no joint chain, and the shares of long lists.</summary>
public sealed class SeriesTests
{
    [Theory]
    [InlineData("min(", ", ", ")")]
    [InlineData("", " * ", "")]
    [InlineData("", " & ", "")]
    [InlineData("!(!", " | !", ")")]
    public void A_series_of_pairs_has_the_product_of_their_reliabilities(string start, string between, string end)
    {
        // A pair's reliability is a sum of two exponentials, so that of n alike is a binomial sum of them.
        const int Pairs = 30;
        const double Fail = 0.01, Repair = 0.5;
        double sum = (3 * Fail) + Repair, root = Math.Sqrt((sum * sum) - (8 * Fail * Fail));
        (double slow, double fast) = ((sum - root) / 2, (sum + root) / 2);
        (double a, double b) = (fast / root, -slow / root);
        double mttf = 0, ways = 1;
        for (int k = 0; k <= Pairs; ways = ways * (Pairs - k) / ++k)
            mttf += ways * Math.Pow(a, Pairs - k) * Math.Pow(b, k) / (((Pairs - k) * slow) + (k * fast));
        string structure =
            start + string.Join(between, Enumerable.Range(0, Pairs).Select(c => Invariant($"atleast(1, c{c})"))) + end;

        Solution solution = List(Pairs, _ => """ "count": 2, "mttf": 100, "mttr": 2 """, structure).Solve();

        AssertClose(Math.Pow((a * Math.Exp(-100 * slow)) + (b * Math.Exp(-100 * fast)), Pairs), solution.Reliability(100));
        Assert.Equal(mttf, solution.Mttf, solution.Results().Find("mttf")!.Error()!.Value);
        AssertClose(mttf, solution.Mttf);
    }

    [Fact]
    public void Repaired_parts_with_ages_in_series_last_until_the_first_life_ends()
    {
        Solution solution = List(4, c => Invariant($""" "life": "weibull(2, {100 * (c + 1)})", "repair": 5 """)).Solve(
            new() { Measures = [Measure.Reliability, Measure.Mttf] });
        double scale = 100 / Math.Sqrt(1 + (1 / 4.0) + (1 / 9.0) + (1 / 16.0));

        AssertClose(Math.Exp(-Math.Pow(100 / scale, 2)), solution.Reliability(100));
        AssertClose(scale * Math.Sqrt(Math.PI) / 2, solution.Mttf);
    }

    [Fact]
    public void A_vote_that_is_never_repaired_has_an_MTTF_with_no_joint_chain() => AssertClose(
        1000 * Math.Sqrt(Math.PI) / 2 * ((3 / Math.Sqrt(2)) - (2 / Math.Sqrt(3))),
        List(1, _ => """ "count": 3, "life": "weibull(2, 1000)" """, "atleast(2, c0)").Solve().Mttf);

    [Fact]
    public void A_module_that_may_never_fail_leaves_the_others_to_decide()
    {
        Solution mixed =
            List(14, c => c == 0 ? """ "mttf": 50, "mttr": 1 """ : """ "count": 2, "failureProbability": 0.1 """).Solve();
        Solution lasting =
            List(14, _ => """ "count": 2, "failureProbability": 0.1 """).Solve(new() { Measures = [Measure.Mttf] });

        AssertClose(50 * Math.Pow(0.99, 13), mixed.Mttf);
        Assert.Equal(double.PositiveInfinity, lasting.Mttf);
    }

    [Fact]
    public void The_shares_of_a_long_list_are_what_goes_with_each_row()
    {
        static string Row(int c) =>
            Invariant($""" "count": {2 + (c % 2)}, "capacity": 0.5, "mttf": {200 + (30 * c)}, "mttr": 8 """);
        var totals = new SolveOptions { Measures = [Measure.TotalDeficiency, Measure.ExpectedDowntime, Measure.Importance] };
        Solution all = List(12, Row).Solve(totals);
        Solution without = List(12, c => c == 4 ? """ "count": 2, "failureProbability": 0 """ : Row(c)).Solve(totals);

        AssertClose(1 - (without.TotalDeficiency / all.TotalDeficiency), all.DeficiencyShare("c4"));
        AssertClose(1 - (without.ExpectedDowntime / all.ExpectedDowntime), all.UnavailabilityShare("c4"));
    }

    [Fact]
    public void A_saved_series_gives_the_same_results() =>
        AssertSurvivesSaving(List(12, c => Invariant($""" "count": 2, "mttf": {100 + c}, "mttr": 2 """)));

    [Fact]
    public void Under_a_demand_that_changes_a_series_has_the_product_of_its_parts_reliabilities()
    {
        static double Reliability(int pairs) => List(
            pairs, _ => """ "count": 2, "capacity": 0.5, "mttf": 2000, "mttr": 9 """,
            demand: """{"levels": [0.5, 1], "step": 30}""")
            .Solve(new() { Measures = [Measure.Reliability] }).Reliability(100);

        AssertClose(Math.Pow(Reliability(1), 15), Reliability(15));
    }

    [Fact]
    public void Where_reliability_is_left_out_a_note_bounds_it()
    {
        Solution solution = List(1, _ => """ "count": 2, "life": "weibull(2, 100)", "repair": 5 """, "c0")
            .Solve(new() { Method = SolveMethod.GaussNewton });

        Assert.False(solution.Has(Measure.Reliability));
        Assert.Contains(solution.Notes,
            note => note.Contains(Invariant($"at most {1.005 * solution.ExpectedFailures:0.00e+0}"), StringComparison.Ordinal));
    }

    private static Model List(int rows, Func<int, string> row, string? structure = null, string demand = "1")
    {
        IEnumerable<int> all = Enumerable.Range(0, rows);
        structure ??= $"min(1, {string.Join(", ", all.Select(c => Invariant($"c{c}")))})";
        string components = string.Join(", ", all.Select(c => Invariant($$"""{"name": "c{{c}}", {{row(c)}} }""")));
        return Json($""" "components": [{components}], "structure": "{structure}", "demand": {demand} """);
    }
}
