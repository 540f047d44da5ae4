using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;

namespace MssPinn.PropertyTests.Reliability.Systems;

public class SeriesProperties
{
    private static readonly double[][] Levels = [[1, 0], [1, 0], [2, 0], [3, 1], [1, -1]];

    private static readonly Model Parts = Model.FromText(
        $$"""
        {"components": [{{string.Join(',', Levels.Select((levels, c) => $$"""
            {"name": "c{{c}}", "initial": "a", "transitions": [],
             "states": [{"name": "a", "performance": {{(int)levels[0]}}}, {"name": "b", "performance": {{(int)levels[1]}}}]}
            """))}}], "structure": "c0 + c1 + c2 + c3 + c4", "demand": 1}
        """,
        ModelFormat.Json);

    [Fact]
    public void Modules_share_no_component_and_the_least_of_their_performances_is_the_plants()
    {
        int split = 0;
        Laws.ForAll(1500, StructureCase.Any(mostGates: 4, reach: 7), structure =>
        {
            Node root = structure.Build([Node.Constant(1), .. Levels.Select((_, c) => Node.OfInput(c))]);
            var plant = new Plant(new Model { Components = Parts.Components, Structure = new(root), Demand = 1 }, false);
            if (plant.Structure.IsConstant)
                return;
            List<Plant> modules = plant.SeriesModules();
            split += modules.Count > 1 ? 1 : 0;
            Assert.Distinct(modules.SelectMany(module => module.Units, (_, unit) => unit.Name));
            for (int states = 0; states < 1 << Levels.Length; states++)
                Assert.Equal(Performance(plant, states), modules.Min(module => Performance(module, states)));
        });
        Assert.True(split > 50, "Too few of the structures are series to test anything.");
    }

    private static double Performance(Plant plant, int states)
    {
        var value = new StructureValue(plant);
        foreach (Signal signal in plant.Signals)
            value.Set(signal.Input, signal.PerState[(states >> signal.Component) & 1]);
        return value.Performance;
    }
}
