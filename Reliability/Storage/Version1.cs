using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Storage;

/// <summary>
/// Gives keys to the chains in files of version 1, which have none, from the order in which they were written: the model's
/// distinct chains in the order of their first components, and then the chain of the first failure. Either part may be absent.
/// </summary>
/// <remarks>This describes files that users hold. It must not follow changes in how or when chains are solved.</remarks>
internal static class Version1
{
    private static readonly ChainKey FirstFailure = new(ChainRole.FirstFailure);

    /// <summary>For each of a solution's runs, in the file's order, the keys that it answers to.</summary>
    /// <param name="model">The solution's model.</param>
    /// <param name="measures">Those that it had.</param>
    /// <param name="count">The number of runs.</param>
    public static List<ChainKey[]> KeysOfSolution(Model model, IEnumerable<Measure> measures, int count)
    {
        List<ChainKey[]> chains = DistinctChains(model);
        return count switch
        {
            0 => [],
            1 when chains.Count > 1 || NeededOnlyFirstFailure(model, measures) => [[FirstFailure]],
            _ => WithFirstFailure(chains, count),
        };
    }

    /// <summary>The same for a study, which always has the model's own chains.</summary>
    /// <param name="model">With its uncertain parameters still symbols.</param>
    /// <param name="count">The number of chains in the file.</param>
    public static List<ChainKey[]> KeysOfStudy(Model model, int count) => WithFirstFailure(DistinctChains(model), count);

    public static IChainMark ReadMark(BinaryReader reader) => new Mark(reader.ReadInt32(), reader.ReadDouble());

    /// <summary>Components with equal chains shared a run. It answers to each of them, whichever is asked for.</summary>
    private static List<ChainKey[]> DistinctChains(Model model)
    {
        if (model.Structure is null)
            return [[new ChainKey(ChainRole.States)]];
        Dictionary<string, double> parameters = model.ParameterValues();
        return
        [
            .. model.Components.GroupBy(component => component.ToChain(parameters), new SameChain())
                .Select(equal => equal.Select(component => new ChainKey(ChainRole.States, component.Name)).ToArray()),
        ];
    }

    private static List<ChainKey[]> WithFirstFailure(List<ChainKey[]> chains, int count)
    {
        SavedValues.Require(count - chains.Count is 0 or 1, "its chains are not those of its model");
        return count == chains.Count ? chains : [.. chains, [FirstFailure]];
    }

    // A plant that never recovers took its reliability from its components. A single chain did so only if it was solved anyway.
    private static bool NeededOnlyFirstFailure(Model model, IEnumerable<Measure> measures) =>
        measures.All(measure =>
            measure is Measure.Reliability or Measure.Unreliability or Measure.B10Life or Measure.Mttf or Measure.SteadyState)
        && (model.Structure is null || !PlantAnalysis.IsFinal(new Plant(model)));

    /// <summary>One sum over the initial distribution and the rates at the horizon. It does not see events.</summary>
    private sealed class Mark(int stateCount, double sum) : IChainMark
    {
        public readonly int StateCount = stateCount;
        public readonly double Sum = sum;

        public string? Difference(Chain chain, double horizon) =>
            chain.StateCount != StateCount ? "number of states"
            : OutputMarks.Match(SumOf(chain, horizon), Sum) ? null
            : "rates or initial distribution";

        private static double SumOf(Chain chain, double horizon)
        {
            double mark = 0;
            for (int state = 0; state < chain.StateCount; state++)
                mark += chain.Initial[state] * OutputMarks.Tag(state);
            foreach ((Rate rate, RateMatrix weights) in chain.Terms)
            {
                double sum = 0;
                for (int from = 0; from < chain.StateCount; from++)
                {
                    for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                        sum += weights.Values[k] * OutputMarks.Tag(from) * OutputMarks.Tag(chain.StateCount + weights.Columns[k]);
                }
                mark += horizon * rate.At(horizon) * sum;
            }
            return mark;
        }
    }
}
