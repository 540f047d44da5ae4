namespace MssPinn.Reliability.Chains.Delays;

/// <summary>A probability that a fixed delay moves at one instant.</summary>
/// <param name="time">The instant.</param>
/// <param name="round">
/// Orders what happens at that instant. Delays that end then go in round 0, and any delays of zero that they set off in the next
/// rounds. The events go in <see cref="EventRound"/>, and delays of zero follow them again.
/// </param>
/// <param name="delay">Which of the chain's delays.</param>
/// <param name="mass">The probability.</param>
internal readonly struct Impulse(double time, int round, int delay, double mass)
{
    /// <summary>Later than any run of zero delays, which cannot visit a state twice.</summary>
    public const int EventRound = 1 << 24;

    public readonly double Time = time;
    public readonly int Round = round;
    public readonly int Delay = delay;
    public readonly double Mass = mass;
}
