using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;

namespace MssPinn.Tests.Reliability.Chains;

public sealed class CycleSweepTests
{
    private const int Places = 100;

    [Fact]
    public void Sweeps_that_are_well_on_their_way_go_on_to_the_end()
    {
        const double Load = 0.77;
        Assert.Null(OnQueue(Load).Run(1000, stopsIfSlow: false, TestContext.Current.CancellationToken));

        (double total, double full) = OnQueue(Load).Run(100_000, stopsIfSlow: true, TestContext.Current.CancellationToken)!.Value;
        Assert.Equal(1, total * (1 - Load) / (1 - Math.Pow(Load, Places)), 1e-9);
        Assert.Equal(1, full / Math.Pow(Load, Places - 1), 1e-9);
    }

    [Fact]
    public void Slow_sweeps_make_way_for_another_method()
    {
        Assert.NotNull(OnQueue(0.85).Run(100_000, stopsIfSlow: false, TestContext.Current.CancellationToken));
        Assert.Null(OnQueue(0.85).Run(100_000, stopsIfSlow: true, TestContext.Current.CancellationToken));
    }

    /// <summary>Sums the weights of all states of a queue, and that of the last.</summary>
    private static CycleSweeps OnQueue(double load)
    {
        var rates = new RateMatrixBuilder();
        for (int length = 1; length < Places; length++)
        {
            rates.Add(length - 1, length, load);
            rates.Add(length, length - 1, 1);
        }
        var sweeps = new CycleSweeps(rates.Build(Places), home: 0);
        sweeps.Start([.. Enumerable.Repeat(1.0, Places)], [.. Enumerable.Repeat(0.0, Places - 1), 1]);
        return sweeps;
    }
}
