using System.Text.Json;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.Benchmarks.Networks;

/// <summary>Whole runs of the installed tool on networks, and what it saves to keep a flow up to date.</summary>
internal static class NetworkSuite
{
    private const int Rounds = 5;

    public static void Run(string[] arguments)
    {
        Programs.InTemporaryFolder(work => Solve(Programs.InstallTool(work)));
        Follow();
    }

    private static void Solve(string tool)
    {
        string folder = Path.Combine(Repository.Root, "Benchmarks", "Networks");
        var table = new MarkdownTable("Network", "Unavailability", "That alone", "Default measures");
        foreach (string name in (string[])["dodecahedron", "grid-6x6", "pipelines"])
        {
            string alone = $"solve {name}.json --at 8760 --measures unavailability --format json";
            var result = JsonElement.Parse(Programs.Run(folder, tool, alone).Output);
            double value = result.GetProperty("unavailability")[0].GetDouble();
            table.Add($"`{name}`", $"{value:G7}", Median(alone), Median($"solve {name}.json --format json"));
        }
        table.Print($"The installed tool from start to exit, as the median of {Rounds} runs");

        string Median(string command) => Timing.Format(
            Enumerable.Range(0, Rounds).Select(_ => Programs.Run(folder, tool, command).Seconds).Order().ElementAt(Rounds / 2));
    }

    private static void Follow()
    {
        var table = new MarkdownTable("Grid", "Links", "Kept up to date", "From scratch", "Ratio");
        foreach (int side in (int[])[6, 20])
        {
            Network grid = Grid(side);
            double[] capacities = Array.ConvertAll(grid.Links, _ => 1.0);
            var flow = new Flow(grid, capacities, side);
            double kept = PerLink(link =>
            {
                flow.Set(link, 0);
                double value = flow.Value;
                flow.Set(link, 1);
                return value;
            });
            double anew = PerLink(link =>
            {
                capacities[link] = 0;
                double value = Flow.Maximum(grid, capacities);
                capacities[link] = 1;
                return value;
            });
            table.Add(
                $"{side} × {side}", $"{capacities.Length}", Timing.Format(kept), Timing.Format(anew), $"{anew / kept:F0}×");

            double PerLink(Func<int, double> without) =>
                Timing.Of(() => _ = Enumerable.Range(0, capacities.Length).Sum(without)).Median / capacities.Length;
        }
        table.Print("The flow across a grid without one link, which is then put back");
    }

    // The source feeds all of the first column, and the sink drains all of the last.
    private static Network Grid(int side)
    {
        var links = new List<Link>();
        for (int row = 0; row < side; row++)
        {
            for (int column = 0; column <= side; column++)
            {
                links.Add(new(NodeAt(row, column - 1), NodeAt(row, column), isOneWay: false));
                if (row > 0 && column < side)
                    links.Add(new(NodeAt(row - 1, column), NodeAt(row, column), isOneWay: false));
            }
        }
        return new(Network.Terminals + (side * side), [.. links]);

        int NodeAt(int row, int column) =>
            column < 0 ? Network.Source : column == side ? Network.Sink : Network.Terminals + (row * side) + column;
    }
}
