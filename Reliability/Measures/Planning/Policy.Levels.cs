namespace MssPinn.Reliability.Measures.Planning;

internal sealed partial class Policy
{
    // Whole performances up to this have few sums, so no coarser ones would help.
    private const double LargestCoarseLevel = 10;

    /// <summary>Why a plant's levels cannot be combined, with only those remedies that apply to it.</summary>
    public static string TooManyLevelsIn(Model model)
    {
        const string Simulate = $"use {Mention.MonteCarlo}";
        if (model.Networks.Count > 0)
            return $"a network is too wide, or it and the structure have too many levels, to be solved exactly; {Simulate}";
        double[] levels = [.. model.Components.SelectMany(component => component.Performance ?? [])];
        bool[] isRepeated = model.Structure?.Repeated() ?? [];
        bool shares = Enumerable.Range(0, isRepeated.Length).Any(node => isRepeated[node] && !model.Structure![node].IsConstant);
        bool isUpOrDown = Array.TrueForAll(levels, level => level is 0 or 1);

        string cause = !shares ? "distinct performances"
            : isUpOrDown ? "shared components"
            : "distinct performances or shared components";
        string remedy = !Array.TrueForAll(levels, double.IsInteger) ? $"round the performances to fewer digits, or {Simulate}"
            : levels.Max(Math.Abs) > LargestCoarseLevel ? $"give the performances in coarser steps, such as tens, or {Simulate}"
            : Simulate;
        return $"the structure has too many {cause} to combine exactly; {remedy}";
    }
}
