namespace MssPinn.Reliability.StateSpaces;

/// <summary>
/// Decides every random branch of a state space. A simulator draws one, and <see cref="Outcomes"/> goes through them all, so
/// what a move means is written once.
/// </summary>
internal interface IChance
{
    /// <summary>One of some outcomes, whose probabilities add up to 1.</summary>
    int Pick(ReadOnlySpan<double> probabilities);

    /// <summary>Sets how many of some like copies have each outcome, when each picks on its own.</summary>
    void Share(int copies, ReadOnlySpan<double> probabilities, Span<int> shares)
    {
        shares.Clear();
        for (int copy = 0; copy < copies; copy++)
            shares[Pick(probabilities)]++;
    }
}
