using MssPinn.Engine.Sampling;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation;

/// <summary>Draws the random branches of a state space.</summary>
internal sealed class Chance : IChance
{
    public readonly SeededRandom Random = new(0);

    public int Pick(ReadOnlySpan<double> probabilities)
    {
        double point = Random.NextDouble();
        for (int outcome = 0; outcome < probabilities.Length; outcome++)
        {
            if ((point -= probabilities[outcome]) < 0)
                return outcome;
        }
        return probabilities.LastIndexOfAnyExcept(0.0);
    }
}
