using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>Identical components that one sum alone names are copies in all but name.</summary>
internal static class Twins
{
    /// <summary>Makes each twin point at the first of its kind.</summary>
    /// <param name="model">The model.</param>
    /// <param name="written">Its structure, with all else that reads its components.</param>
    /// <param name="chainOf">The distinct chain of each component, or −1 for one that can have no twin.</param>
    /// <param name="firstOf">Where the components point.</param>
    public static void Join(Model model, StructureGraph written, int[] chainOf, int[] firstOf)
    {
        var mentions = new int[chainOf.Length];
        for (int node = 0; node < written.Count; node++)
        {
            if (written[node].Input >= 0)
                mentions[written[node].Input] += written.IsShared(node) || written[node].State != Node.Performance ? 2 : 1;
        }

        int[]?[] flat = written.Flattened();
        for (int node = 0; node < flat.Length; node++)
        {
            if (written[node].Gate != Gate.Sum || flat[node] is not int[] terms)
                continue;
            var firsts = new Dictionary<(int Chain, double Best), List<int>>();
            foreach (int term in terms)
            {
                if (written[term].Input is not (>= 0 and int c) || mentions[c] > 1 || chainOf[c] < 0)
                    continue;
                double[] performance = model.Components[c].Performance!;
                double best = Interval.Around(performance).High;
                if (!firsts.TryGetValue((chainOf[c], best), out List<int>? candidates))
                    firsts[(chainOf[c], best)] = candidates = [];
                int twin = candidates.FindIndex(other => performance.AsSpan().SequenceEqual(model.Components[other].Performance));
                if (twin < 0)
                    candidates.Add(c);
                else
                    firstOf[c] = candidates[twin];
            }
        }
    }
}
