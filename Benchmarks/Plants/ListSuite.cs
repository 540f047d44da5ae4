using System.Text;
using System.Text.Json;
using MssPinn.Benchmarks.Support;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Plants;

/// <summary>Whole runs of the installed tool on equipment lists, with every default measure, as the lists grow tenfold.</summary>
internal static class ListSuite
{
    private const int Rounds = 5;

    private static readonly (int Count, int Duty, string Capacity)[] Kinds =
        [(1, 1, "100%"), (2, 1, "100%"), (2, 2, "50%"), (3, 2, "50%")];

    public static void Run(string[] arguments) => Programs.InTemporaryFolder(work =>
    {
        string tool = Programs.InstallTool(work);
        var table = new MarkdownTable("Spare units", "Rows", "Median", "Over the list before", "MTTF");
        foreach (bool standsBy in (bool[])[false, true])
        {
            double? before = null;
            foreach (int rows in (int[])[100, 1000])
            {
                File.WriteAllText(Path.Combine(work, "list.csv"), List(rows, standsBy));
                (string Output, double Seconds) median = Enumerable.Range(0, Rounds)
                    .Select(_ => Programs.Run(work, tool, "solve list.csv --horizon 8760 --format json"))
                    .OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
                using var result = JsonDocument.Parse(median.Output);
                table.Add(
                    standsBy ? "On standby" : "Running",
                    Invariant($"{rows:N0}"),
                    Timing.Format(median.Seconds),
                    before is null ? "" : Invariant($"{median.Seconds / before:F1}×"),
                    Invariant($"{result.RootElement.GetProperty("mttf").GetDouble():F1} h"));
                before = median.Seconds;
            }
        }
        table.Print($"Equipment lists from start to exit, over {Rounds} runs");
    });

    // No two rows have the same chain, so none is solved for another.
    private static string List(int rows, bool standsBy)
    {
        var text = new StringBuilder("Tag,Count,Duty,Capacity,MTBF (h),MTTR (h)\n");
        for (int row = 0; row < rows; row++)
        {
            (int count, int duty, string capacity) = Kinds[row % Kinds.Length];
            string running = standsBy && duty < count ? Invariant($"{duty}") : "";
            text.Append(Invariant($"T-{row},{count},{running},{capacity},{20_000 + (997 * row)},{4 + (row % 60)}\n"));
        }
        return text.ToString();
    }
}
