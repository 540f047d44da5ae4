using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// A whole tree, event by event, under its structure. Nothing is forgotten, and a jump touches only what it changes.
/// </summary>
internal sealed class WholeTreeSpace : TreeSpace
{
    private readonly Plant plant;
    private readonly StructureValue structure;
    private readonly int[] componentOf, elementOf;

    // Whether a step breaks one of these may turn on who has claimed what, anywhere in its module.
    private readonly int[] overSpares;
    private readonly IndexSet touched;

    /// <param name="layout">All of the tree.</param>
    /// <param name="plant">Its structure, over a unit for each component.</param>
    public WholeTreeSpace(TreeLayout layout, Plant plant)
        : base(layout)
    {
        this.plant = plant;
        structure = new(plant);
        componentOf = [.. Enumerable.Repeat(TreeLayout.None, layout.Tree.Count)];
        foreach ((int component, int output) in layout.Outputs.Index())
        {
            componentOf[output] = component;
            structure.Set(component, 1);
        }
        elementOf = new int[layout.Variables.Length];
        for (int e = 0; e < layout.Tree.Count; e++)
        {
            foreach (int variable in (int[])[e, layout.Detail[e], layout.Flag[e]])
            {
                if (variable != TreeLayout.None)
                    elementOf[variable] = e;
            }
        }
        overSpares = [.. layout.Spares.SelectMany(gate => layout.Guards[gate]).Distinct()];
        touched = new(layout.Tree.Count);
    }

    public override double Performance => structure.Performance;

    /// <summary>The component that a variable tells of, or <see cref="TreeLayout.None"/>.</summary>
    public int ComponentOf(int variable) => componentOf[elementOf[variable]];

    /// <summary>A component's states are its phases, if it lists them, and then down.</summary>
    public int StateOf(int component)
    {
        int output = Layout.Outputs[component], down = plant.Units[component].StateCount - 1;
        return Values[output] == Status.Failed ? down : Math.Min(DetailOf(output), down - 1);
    }

    /// <summary>What the structure would give if it saw one component so.</summary>
    public double PerformanceIf(int component, bool isUp)
    {
        structure.Set(component, isUp ? 1 : 0);
        double performance = structure.Performance;
        Show(Layout.Outputs[component]);
        return performance;
    }

    public override void Settle(IChance chance)
    {
        base.Settle(chance);
        touched.Clear();
        foreach ((int variable, _) in Changes)
        {
            int element = elementOf[variable];
            MarkStale(variable == Layout.Flag[element] ? Layout.Woken[element] : new ReadOnlySpan<int>(in element));
            foreach (int restriction in Layout.Guards[element])
                touched.Add(restriction);
        }
        foreach (int restriction in ChangeCount > 0 ? overSpares : [])
            touched.Add(restriction);
        foreach (int restriction in touched.Items)
            MarkStale(Layout.Guarded[restriction]);
    }

    protected override void OnChanged(int variable, int before)
    {
        base.OnChanged(variable, before);
        if (variable < componentOf.Length && componentOf[variable] != TreeLayout.None)
            Show(variable);
    }

    private void Show(int output) => structure.Set(componentOf[output], Values[output] == Status.Failed ? 0 : 1);

    private void MarkStale(ReadOnlySpan<int> elements)
    {
        foreach (int element in elements)
        {
            if (Layout.Tree[element].Kind == ElementKind.Event)
                Stale.Add(element);
        }
    }
}
