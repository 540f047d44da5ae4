using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace MssPinn.Engine.Threading;

/// <summary>
/// Threads for a series of parallel loops that each take well under a millisecond. A sleeping thread tends to be woken on the
/// waker's own core, and so joins such a loop after its end. These helpers stay awake between loops, and end when none comes.
/// </summary>
/// <remarks>One thread leads. It does every part that no helper has taken, so it never waits for a helper to start.</remarks>
internal sealed class SpinningPool(int threads)
{
    // Some twenty times what starting a thread takes.
    private static readonly TimeSpan WakefulTime = TimeSpan.FromMilliseconds(2);

    // After so many looks a waiting thread offers its core at each, since the one that it waits for may be queued behind it.
    private const int BusyLooks = 200;

    private readonly int[] isAwake = new int[threads];
    private volatile Loop? current;

    /// <summary>How many helpers the calling thread has started, in any pool. It shows if a limit on threads is kept.</summary>
    [field: ThreadStatic]
    public static int StartedByThisThread { get; private set; }

    public int Threads => threads;

    /// <summary>Runs (part, worker) for every part. A worker mostly gets the parts that it had before, and has cached.</summary>
    public void For(int parts, Action<int, int> run)
    {
        if (threads == 1 || parts == 1)
        {
            for (int part = 0; part < parts; part++)
                run(part, 0);
            return;
        }

        var loop = current = new Loop(parts, Math.Min(parts, threads), run);
        Join(loop, 0);
        for (int looks = 0; !loop.IsDone; looks++)
            Pause(looks);
        current = null;
        loop.Fault?.Throw();
    }

    private static void Pause(int looks)
    {
        if (looks is >= 0 and < BusyLooks)
            Thread.SpinWait(1);
        else
            Thread.Yield();
    }

    /// <summary>Each worker starts the next, so that the leader pays for one start at most.</summary>
    private void Join(Loop loop, int worker)
    {
        int next = worker + 1;
        if (next < loop.Workers && Interlocked.Exchange(ref isAwake[next], 1) == 0)
            Start(next);
        if (worker < loop.Workers)
            loop.Work(worker);
    }

    private void Start(int worker)
    {
        try
        {
            new Thread(() => Help(worker)) { IsBackground = true, Name = "MssPinn solve" }.UnsafeStart();
            StartedByThisThread++;
        }
        catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
        {
            // The others do its share.
        }
    }

    private void Help(int worker)
    {
        Loop? joined = null;
        long idleSince = Stopwatch.GetTimestamp();
        for (int looks = 0; looks == 0 || Stopwatch.GetElapsedTime(idleSince) < WakefulTime; looks++)
        {
            if (current is not Loop loop || loop == joined)
            {
                Pause(looks);
                continue;
            }
            Join(joined = loop, worker);
            (looks, idleSince) = (0, worker < loop.Workers ? Stopwatch.GetTimestamp() : idleSince);
        }
        Volatile.Write(ref isAwake[worker], 0);
    }

    private sealed class Loop(int parts, int workers, Action<int, int> run)
    {
        private readonly int[] isTaken = new int[parts];
        private int done;

        public int Workers => workers;

        public bool IsDone => Volatile.Read(ref done) == isTaken.Length;

        public ExceptionDispatchInfo? Fault { get; private set; }

        /// <summary>Goes through its own share of the parts, and then takes what is left of the others, from the back.</summary>
        public void Work(int worker)
        {
            int count = isTaken.Length, first = (int)((long)count * worker / workers), finished = 0;
            int share = (int)((long)count * (worker + 1) / workers) - first;
            for (int i = 0; i < count; i++)
            {
                int part = i < share ? first + i : (first + count - 1 - (i - share)) % count;
                if (isTaken[part] != 0 || Interlocked.Exchange(ref isTaken[part], 1) != 0)
                    continue;
                finished++;
                try
                {
                    if (Fault is null)
                        run(part, worker);
                }
                catch (Exception error)
                {
                    Fault = ExceptionDispatchInfo.Capture(error);
                }
            }
            Interlocked.Add(ref done, finished);
        }
    }
}
