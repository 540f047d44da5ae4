using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>The limits on building a diagram. Steps are counted, so the outcome does not depend on the machine.</summary>
internal sealed class DiagramBudget(CancellationToken cancellation)
{
    /// <summary>In one table, which then takes 370 MB.</summary>
    public const int MostNodes = 1 << 24;

    /// <summary>Some seconds.</summary>
    public const long MostSteps = 24_000_000;

    private const int StepsBetweenChecks = 1 << 12;

    // An operation goes one call deeper for each variable, or two. So many fit in any thread's stack.
    private const int FewVariables = 1_000, StackPerVariable = 512;

    private long limit = MostSteps;

    public long Spent { get; private set; }

    /// <summary>Runs operations on a diagram of so many variables, with a stack that is deep enough.</summary>
    /// <returns>False if the budget ran out.</returns>
    public static bool Try(int variables, Action work)
    {
        bool fits = true;
        ExceptionDispatchInfo? fault = null;
        if (variables <= FewVariables)
        {
            Run();
        }
        else
        {
            var thread = new Thread(Run, (int)Math.Min(int.MaxValue, (long)StackPerVariable * (variables + FewVariables)));
            thread.Start();
            thread.Join();
        }
        fault?.Throw();
        return fits;

        void Run()
        {
            try
            {
                work();
            }
            catch (DiagramTooLargeException)
            {
                fits = false;
            }
            catch (Exception e) when (e is OperationCanceledException or OutOfMemoryException)
            {
                fault = ExceptionDispatchInfo.Capture(e);
            }
        }
    }

    /// <summary>Limits the steps from here on, within the whole budget.</summary>
    public void AllowAtMost(long steps) => limit = Math.Min(MostSteps, Spent + steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        if ((++Spent & (StepsBetweenChecks - 1)) == 0)
            Check();
    }

    private void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        if (Spent > limit)
            throw new DiagramTooLargeException();
    }
}
