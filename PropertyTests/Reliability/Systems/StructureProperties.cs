using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>Structures with shared gates, conditions, counts of states and a group, against enumeration.</summary>
public class StructureProperties
{
    private const int States = 3;
    private const double Rate = 0.5;

    // The component of each copy.
    private static readonly int[] Copies = [0, 1, 2, 2];
    private static readonly double[][] Levels = [[2, 1, 0], [1, 1, 0], [1, 3, 0]];
    private static readonly double[][] Chances = [[0.7, 0.2, 0.1], [0.5, 0.2, 0.3], [0.15, 0.6, 0.25]];

    private static readonly Model Parts = new ModelBuilder().Demand(1).Structure("a + b + c")
        .Component("a", c => Cycle(c, 0)).Component("b", c => Cycle(c, 1)).Component("c", c => Cycle(c, 2), count: 2).Build();

    [Fact]
    public void The_generating_function_and_the_running_value_agree_with_enumeration() =>
        Laws.ForAll(500, StructureCase.Any(mostGates: 7, reach: 9), Gen.Elements(false, true).ToArbitrary(), (structure, joins) =>
        {
            Node root = structure.Build(
                [Node.Constant(1), Node.OfCount(0, 1), Node.OfInput(1), Node.OfCount(2, 2), Node.OfInput(2), Node.OfInput(0)]);
            var model = new Model { Components = Parts.Components, Structure = new(root), Demand = 1 };
            var plant = new Plant(model, mergesComponents: false, joins ? [FirstTwo()] : null);
            double[] slots = joins ? [.. Chances[0].SelectMany(_ => Chances[1], (p, q) => p * q), .. Chances[2]]
                : [.. Chances.SelectMany(p => p)];

            var running = new StructureValue(plant);
            double mean = 0, down = 0, frequency = 0;
            var downGiven = new double[States];
            foreach (int[] states in Combinations())
            {
                double performance = Performance(states), probability = ProbabilityOf(states);
                int[] own = joins ? [(States * states[0]) + states[1]] : states[..2];
                for (int u = 0; u < plant.Units.Count; u++)
                    running.Set(u, CountsOf(u < own.Length ? [own[u]] : states[2..]));
                Assert.Equal(performance, running.Performance);

                mean += probability * performance;
                down += performance < 1 ? probability : 0;
                downGiven[states[3]] += performance < 1 ? probability / Chances[2][states[3]] : 0;
                for (int copy = 0; copy < Copies.Length && performance >= 1; copy++)
                {
                    int[] next = [.. states];
                    next[copy] = (next[copy] + 1) % States;
                    frequency += Performance(next) < 1 ? probability * Rate : 0;
                }
            }

            PlantOutage outage = PlantOutage.TryCompile(plant, tracesWorth: true, default)!;
            Assert.Equal(down, outage.Availability(slots, out double[] risks).Down, 1e-13);
            Assert.Equal(downGiven[2] - downGiven[0], risks[^1] - risks[^States], 1e-13);
            Assert.Equal(mean, PlantLevels.TryCompile(plant, 1e9, default)!.Output(slots).Performance, 1e-10);
            double crossing = Crossings.TryCompile(plant, maxWork: 1e9, default)!.Frequency(0, slots);
            Assert.Equal(frequency, outage.Frequency(0, slots, risks) + crossing, 1e-13);

            double Performance(int[] s) => structure.Evaluate(
            [
                1, s[0] == 1 ? 1 : 0, Levels[1][s[1]], s[2..].Count(state => state == 2), Levels[2][s[2]] + Levels[2][s[3]],
                Levels[0][s[0]],
            ]);
        });

    private static double ProbabilityOf(int[] states) =>
        states.Select((state, copy) => Chances[Copies[copy]][state]).Aggregate((p, q) => p * q);

    private static int[] CountsOf(int[] states) => [.. Enumerable.Range(0, States * States).Select(s => states.Count(s.Equals))];

    private static IEnumerable<int[]> Combinations() => Copies.Aggregate(
        (IEnumerable<int[]>)[[]],
        (all, _) => all.SelectMany(_ => Enumerable.Range(0, States), (int[] some, int s) => (int[])[.. some, s]));

    private static void Cycle(ComponentBuilder chain, int component)
    {
        for (int state = 0; state < States; state++)
            chain.State($"s{state}", Levels[component][state]).Transition($"s{state}", $"s{(state + 1) % States}", Rate);
    }

    private static ComponentGroup FirstTwo()
    {
        Model pair = new ModelBuilder().Structure("a + b")
            .Component("a", c => Cycle(c, 0)).Component("b", c => Cycle(c, 1)).Build();
        return new("pair", [0, 1], JointChain.Product(pair).Chain, (member, state) =>
        [
            .. Enumerable.Range(0, States * States).Select(joint => member == 0 ? joint / States : joint % States)
                .Select(own => state == Node.Performance ? Levels[member][own] : own == state ? 1 : 0),
        ]);
    }
}
