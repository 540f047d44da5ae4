using System.Runtime.InteropServices;
using MssPinn.Reliability.Formats.Prism.Binding;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

// What a simulation earns under each reward structure.
internal sealed partial class PrismSpace
{
    /// <summary>What the present state earns for each unit of time.</summary>
    public double RewardRate(int structure) => Earned(model.StateRewards, structure);

    /// <summary>What a part's move would earn from the present state.</summary>
    public double RewardOfMove(int part, int structure) => Earned(CollectionsMarshal.AsSpan(Parts[part].Rewards), structure);

    /// <summary>
    /// The size of what a state earns and of what a move does, from each reward at the two ends of the variables' ranges.
    /// </summary>
    public (double Rate, double Move) RewardSizes(int structure)
    {
        int[] lows = Array.ConvertAll(model.Variables, v => v.Low), highs = Array.ConvertAll(model.Variables, v => v.High);
        double Size(IEnumerable<RewardItem> items) => items.Where(item => item.Structure == structure)
            .Sum(item => double.MaxNumber(Math.Abs(item.Value.Value(lows)), Math.Abs(item.Value.Value(highs))));
        return (Size(model.StateRewards), model.Actions.Select(action => Size(action.Rewards)).DefaultIfEmpty().Max());
    }

    private double Earned(ReadOnlySpan<RewardItem> items, int structure)
    {
        double sum = 0;
        foreach (RewardItem item in items)
            sum += item.Structure == structure && item.Guard.Holds(Values) ? RewardCollector.Earned(item, Values) : 0;
        return sum;
    }
}
