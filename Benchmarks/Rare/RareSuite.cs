using System.Globalization;

namespace MssPinn.Benchmarks.Rare;

/// <summary>
/// Importance sampling. With no argument, all four parts; or one of <c>speed [CASE]</c>, <c>coverage [PLANTS OF EACH KIND]</c>,
/// <c>aggregation [SEEDS]</c> and <c>scale [UNITS]</c>.
/// </summary>
internal static class RareSuite
{
    public static void Run(string[] args)
    {
        int? size = int.TryParse(args.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out int number) ? number : null;
        if (args is [SpeedSuite.ChildArgument, string name, string guidance])
            SpeedSuite.RunChild(name, guidance);
        if (args is [] or ["speed", ..])
            SpeedSuite.Run(args.ElementAtOrDefault(1));
        if (args is [] or ["coverage", ..])
            CoverageSuite.Run(size ?? 16);
        if (args is [] or ["aggregation", ..])
            TrainingSuite.CompareAggregations(size ?? 1);
        if (args is [] or ["scale", ..])
            TrainingSuite.CompareSizes(size ?? 800);
    }
}
