namespace MssPinn.Reliability.Chains.Time;

/// <summary>A stretch of the mission with no event, jump or kink inside it. Methods never step across its ends.</summary>
/// <param name="Start">Its start.</param>
/// <param name="Generator">Shared by neighbouring phases with the same rates, so work on it can be reused.</param>
/// <param name="Events">What happens at its start, in order.</param>
/// <param name="CellEnds">
/// Increasing times, the last of them its end, between which the rates are smooth: see <see cref="Expressions.Enclosures.RateMesh"/>.
/// </param>
/// <param name="IsSingularAtStart">A rate is infinite or not smooth at its start. Do not evaluate rates there.</param>
/// <remarks>
/// A method counts time from the start. It keeps the distribution unchanged for the <see cref="QuietTime"/>, samples every
/// cell up to each of the <see cref="LocalCellEnds"/>, and adds <see cref="UnresolvedError"/> to its bound.
/// </remarks>
internal sealed record Phase(
    double Start, Generator Generator, IReadOnlyList<ChainEvent> Events, double[] CellEnds, bool IsSingularAtStart)
{
    /// <summary>Why a bound that is mostly <see cref="UnresolvedError"/> missed its tolerance.</summary>
    public const string UnresolvedAdvice = "a rate has a spike or a singularity too sharp for double precision, and the bound "
        + "includes all that it may move. Write a spike as an event, or as a short piece with a constant rate.";

    public double End => CellEnds[^1];

    public double Length => End - Start;

    /// <summary>
    /// The cells' ends as times since the start, with finer cells among them that mission time cannot tell apart.
    /// </summary>
    public double[] LocalCellEnds { get; init; } = Since(Start, CellEnds);

    /// <summary>How long after a singular start a method begins, which is before the first cell ends. Otherwise zero.</summary>
    public double QuietTime { get; init; }

    /// <summary>The most that the quiet time and the rough cells can hide from a method, as an error in the 1-norm.</summary>
    public double UnresolvedError { get; init; }

    /// <summary>
    /// The instant so long after the start. The end is a plain time, so that the next phase starts exactly there.
    /// </summary>
    public Instant After(double elapsed) => elapsed < Length ? new(Start, elapsed) : new(End);

    private static double[] Since(double start, double[] times)
    {
        var elapsed = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
            elapsed[i] = times[i] - start;
        return elapsed;
    }
}
