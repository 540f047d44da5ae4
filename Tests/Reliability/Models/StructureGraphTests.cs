using MssPinn.Reliability;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;

namespace MssPinn.Tests.Reliability.Models;

public sealed class StructureGraphTests
{
    private static readonly Node A = Node.OfInput(0), B = Node.OfInput(1);

    [Fact]
    public void A_shared_gate_is_met_once_however_many_ways_lead_to_it()
    {
        // As a tree this would have 2^200 leaves.
        Node top = A;
        for (int level = 0; level < 200; level++)
            top = Node.Of(Gate.Sum, top, top);
        Plant plant = PlantOf(top);
        var value = new StructureValue(plant);

        value.Set(0, 1);

        Assert.Equal((201, Math.Pow(2, 200)), (plant.Graph.Count, value.Performance));
    }

    [Fact]
    public void A_chain_of_100000_gates_does_not_overflow_the_stack()
    {
        Node top = A;
        for (int level = 0; level < 50_000; level++)
            top = Node.Of(Gate.Max, Node.Of(Gate.Min, top, B), A);
        var value = new StructureValue(PlantOf(top));

        value.Set(1, 1);
        double withoutA = value.Performance;
        value.Set(0, 1);

        Assert.Equal((0, 1), (withoutA, value.Performance));
    }

    private static Plant PlantOf(Node top)
    {
        Model parts = new ModelBuilder().Component("a", Switch).Component("b", Switch).Structure("a + b").Build();
        return new(new Model { Components = parts.Components, Structure = new(top) });

        static void Switch(ComponentBuilder chain) =>
            chain.State("on", 1).State("off", 0).Initial("on").Transition("on", "off", 1);
    }
}
