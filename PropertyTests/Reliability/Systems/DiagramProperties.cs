using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>Arithmetic and conditions over so many shared components that they take a diagram, against enumeration.</summary>
public class DiagramProperties
{
    // The last has three levels, and so is conditioned on where more than one of them matters. The first has two copies.
    private static readonly double[][] Levels = [[1, 0], [0, 1], [2, 0], [3, 1], [1, -1], [1, 0], [0.5, 0], [2, 1, 0]];
    private static readonly int[] Copies = [0, 0, 1, 2, 3, 4, 5, 6, 7];

    private static readonly Model Parts = Levels.Index().Aggregate(
        new ModelBuilder().Structure("c0"),
        (builder, own) => builder.Component(
            $"c{own.Index}",
            chain => own.Item.Index().ToList().ForEach(state => chain.State($"s{state.Index}", state.Item)),
            own.Index == 0 ? 2 : 1)).Build();

    [Fact]
    public void Unavailability_and_its_worths_agree_with_enumeration() =>
        Laws.ForAll(150, StructureCase.Any(mostGates: 12, reach: 14), Gen.Choose(1, 6).ToArbitrary(), (structure, demand) =>
        {
            Node[] inputs = [.. Levels.Select((_, c) => Node.OfInput(c))];
            Node root = Node.Of(Gate.Sum, structure.Build(inputs), Node.Of(Gate.Max, inputs), Node.Of(Gate.Min, inputs));
            var plant = new Plant(new Model { Components = Parts.Components, Structure = new(root), Demand = demand });
            double[] slots = [.. Levels.SelectMany((own, c) => own.Select((_, state) => Chance(c, state)))];

            var downGiven = new double[slots.Length];
            double down = 0;
            for (int combination = 0; combination < 3 << (Copies.Length - 1); combination++)
            {
                int[] states =
                    [.. Copies.Select((c, copy) => c == Levels.Length - 1 ? combination >> copy : combination >> copy & 1)];
                var values = new double[Levels.Length];
                double probability = 1;
                for (int copy = 0; copy < Copies.Length; copy++)
                {
                    values[Copies[copy]] += Levels[Copies[copy]][states[copy]];
                    probability *= Chance(Copies[copy], states[copy]);
                }
                if (structure.Evaluate(values) + values.Max() + values.Min() >= demand)
                    continue;
                down += probability;
                for (int c = 0; c < Levels.Length; c++)
                    downGiven[(2 * c) + states[c + 1]] += probability / Chance(c, states[c + 1]);
            }

            PlantOutage outage = PlantOutage.TryCompile(plant, tracesWorth: true, default)!;
            Assert.Equal(down, outage.Availability(slots, out double[] risks).Down, 1e-13);
            for (int slot = 0; slot < 2 * Levels.Length; slot += 2)
                Assert.Equal(downGiven[slot + 1] - downGiven[slot], risks[slot + 1] - risks[slot], 1e-13);
        });

    private static double Chance(int component, int state) =>
        state > 0 ? 0.05 * (component + 1) : 1 - (0.05 * (component + 1) * (Levels[component].Length - 1));
}
