using MssPinn.Engine.Threading;

namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>One of <see cref="StateParts"/>, and the worker that has it.</summary>
internal readonly struct StatePart(int index, int first, int end, int worker)
{
    public readonly int Index = index;
    public readonly int First = first;
    public readonly int End = end;
    public readonly int Worker = worker;
}

/// <summary>
/// A chain's states in runs that threads share out. The runs do not depend on the number of threads, so neither do the bits of a
/// sum that is taken within each run and then over the runs in order.
/// </summary>
/// <param name="stateCount">How many states there are.</param>
/// <param name="length">How many a run has. It should take some microseconds, which is what handing it out does.</param>
/// <param name="threads">The most threads to use; all cores if null.</param>
internal sealed class StateParts(int stateCount, int length, int? threads)
{
    /// <summary>A smaller chain is solved before a second thread repays its start.</summary>
    public const int FewestStatesToShare = 1000;

    // Several for each thread, so that they all finish together.
    private const int PartsPerWorker = 4;

    public readonly SpinningPool SpinningPool = new(stateCount < FewestStatesToShare ? 1
        : Math.Clamp((stateCount + length - 1) / length / PartsPerWorker, 1, threads ?? Environment.ProcessorCount));

    public int StateCount => stateCount;

    public int Count => (stateCount + length - 1) / length;

    public void Run(Action<StatePart> work)
    {
        if (Count == 1)
            work(Part(0, 0));
        else
            Share(work);
    }

    private void Share(Action<StatePart> work) => SpinningPool.For(Count, (part, worker) => work(Part(part, worker)));

    private StatePart Part(int index, int worker) =>
        new(index, index * length, Math.Min(stateCount, (index + 1) * length), worker);
}
