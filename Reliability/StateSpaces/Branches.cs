using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.StateSpaces;

/// <summary>The states of its chain that a copy may go to, with their probabilities.</summary>
internal sealed class Branches(int[] states, double[] probabilities)
{
    public readonly int[] States = states;
    public readonly double[] Probabilities = probabilities;

    public static Branches Of(IEnumerable<(int State, double Probability)> outcomes)
    {
        (int State, double Probability)[] possible = [.. outcomes.Where(outcome => outcome.Probability > 0)];
        return new(Array.ConvertAll(possible, o => o.State), Array.ConvertAll(possible, o => o.Probability));
    }

    // Every solve comes here, and a query over tuples would have to be compiled at each start.
    public static Branches Of(double[] distribution)
    {
        List<int> states = [];
        List<double> probabilities = [];
        for (int state = 0; state < distribution.Length; state++)
        {
            if (!(distribution[state] > 0))
                continue;
            states.Add(state);
            probabilities.Add(distribution[state]);
        }
        return new([.. states], [.. probabilities]);
    }

    /// <summary>For each state, where an event takes it.</summary>
    public static Branches[] OfEvent(RateMatrix moves) =>
        [.. Enumerable.Range(0, moves.StateCount).Select(state => Of(EventEpoch.Outcomes(moves, state)))];

    public int Pick(IChance chance) => States[States.Length == 1 ? 0 : chance.Pick(Probabilities)];
}
