using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>
/// Finds a state that is a misspelling of another. A misspelling takes some of a state's ways in or out, so the less two names
/// look like a slip, the odder one of the states must be.
/// </summary>
internal sealed class Misspellings
{
    // A program wrote any more names than this, and comparing them all would take time.
    private const int MostStates = 1000;
    private const int MostNotes = 10;

    private readonly Component chain;
    private readonly int[] waysIn, waysOut;

    private Misspellings(Component chain, IEnumerable<CommonCauseMove> shocks)
    {
        this.chain = chain;
        (waysIn, waysOut) = (new int[chain.StateCount], new int[chain.StateCount]);
        foreach (WrittenTransition transition in chain.WrittenTransitions)
        {
            foreach (Branch branch in transition.Branches)
                Count(transition.From, branch.State);
        }
        foreach (Delay delay in chain.Delays)
            Array.ForEach(delay.Branches, branch => Count(delay.From, branch.To));
        foreach (WrittenMove move in chain.WrittenEvents.SelectMany(happening => happening.Moves))
            Count(move.From, move.To);
        foreach (CommonCauseMove move in shocks)
            Count(move.FromIndex, move.ToIndex);
        foreach ((_, RateMatrix weights) in chain.WrittenTransitions.Count == 0 ? chain.Terms : [])
        {
            for (int from = 0; from < chain.StateCount; from++)
            {
                for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                    Count(from, weights.Columns[k]);
            }
        }
    }

    /// <param name="chain">One whose states a person named.</param>
    /// <param name="owner">What says whose states they are, such as " in the component 'pump'".</param>
    /// <param name="notes">Takes what is found.</param>
    /// <param name="shocks">What common causes do to it.</param>
    public static void Note(Component chain, string owner, List<string> notes, params IEnumerable<CommonCauseMove> shocks)
    {
        List<(int A, int B, Likeness Likeness)> pairs = chain.StateCount > MostStates ? [] : AlikePairs(chain.StateNames);
        if (pairs.Count > 0)
            notes.AddRange(new Misspellings(chain, shocks).Describe(pairs, owner).Take(MostNotes));
    }

    private static List<(int, int, Likeness)> AlikePairs(IReadOnlyList<string> names)
    {
        var pairs = new List<(int, int, Likeness)>();
        string[][] words = new string[names.Count][];
        for (int b = 0; b < words.Length; b++)
        {
            words[b] = NameLikeness.Words(names[b]);
            for (int a = 0; a < b; a++)
            {
                if (NameLikeness.Of(words[a], words[b]) is not Likeness.None and var likeness)
                    pairs.Add((a, b, likeness));
            }
        }
        return pairs;
    }

    private IEnumerable<string> Describe(List<(int A, int B, Likeness Likeness)> pairs, string owner)
    {
        // Names that each resemble several others, such as 'abcd', 'abd' and 'acd', follow a scheme.
        const int MostAlike = 2;
        int[] alike = new int[chain.StateCount];
        foreach ((int a, int b, _) in pairs)
            (alike[a], alike[b]) = (alike[a] + 1, alike[b] + 1);

        foreach ((int a, int b, Likeness likeness) in pairs)
        {
            bool isDoubtful = likeness switch
            {
                Likeness.Slip => true,
                Likeness.Close => IsLoose(a) || IsLoose(b),
                _ => IsSenseless(a) || IsSenseless(b),
            };
            if (!isDoubtful || Math.Max(alike[a], alike[b]) > MostAlike)
                continue;
            (int wrong, int right) = Standing(a).CompareTo(Standing(b)) < 0 ? (a, b) : (b, a);
            string sign = IsUnreached(wrong) ? ", which nothing enters," : waysOut[wrong] == 0 ? ", which nothing leaves," : "";
            yield return $"The state {Names.Quote(chain.StateNames[wrong])}{owner}{sign} may be misspelt: "
                + $"did you mean {Names.Quote(chain.StateNames[right])}? They are taken as two states.";
        }
    }

    private void Count(int from, int to) => (waysOut[from], waysIn[to]) = (waysOut[from] + 1, waysIn[to] + 1);

    private bool IsUnreached(int state) => waysIn[state] == 0 && chain.Initial[state] == 0;

    private bool IsLoose(int state) => IsUnreached(state) || waysOut[state] == 0;

    // A final failure is a fair dead end. A state that works for ever is not.
    private bool IsSenseless(int state) => IsUnreached(state) || (waysOut[state] == 0 && chain.Performance?[state] > 0);

    // The spelling that is used more is the more likely to be meant.
    private (int, bool, bool) Standing(int state) => (waysIn[state] + waysOut[state], !IsSenseless(state), !IsLoose(state));
}
