using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Design;

public sealed class SweepTests
{
    /// <summary>A valve that is tested, in series with pumps that are repaired.</summary>
    internal static readonly Model Line = Model.Parse("""
        {"horizon": "H", "parameters": {"H": 1000, "T": 100, "lambda": 1e-4, "n": 2, "mu": 0.1, "spare": "n - 1"},
         "components": [
          {"name": "valve", "states": [{"name": "ok", "up": true}, {"name": "stuck", "up": false}], "initial": "ok",
           "transitions": [{"from": "ok", "to": "stuck", "rate": "lambda"}],
           "events": [{"every": "T", "moves": [{"from": "stuck", "to": "ok"}]}]},
          {"name": "pumps", "count": "n", "states": [{"name": "on", "up": true}, {"name": "off", "up": false}], "initial": "on",
           "transitions": [{"from": "on", "to": "off", "rate": 0.01}, {"from": "off", "to": "on", "rate": "mu"}]}],
         "structure": "min(valve, pumps)"}
        """);

    internal static readonly Model SpinningPool = Model.FromText(
        """
        ctmc
        const int N = 2;
        const double mu = 1;
        module units
            down : [0..N];
            [] down < N -> 0.1 : (down' = down + 1);
            [] down > 0 -> mu : (down' = down - 1);
        endmodule
        """,
        ModelFormat.Prism,
        new LoadOptions { Down = "down = N" });

    private static readonly DesignOptions MeanOnly = new() { Solve = new() { Measures = [Measure.MeanUnavailability] } };

    [Fact]
    public void Each_row_is_the_solve_at_its_values_with_the_last_name_fastest()
    {
        Sweep sweep = Run(Line, null, new("H", 500, 1000), new("T", 50, 100, 300));

        Assert.Equal([50, 100, 300, 50, 100, 300], sweep.Rows.Select(row => row.Parameters["T"]));
        Assert.Contains("reliability", sweep.Keys);
        Assert.DoesNotContain(sweep.Keys, key => key.StartsWith("components.", StringComparison.Ordinal));
        foreach (DesignPoint row in sweep.Rows)
        {
            ResultSet alone = Line.With(row.Parameters).Solve(cancellationToken: TestContext.Current.CancellationToken).Results();
            Assert.Equal(row.Parameters["H"], row.Horizon);
            Assert.All(sweep.Keys, key => Assert.Equal(alone.Find(key)?.Value() ?? 0, row.Value(key) ?? 0, 1e-9));
        }
    }

    [Fact]
    public void An_untouched_component_is_solved_once_even_as_its_share_of_the_tolerance_changes()
    {
        Assert.Equal(1 + 5, Run(Line, MeanOnly, SweepAxis.Linear("T", 100, 500, 5)).ChainSolves);
        Assert.Equal(3 + 4, Run(Line, MeanOnly, new("T", 100, 200, 300), new("mu", 1, 2, 3, 4)).ChainSolves);

        Sweep counts = Run(Line, MeanOnly, SweepAxis.Linear("n", 1, 8, 8));
        Assert.Equal(2, counts.ChainSolves);
        Assert.All(counts.Rows, row => Assert.InRange(row.ErrorBound!.Value, 0, 1e-8));
        Assert.Equal(7, counts.Rows[^1].Parameters["spare"]);
    }

    [Fact]
    public void The_number_of_threads_changes_no_digit()
    {
        string Csv(int threads)
        {
            using var text = new StringWriter();
            Sweep sweep = Run(Line, new() { Solve = new() { Threads = threads } }, new("n", 0.5, 3, 1), new("T", 70, -1, 900));
            sweep.WriteCsv(text);
            return text + string.Concat(sweep.Notes);
        }

        Assert.Equal(Csv(1), Csv(5));
    }

    [Fact]
    public void A_point_that_fails_is_marked_and_the_rest_go_on()
    {
        Sweep sweep = Run(Line, MeanOnly, new SweepAxis("lambda", -1, 1e-4));

        Assert.Equal(1, sweep.FailedCount);
        Assert.Contains("negative", sweep.Rows[0].Failure, StringComparison.Ordinal);
        Assert.Null(sweep.Rows[0].Value("meanUnavailability"));
        Assert.Equal(SolveStatus.Converged, sweep.Rows[1].Status);
    }

    [Fact]
    public void A_constant_may_change_the_states()
    {
        Sweep sweep = Run(SpinningPool, new() { Solve = new() { Horizon = 1 } }, new SweepAxis("N", 1, 2));

        Assert.Equal(0.1 / 1.1, sweep.Rows[0].Value("steadyState.unavailability")!.Value, 1e-12);
        Assert.Equal(0.01 / 1.11, sweep.Rows[1].Value("steadyState.unavailability")!.Value, 1e-12);
        Assert.Equal(3, sweep.Keys.Count(key => key.StartsWith("states.", StringComparison.Ordinal)));
    }

    [Fact]
    public void Ranges_give_the_decimals_that_were_meant()
    {
        Assert.Equal([-0.1, 0, 0.1, 0.2, 0.3], SweepAxis.Linear("x", -0.1, 0.3, 5).Values);
        Assert.Equal([1e-7, 1e-6, 1e-5, 1e-4], SweepAxis.Logarithmic("x", 1e-7, 1e-4, 4).Values);
        Assert.Distinct(SweepAxis.Linear("x", 1, 1 + 1e-12, 9).Values);
    }

    private static Sweep Run(Model model, DesignOptions? options, params SweepAxis[] grid) =>
        model.Sweep(grid, options, cancellationToken: TestContext.Current.CancellationToken);
}
