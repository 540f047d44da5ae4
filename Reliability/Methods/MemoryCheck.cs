using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods;

/// <summary>Refuses a chain that its method cannot hold in memory, with its size and what to do.</summary>
internal sealed class MemoryCheck(ChainProblem problem, MethodTraits method)
{
    private const double Megabyte = 1 << 20;

    // Less than this is not worth asking the runtime about.
    private const double Negligible = 8 * Megabyte;

    private readonly Chain chain = problem.Chain;

    /// <summary>What the runtime may use in all: its heap limit, its share of a container's, or the machine's memory.</summary>
    private static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    // As many as if no two events fell together.
    private double Occurrences => chain.Events.Count == 0 ? 0 : chain.Events.Sum(e => e.Every is double period
        ? Math.Max(0, Math.Floor((problem.Horizon - (e.First ?? period)) / period) + 1)
        : e.At.Count);

    private long Transitions => chain.Terms.Sum(term => (long)term.Weights.EntryCount);

    /// <exception cref="ModelException">The chain is sure not to fit, or has proved not to.</exception>
    public static Trajectory Solve(ChainProblem problem, MethodTraits method, Func<ChainProblem, Trajectory> solver)
    {
        var check = new MemoryCheck(problem, method);
        check.RequireRoom();
        try
        {
            return solver(problem);
        }
        catch (OutOfMemoryException)
        {
            // What the method held is let go by now, so there is room to say so.
            throw check.Refusal(Invariant($"needs more than the {Limit / Megabyte:N0} MB that the runtime has"));
        }
    }

    /// <summary>Refuses the chain unless the least that it needs fits beside what is in use.</summary>
    /// <param name="limit">The bytes to be had, in place of the runtime's own limit.</param>
    public void RequireRoom(long? limit = null)
    {
        if (method.Footprint is not Footprint footprint || chain.IsSemiMarkov)
            return;
        double Need(double events) => SizeOf(footprint) + footprint.OfPhases(events, problem.Readout.Count);

        // The exact answer takes a collection and a list of all the events, so a generous one comes first.
        double most = Need(Occurrences);
        if (most < Negligible || most + GC.GetTotalMemory(forceFullCollection: false) <= (limit ??= Limit))
            return;
        double least = Need(InstantsOfEvents()) + GC.GetTotalMemory(forceFullCollection: true);
        if (least > limit)
            throw Refusal(Invariant($"needs at least {least / Megabyte:N0} MB, but the runtime has {limit / Megabyte:N0} MB"));
    }

    // Rates in pieces need not all be held at once, so only the largest term is sure to be.
    private double SizeOf(Footprint footprint)
    {
        int largest = 0;
        foreach (RateTerm term in chain.Terms)
            largest = Math.Max(largest, term.Weights.EntryCount);
        return footprint.OfChain(chain.StateCount, largest);
    }

    private int InstantsOfEvents() => chain.Events.SelectMany(e => e.TimesBefore(problem.Horizon)).Distinct().Count();

    private ModelException Refusal(string need)
    {
        Footprint footprint = method.Footprint ?? Footprint.GaussNewton;
        double events = Occurrences;
        bool isLong = footprint.OfPhases(events + 1, problem.Readout.Count) > SizeOf(footprint);
        string size = Invariant($"{chain.StateCount:N0} states and ")
            + (isLong && events > 0 ? Invariant($"{events:N0} events") : Invariant($"{Transitions:N0} transitions"));

        bool isConstantInPieces = chain.Terms.All(term => term.Rate.Pieces.All(piece => !piece.Formula.DependsOnTime));
        string lighter = method.Method == SolveMethod.Uniformization || chain.IsSemiMarkov ? Mention.MonteCarlo
            : isConstantInPieces ? Mention.Uniformization
            : method.Method == SolveMethod.Ode ? Mention.MonteCarlo
            : Mention.Ode;
        string smaller = isLong ? $"shorten the horizon, ask for less with {Mention.Measures}" : "make the model smaller";
        return new ModelException($"there is not enough memory: with {size}, {method.Name} {need}. "
            + $"Try {lighter}, which needs less. Otherwise {smaller}, or allow the process more memory.");
    }
}
