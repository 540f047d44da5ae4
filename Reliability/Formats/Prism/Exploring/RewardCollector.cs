using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>Sums each reward structure's earnings, state by state, as the states are explored.</summary>
internal sealed class RewardCollector(BoundModel model)
{
    private readonly ChunkedList<double>[] perState = Array.ConvertAll(model.RewardNames, _ => new ChunkedList<double>());
    private readonly Dictionary<Expression, ChunkedList<double>>[] flows =
        Array.ConvertAll(model.RewardNames, _ => new Dictionary<Expression, ChunkedList<double>>());

    /// <summary>How many numbers are kept for each state.</summary>
    public int VectorCount { get; private set; } = model.RewardNames.Length;

    public void AddState(int index, int[] state)
    {
        foreach (RewardItem item in model.StateRewards)
        {
            if (item.Guard.Holds(state))
                Add(perState[item.Structure], index, Earned(item, state));
        }
    }

    /// <summary>Adds what transitions out of a state earn, at a rate of a weight times a factor.</summary>
    public void AddTransitions(List<RewardItem> items, int index, int[] state, double weight, Expression factor)
    {
        foreach (RewardItem item in items)
        {
            if (!item.Guard.Holds(state))
                continue;
            if (!flows[item.Structure].TryGetValue(factor, out ChunkedList<double>? flow))
            {
                flows[item.Structure][factor] = flow = new();
                VectorCount++;
            }
            Add(flow, index, weight * Earned(item, state));
        }
    }

    public Reward[] Build(int stateCount) =>
    [
        .. model.RewardNames.Select((name, structure) => new Reward(
            name,
            Padded(perState[structure], stateCount).ToArray(),
            [.. flows[structure].Select(flow => new RewardFlow(Rate.Of(flow.Key), Padded(flow.Value, stateCount).ToArray()))])),
    ];

    public static double Earned(RewardItem item, int[] state) => item.Value.Value(state) is var value && double.IsFinite(value)
        ? value
        : throw item.Location.Error(Invariant($"this reward is {value}; it must be finite."));

    private static void Add(ChunkedList<double> vector, int index, double amount) => Padded(vector, index + 1)[index] += amount;

    private static ChunkedList<double> Padded(ChunkedList<double> vector, int length)
    {
        while (vector.Count < length)
            vector.Add(0);
        return vector;
    }
}
