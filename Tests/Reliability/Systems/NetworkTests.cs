using MssPinn.Reliability;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Frontiers;
using MssPinn.Tests.Cli;
using MssPinn.Tests.Reliability.Formats;

namespace MssPinn.Tests.Reliability.Systems;

public class NetworkTests
{
    private const string Bridge = """
        {"horizon": 100, "demand": 1, "structure": "net",
         "components": [{"name": "a", "mttf": 100, "mttr": 10}, {"name": "b", "mttf": 200, "mttr": 10},
          {"name": "c", "mttf": 300, "mttr": 20}, {"name": "d", "mttf": 150, "mttr": 5}, {"name": "e", "mttf": 50, "mttr": 10}],
         "networks": [{"name": "net", "source": "s",
          "sink": "t",
          "links": [{"from": "s", "to": "x", "capacity": "a"}, {"from": "s", "to": "y", "capacity": "b"},
           {"from": "x", "to": "t", "capacity": "c"}, {"from": "y", "to": "t", "capacity": "d"},
           {"from": "x", "to": "y", "capacity": "e"}]}]}
        """;

    private const string ByCuts = "min(a + b, c + d, a + e + d, b + e + c)";

    private static readonly SolveOptions Exact = new() { Method = SolveMethod.Uniformization };

    [Theory]
    [InlineData("dodecahedron", 2.061891098e-6)]
    [InlineData("grid-6x6", 2.040304087e-4)]
    [InlineData("pipelines", 0.05561263086881828)]
    public void Networks_of_up_to_sixty_links_are_exact(string name, double unavailability)
    {
        Model model = Model.Load(Path.Combine(Repository.Root, "Benchmarks", "Networks", name + ".json"));

        Solution solution = model.Solve(Exact with { Measures = [Measure.Unavailability] });

        Assert.Equal(unavailability, solution.Unavailability(8760), 1e-8 * unavailability);
    }

    [Fact]
    public void Every_measure_of_a_bridge_is_that_of_its_least_cut()
    {
        Solution network = Model.Parse(Bridge).Solve(Exact);
        Solution formula = Edited("\"structure\": \"net\"", $"\"structure\": \"{ByCuts}\"").Solve(Exact);

        Assert.All(
            (Func<Solution, double>[])
            [
                s => s.Unavailability(50), s => s.Reliability(100), s => s.ExpectedPerformance(50), s => s.FailureFrequency(50),
                s => s.Importance(50)[4].Birnbaum, s => s.Importance(50)[0].Criticality,
            ],
            measure => Assert.Equal(measure(formula), measure(network), 1e-12));
    }

    [Fact]
    public void The_cut_sets_of_a_bridge_are_its_four_cuts()
    {
        Solution solution = Model.Parse(Bridge).Solve(Exact with { Measures = [Measure.CutSets] });

        Assert.Equal(
            ["ab", "ade", "bce", "cd"], solution.CutSets.Likeliest(10).Select(set => string.Concat(set.Components)).Order());
    }

    [Fact]
    public void A_rate_and_a_block_may_read_a_network()
    {
        string text = Bridge
            .Replace("\"net\",\n", "\"flow\", \"blocks\": {\"flow\": \"FLOW\"},\n", StringComparison.Ordinal)
            .Replace("\"mttf\": 50", "\"failureRate\": \"0.02 + 0.05 * (FLOW < 2)\"", StringComparison.Ordinal);

        double[] results = Array.ConvertAll(
            ["net", ByCuts],
            flow => Model.Parse(text.Replace("FLOW", flow, StringComparison.Ordinal)).Solve(Exact).Unavailability(100));

        Assert.Contains("blocks", text, StringComparison.Ordinal);
        Assert.Equal(results[1], results[0], 1e-12);
        Assert.True(results[0] > 1.01 * Model.Parse(Bridge).Solve(Exact).Unavailability(100));
    }

    [Fact]
    public void Simulation_follows_the_flow_as_it_does_the_formula()
    {
        var options = new SolveOptions { Method = SolveMethod.MonteCarlo, Samples = 2000 };

        Solution network = Model.Parse(Bridge).Solve(options);
        Solution formula = Edited("\"structure\": \"net\"", $"\"structure\": \"{ByCuts}\"").Solve(options);

        Assert.InRange(network.Reliability(100), 0.5, 0.99);
        Assert.Equal(formula.Reliability(100), network.Reliability(100));
        Assert.Equal(formula.ExpectedPerformance(100), network.ExpectedPerformance(100));
    }

    [Fact]
    public void A_network_too_wide_for_a_sweep_is_simulated()
    {
        Model model = Grid(20, failureProbability: 0.1);

        var error = Assert.Throws<ModelException>(() => model.Solve(Exact with { Measures = [Measure.Unavailability] }));
        double estimate = model.Solve(new() { Method = SolveMethod.MonteCarlo, Samples = 4000 }).Unavailability(1);

        Assert.Contains("a network is too wide", error.Message, StringComparison.Ordinal);

        // Nearly every cut is near a corner, so a smaller grid fails as often.
        double exact = Grid(6, 0.1).Solve(Exact with { Measures = [Measure.Unavailability] }).Unavailability(1);
        Assert.Equal(exact, estimate, 4 * Math.Sqrt(exact / 4000));
    }

    [Fact]
    public void A_grid_whose_links_are_shuffled_has_a_frontier_no_wider_than_its_side() =>
        Assert.InRange(new Seating(((MaxFlow)Grid(8, 0.1).Structure!.Root.Gate!).Network).Count, 1, 8);

    [Fact]
    public void Sources_and_sinks_may_be_several_and_links_one_way()
    {
        Model model = new ModelBuilder().Horizon(1).Component("pump", c => c.FailureProbability(0.25).Capacity(3))
            .Network("net", net => net.Source("well", "lake").Sink("town", "farm")
                .Link("well", "town", "pump").Link("lake", "farm", 2)
                .Link("town", "lake", 7, oneWay: true).Link("well", "lake", 9))
            .Structure("net").Build();

        Assert.Equal(2 + (0.75 * 3), model.Solve(Exact).ExpectedPerformance(1), 1e-12);
        ModelNetwork view = Assert.Single(model.Networks);
        Assert.Equal(["well", "lake", "town", "farm"], view.Sources.Concat(view.Sinks));
        NetworkLink link = view.Links[2];
        Assert.Equal(("town", "lake", "7", true), (link.From, link.To, link.CapacityFormula, link.IsOneWay));
    }

    [Theory]
    [InlineData("\"sink\": \"t\"", "\"sink\": \"u\"", "the sink is the unknown node 'u'", 5)]
    [InlineData("\"sink\": \"t\"", "\"sink\": [\"t\", \"s\"]", "'s' is both a source and a sink", 5)]
    [InlineData("\"sink\": \"t\"", "\"sink\": [\"t\", \"t\"]", "named twice", 5)]
    [InlineData("\"sink\": \"t\"", "\"sink\": []", "at least one 'sink'", 5)]
    [InlineData("\"sink\": \"t\"", "\"sink\": 1.5", "a node's name", 5)]
    [InlineData("\"to\": \"y\", \"capacity\": \"e\"", "\"to\": \"x\", \"capacity\": \"e\"", "from 'x' to itself", 8)]
    [InlineData(", \"capacity\": \"e\"", "", "needs the key 'capacity'", 8)]
    [InlineData("\"capacity\": \"e\"", "\"capacity\": -1", "must be zero or more", 8)]
    [InlineData("\"capacity\": \"e\"", "\"capacity\": \"f\"", "'f'", 8)]
    [InlineData("\"capacity\": \"e\"", "\"capacity\": \"e\", \"oneWay\": 1", "true or false", 8)]
    [InlineData("\"capacity\": \"e\"", "\"capacity\": \"net\"", "is made of itself", 4)]
    [InlineData("\"name\": \"net\"", "\"name\": \"a\"", "both named 'a'", 4)]
    public void A_fault_is_refused_with_its_line(string old, string replacement, string cause, int line) =>
        ModelAssert.Refuses(() => Edited(old, replacement), cause, line);

    [Theory]
    [InlineData("\"to\": \"y\", \"capacity\": \"e\"", "\"to\": \"Y\", \"capacity\": \"e\"", "only one link touches 'Y'")]
    [InlineData("\"to\": \"t\"", "\"to\": \"t\", \"oneWay\": true", null)]
    public void A_dead_end_is_noted(string old, string replacement, string? note)
    {
        IReadOnlyList<string> notes = Edited(old, replacement).Notes;

        Assert.Equal(note is null ? 0 : 1, notes.Count);
        Assert.All(notes, text => Assert.Contains(note!, text, StringComparison.Ordinal));
    }

    [Fact]
    public void The_report_shows_the_links()
    {
        using var folder = new TempFolder();
        CliRun.Of("solve", "water-network", "--measures", "availability", "--report", folder.PathOf("page.html")).Succeeded();
        string page = File.ReadAllText(folder.PathOf("page.html"));

        Assert.Contains("river, reservoir", page, StringComparison.Ordinal);
        Assert.Contains("One way", page, StringComparison.Ordinal);
    }

    private static Model Edited(string old, string replacement) =>
        Model.Parse(Bridge.Replace(old, replacement, StringComparison.Ordinal));

    /// <summary>From corner to corner, with the links in no useful order.</summary>
    private static Model Grid(int side, double failureProbability)
    {
        (string From, string To)[] links =
        [
            .. from x in Enumerable.Range(0, side)
               from y in Enumerable.Range(1, side - 1)
               from link in ((string, string)[])[($"{x} {y - 1}", $"{x} {y}"), ($"{y - 1} {x}", $"{y} {x}")]
               select link,
        ];
        new Random(1).Shuffle(links);
        ModelBuilder model = new ModelBuilder().Horizon(1).Demand(1).Structure("net");
        for (int i = 0; i < links.Length; i++)
            model.Component($"l{i}", link => link.FailureProbability(failureProbability));
        return model.Network("net", net =>
        {
            net.Source("0 0").Sink($"{side - 1} {side - 1}");
            for (int i = 0; i < links.Length; i++)
                net.Link(links[i].From, links[i].To, $"l{i}");
        }).Build();
    }
}
