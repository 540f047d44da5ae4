using MssPinn.Engine.Threading;

namespace MssPinn.Tests.Engine;

public sealed class SpinningPoolTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Every_part_runs_once_and_no_two_share_a_worker(int threads)
    {
        var pool = new SpinningPool(threads);
        var isBusy = new int[threads];
        for (int round = 0; round < 1000; round++)
        {
            // Now and then the helpers run out of patience, and must be started again.
            if (round % 100 == 99)
                Thread.Sleep(5);
            var runs = new int[1 + round % 13];
            pool.For(runs.Length, (part, worker) =>
            {
                Assert.Equal(0, Interlocked.Exchange(ref isBusy[worker], 1));
                Thread.SpinWait(20);
                Interlocked.Increment(ref runs[part]);
                Volatile.Write(ref isBusy[worker], 0);
            });
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void Parts_run_side_by_side()
    {
        using var meeting = new Barrier(3);
        new SpinningPool(3).For(3, (_, _) => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1))));
    }

    [Fact]
    public void A_fault_comes_out_as_it_is_and_the_pool_works_on()
    {
        var pool = new SpinningPool(2);
        Assert.Throws<OperationCanceledException>(() => pool.For(8, (part, _) =>
        {
            if (part == 7)
                throw new OperationCanceledException();
        }));

        int total = 0;
        pool.For(8, (part, _) => Interlocked.Add(ref total, part));
        Assert.Equal(28, total);
    }
}
