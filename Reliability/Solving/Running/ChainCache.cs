using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Solving.Running;

/// <summary>
/// Stands in for a method, and spares it the chains that an earlier point had too. What it returns depends on the problem and on
/// the first point alone, never on the order in which threads ask.
/// </summary>
internal sealed class ChainCache(Func<ChainProblem, Trajectory> method)
{
    // Each of the two generations holds about this many numbers: some tens of megabytes, however large the grid.
    private const long GenerationSize = 4_000_000;

    // About what a method keeps for each output on each piece of its mesh, and what any entry costs besides.
    private const int NumbersPerPiece = 32, NumbersPerEntry = 256;

    private static readonly SameProblem Same = new();

    private readonly Lock gate = new();
    private readonly Dictionary<ChainProblem, Trajectory> ofFirstPoint = new(Same);
    private Dictionary<ChainProblem, Lazy<Trajectory>> recent = new(Same), older = new(Same);
    private long recentSize, solves;

    /// <summary>How many chains the method has had to solve.</summary>
    public long Solves => Interlocked.Read(ref solves);

    /// <summary>
    /// For the first point, which is solved alone. Its chains are kept for good: the untouched ones are among them.
    /// </summary>
    public Trajectory SolveAndKeep(ChainProblem problem) => ofFirstPoint[AtAnyTolerance(problem)] = Run(problem);

    /// <summary>For random points, whose chains are those of the first point or else do not come back.</summary>
    public Trajectory SolveAndForget(ChainProblem problem) => OfFirstPoint(problem) ?? Run(problem);

    public Trajectory Solve(ChainProblem problem)
    {
        if (OfFirstPoint(problem) is Trajectory kept)
            return kept;

        // The chain of a whole system seldom comes back, and may be huge.
        if (problem.Key.Component is null)
            return Run(problem);

        Lazy<Trajectory>? entry;
        ChainProblem key = problem with { Progress = null, Options = problem.Options with { Threads = null } };
        bool isRecent;
        lock (gate)
        {
            isRecent = recent.TryGetValue(key, out entry);
            entry ??= recent[key] = older.GetValueOrDefault(key) ?? new(() => Run(problem));
        }
        return isRecent ? entry.Value : Admit(entry, problem);
    }

    // A component's share of the tolerance changes with the number of copies of the others. Its bound says if it still serves.
    private Trajectory? OfFirstPoint(ChainProblem problem) =>
        ofFirstPoint.TryGetValue(AtAnyTolerance(problem), out Trajectory? kept) && Serves(kept.Summary, problem) ? kept : null;

    private static ChainProblem AtAnyTolerance(ChainProblem problem) =>
        problem with { Progress = null, Options = problem.Options with { Tolerance = null, Threads = null } };

    private static bool Serves(RunSummary summary, ChainProblem problem) => problem.Options.Tolerance is not double tolerance
        || (summary.Status == SolveStatus.Converged && summary.ErrorBound <= tolerance);

    private Trajectory Run(ChainProblem problem)
    {
        Interlocked.Increment(ref solves);
        return method(problem);
    }

    /// <summary>Counts an entry's memory. When a generation is full, what was not used during the last one is dropped.</summary>
    private Trajectory Admit(Lazy<Trajectory> entry, ChainProblem problem)
    {
        long size = NumbersPerEntry + problem.Chain.Terms.Sum(term => 2L * term.Weights.EntryCount);
        try
        {
            size += (long)entry.Value.Mesh.Count * problem.Readout.Count * NumbersPerPiece;
            return entry.Value;
        }
        finally
        {
            lock (gate)
            {
                if ((recentSize += size) > GenerationSize)
                    (older, recent, recentSize) = (recent, new(Same), 0);
            }
        }
    }

    private sealed class SameProblem : IEqualityComparer<ChainProblem>
    {
        private static readonly SameChain Chains = new();

        // The record compares all the rest, so that nothing that a method reads can be overlooked.
        public bool Equals(ChainProblem? x, ChainProblem? y) => x == (y! with { Chain = x!.Chain, Readout = x.Readout })
            && Chains.Equals(x.Chain, y.Chain) && x.Readout.HasSameOutputs(y.Readout);

        public int GetHashCode(ChainProblem problem) =>
            HashCode.Combine(problem.Key, problem.Horizon, problem.Options.Tolerance, Chains.GetHashCode(problem.Chain));
    }
}
