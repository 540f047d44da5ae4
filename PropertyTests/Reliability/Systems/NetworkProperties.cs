using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Models.Links;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Diagrams;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>Networks against every combination of states, each judged by trying every cut.</summary>
public class NetworkProperties
{
    private const int States = 3;
    private const double Rate = 0.5;

    // The component of each copy.
    private static readonly int[] Copies = [0, 1, 2, 2, 3];
    private static readonly double[][] Levels = [[2, 1, 0], [1, 1, 0], [1, 3, 0], [4, 2, 1]];
    private static readonly double[][] Chances = [[0.7, 0.2, 0.1], [0.5, 0.2, 0.3], [0.15, 0.6, 0.25], [0.4, 0.35, 0.25]];

    // Their sums take a byte, two bytes and eight in a sweep.
    private static readonly double[] Factors = [1, 1.01, Math.Sqrt(2)];

    private static readonly Model Parts = Enumerable.Range(0, Levels.Length)
        .Aggregate(new ModelBuilder(), (model, c) => model.Component($"c{c}", chain => Cycle(chain, c), Copies.Count(c.Equals)))
        .Structure("c0 + c1 + c2 + c3").Build();

    [Fact]
    public void A_flow_follows_any_changes_and_their_undoing()
    {
        double[] sizes = [0, 0, 1, 1, 2, 3, 0.1, 0.7, -1, 1e12];
        Laws.ForAll(300, NetworkCase.Any(mostNodes: 8, mostLinks: 20, sizes.Length), network =>
        {
            double[] capacities = [.. network.Links.Select(link => sizes[link.Kind])];

            // With the lower bound, capacities pass through values whose flow may not be read.
            foreach (double bound in (double[])[5, 1e14])
            {
                var flow = new Flow(network.Network, capacities, bound);
                var random = new Random(network.Links.Length);
                for (int change = 0; change < 60; change++)
                {
                    int link = random.Next(capacities.Length);
                    double before = capacities[link];
                    Change(link, sizes[random.Next(sizes.Length)]);
                    if (random.Next(2) == 0)
                        Change(link, before);
                }

                void Change(int link, double capacity)
                {
                    flow.Set(link, capacities[link] = capacity);
                    if (network.LeastCut(capacities) is var least && least <= bound)
                        Assert.Equal(least, flow.Value, 1e-14 * least);
                }
            }
        });
    }

    [Fact]
    public void Links_that_share_components_of_several_states_agree_with_enumeration() => Laws.ForAll(
        250, NetworkCase.Any(mostNodes: 8, mostLinks: 18, kinds: 9), Gen.Choose(0, 35).ToArbitrary(), (network, variant) =>
        {
            double factor = Factors[variant % 3], demand = 1 + (variant / 3 % 4);
            int context = variant / 12;
            Node[] kinds = Kinds(factor);
            Node flow = MaxFlow.Over(network.Network, [.. network.Links.Select(link => kinds[link.Kind])]);
            Node[] roots = [flow, Node.Of(Gate.Min, flow, kinds[3]), Logic.Difference(flow, kinds[1])];
            var model = new Model { Components = Parts.Components, Structure = new(roots[context]), Demand = demand };

            Compare(model, Copies, Chances, states =>
            {
                double[] values = Kinds(factor, states);
                double carried = network.LeastCut([.. network.Links.Select(link => values[link.Kind])]);
                return context == 0 ? carried : context == 1 ? Math.Min(carried, values[3]) : carried - values[1];
            });
        });

    // Two networks of the same components leave nothing to a sweep alone, and meet in one binary diagram.
    [Fact]
    public void Links_of_two_states_and_their_cut_sets_agree_with_enumeration() => Laws.ForAll(
        150, NetworkCase.Any(mostNodes: 7, mostLinks: 14, kinds: 3), Gen.Choose(0, 5).ToArbitrary(), (network, variant) =>
        {
            const int Components = 8;
            bool isTwice = variant % 2 == 1;
            int[] copies = [.. Enumerable.Range(0, Components)];
            Model parts = copies
                .Aggregate(new ModelBuilder(), (model, c) => model.Component($"c{c}", it => it.FailureRate(Rate).Mttr(1 / Rate)))
                .Structure("c0").Build();
            Node root = isTwice ? Node.Of(Gate.Min, Over(1), Over(3)) : Over(1);
            var model = new Model { Components = parts.Components, Structure = new(root), Demand = 1 + (variant / 2) };

            Compare(model, copies, [.. copies.Select(c => (double[])[0.9 - (0.05 * c), 0.1 + (0.05 * c)])], states =>
                isTwice ? Math.Min(Carried(1, states), Carried(3, states)) : Carried(1, states));

            bool[] isCut = [.. Enumerable.Range(0, 1 << Components).Select(set => Array.ConvertAll(copies, c => (set >> c) & 1))
                .Select(states => Math.Min(Carried(1, states), Carried(isTwice ? 3 : 1, states)) < model.Demand)];
            int minimal = isCut
                .Where((cuts, set) => cuts && copies.All(c => ((set >> c) & 1) == 0 || !isCut[set ^ (1 << c)])).Count();
            var plant = new Plant(model);
            Outline shortfall = StructureLogic.Of(plant, plant.Graph, plant.Demand.Threshold, default)!.Shortfall;
            Assert.Equal(minimal, (double)CutSetFamily.Of(DiagramBuilder.Build(shortfall, new(default)), default)!.Count);

            Node Over(int stride) => MaxFlow.Over(network.Network, [.. network.Links.Select((link, i) =>
                Node.Of(Gate.Product, Node.OfInput(i * stride % Components), Node.Constant(1 + link.Kind)))]);

            double Carried(int stride, int[] states) =>
                network.LeastCut(
                    [.. network.Links.Select((link, i) => (1.0 + link.Kind) * (1 - states[i * stride % Components]))]);
        });

    private static Node[] Kinds(double factor)
    {
        Node a = Node.OfInput(0), b = Node.OfInput(1), c = Node.OfInput(2), d = Node.OfInput(3);
        return
        [
            a, b, Node.Of(Gate.Product, c, Node.Constant(factor)), d, Node.Constant(factor), Node.Of(Gate.Product, a, b),
            Node.Of(Gate.Min, a, c, d), Node.OfCount(2, 2), Logic.Difference(d, a),
        ];
    }

    private static double[] Kinds(double factor, int[] states)
    {
        double a = Levels[0][states[0]], b = Levels[1][states[1]], d = Levels[3][states[4]];
        double c = Levels[2][states[2]] + Levels[2][states[3]];
        return [a, b, c * factor, d, factor, a * b, Math.Min(a, Math.Min(c, d)), states[2..4].Count(state => state == 2), d - a];
    }

    /// <summary>Each copy goes round its states in their order.</summary>
    private static void Compare(Model model, int[] copies, double[][] chances, Func<int[], double> performanceOf)
    {
        var plant = new Plant(model, mergesComponents: false);
        var running = new StructureValue(plant);
        int count = chances[0].Length;
        int[] strides = [.. copies.Select((_, copy) => (int)Math.Pow(count, copy))];
        int[][] all = [.. Enumerable.Range(0, strides[^1] * count).Select(n => Array.ConvertAll(strides, s => n / s % count))];
        double[] performances = Array.ConvertAll(all, states => performanceOf(states)), slots = [.. chances.SelectMany(p => p)];
        bool[] isDown = Array.ConvertAll(performances, performance => performance < model.Demand - 1e-9);

        double mean = 0, down = 0, frequency = 0;
        var downGiven = new double[slots.Length];
        foreach ((int n, int[] states) in all.Index())
        {
            double probability = states.Select((state, copy) => chances[copies[copy]][state]).Aggregate((p, q) => p * q);
            mean += probability * performances[n];
            down += isDown[n] ? probability : 0;
            var counts = new int[slots.Length];
            for (int copy = 0; copy < copies.Length; copy++)
            {
                int slot = (count * copies[copy]) + states[copy];
                int next = n + ((((states[copy] + 1) % count) - states[copy]) * strides[copy]);
                counts[slot]++;
                downGiven[slot] += isDown[n] ? probability / slots[slot] / model.Components[copies[copy]].Count : 0;
                frequency += !isDown[n] && isDown[next] ? probability * Rate : 0;
            }
            for (int unit = 0; unit < chances.Length; unit++)
                running.Set(unit, counts.AsSpan(count * unit, count));
            Assert.Equal(performances[n], running.Performance, 1e-13);
        }

        PlantOutage outage = PlantOutage.TryCompile(plant, tracesWorth: true, default)!;
        Assert.Equal(down, outage.Availability(slots, out double[] risks).Down, 1e-13);
        for (int slot = 0; slot < slots.Length; slot++)
            Assert.Equal(downGiven[slot] - downGiven[slot - (slot % count)], risks[slot] - risks[slot - (slot % count)], 1e-12);
        Assert.Equal(mean, PlantLevels.TryCompile(plant, 1e9, default)!.Output(slots).Performance, 1e-10);
        double mixed = Crossings.TryCompile(plant, 1e9, default)!.Frequency(0, slots);
        Assert.Equal(frequency, outage.Frequency(0, slots, risks) + mixed, 1e-12);
    }

    private static void Cycle(ComponentBuilder chain, int component)
    {
        for (int state = 0; state < States; state++)
            chain.State($"s{state}", Levels[component][state]).Transition($"s{state}", $"s{(state + 1) % States}", Rate);
    }
}
