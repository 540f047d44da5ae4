using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using MssPinn.Benchmarks.Support;

namespace MssPinn.Benchmarks.Trees;

/// <summary>
/// Whole runs of the installed tool and of SCRAM on the Open-PSA files of a folder, for the top event's probability and
/// the number of minimal cut sets. SCRAM counts only those that it lists, so it is timed for the probability alone as well.
/// </summary>
internal static class TreeSuite
{
    private const int Rounds = 5;

    // SCRAM writes every cut set, and would fill the disk with more than these.
    private const double MostListed = 6e6;

    public static void Run(string[] arguments)
    {
        string folder = arguments is [string given, ..] ? given : Path.Combine(Repository.Root, "..", "shared", "data", "trees");
        bool hasScram = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Any(directory => File.Exists(Path.Combine(directory, "scram")));
        if (!Directory.Exists(folder))
        {
            Console.WriteLine("Skipped: this suite needs a folder of fault trees as its argument.");
            return;
        }
        string[] files = [.. Directory.GetFiles(Path.GetFullPath(folder), "*.xml").Order(StringComparer.OrdinalIgnoreCase)];
        Programs.InTemporaryFolder(work =>
        {
            string tool = Programs.InstallTool(work);
            DynamicTreeSuite.Measure(work, tool, Path.GetFullPath(folder));
            if (hasScram)
                Measure(work, tool, files);
            else
                Console.WriteLine("Skipped: the static trees need Debian's scram.");
        });
    }

    private static void Measure(string work, string tool, string[] files)
    {
        var table =
            new MarkdownTable("Tree", "Cut sets", "Ours, with the count", "SCRAM, probability alone", "SCRAM, with cut sets");
        double[] totals = [0, 0, 0];
        foreach (string file in files)
        {
            string ours = $"solve \"{file}\" --horizon 8760 --at 8760 --measures unavailability,cutSets --format json";
            string theirs = $"--bdd --probability true --ccf true --mission-time 8760 \"{file}\" --output-path";

            // The two take turns, so that a busy moment slows both alike.
            var runs = Enumerable.Range(0, Rounds)
                .Select(_ => (Ours: Programs.Run(work, tool, ours),
                    Theirs: Programs.Run(work, "scram", $"-l 1 {theirs} scram.xml")))
                .ToList();
            using var result = JsonDocument.Parse(runs[0].Ours.Output);
            double probability = result.RootElement.GetProperty("unavailability")[0].GetDouble();
            CheckAgreement(probability, Path.Combine(work, "scram.xml"), file);
            double count = result.RootElement.GetProperty("cutSets").GetProperty("count").GetDouble();
            double[] seconds =
            [
                Median(runs.Select(run => run.Ours.Seconds)), Median(runs.Select(run => run.Theirs.Seconds)),
                count <= MostListed ? Programs.Run(work, "scram", $"{theirs} /dev/null").Seconds : 0,
            ];
            table.Add([Path.GetFileNameWithoutExtension(file), $"{count:N0}", .. seconds.Select(Format)]);
            totals = [.. totals.Zip(seconds, (total, own) => total + own)];
        }
        table.Add(["All", "", .. totals.Select(Format)]);
        table.Print($"Fault trees, from start to exit: medians of {Rounds} runs, and one run in the last column");
    }

    private static string Format(double seconds) => seconds == 0 ? "too many to list" : Timing.Format(seconds);

    private static double Median(IEnumerable<double> seconds) => seconds.Order().ElementAt(Rounds / 2);

    // SCRAM prints six digits.
    private static void CheckAgreement(double ours, string report, string file)
    {
        string printed = XDocument.Load(report).Descendants("sum-of-products").First().Attribute("probability")!.Value;
        if (Math.Abs(ours - double.Parse(printed, CultureInfo.InvariantCulture)) > 1e-5 * ours)
            throw new InvalidOperationException($"For {file}, SCRAM gives {printed} and we give {ours}.");
    }
}
