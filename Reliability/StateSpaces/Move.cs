namespace MssPinn.Reliability.StateSpaces;

/// <summary>A way for one part to leave the present state: at a rate, or after a delay.</summary>
/// <param name="Id">Tells it from the part's other moves, for as long as the part is not restarted.</param>
/// <param name="Weight">
/// What multiplies its term's rate. For a delay, the speed of its clock: at 0 the clock stands still and keeps its age.
/// </param>
/// <param name="Term">Its place in <see cref="StateSpace.Rates"/>. The first of those is the constant 1.</param>
/// <param name="Delay">Its place in <see cref="StateSpace.Laws"/>, or −1 if it has a rate.</param>
internal readonly record struct Move(int Id, double Weight, int Term = 0, int Delay = -1)
{
    public bool IsDelay => Delay >= 0;
}

/// <summary>Is shown a state's successors, one at a time.</summary>
internal interface ISuccessors
{
    /// <summary>The space is in the successor during this call, and the weight includes the chance of that outcome.</summary>
    /// <returns>False to see no more.</returns>
    bool Add(Move move);
}
