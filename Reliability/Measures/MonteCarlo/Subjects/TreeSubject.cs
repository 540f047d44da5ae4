using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Trees;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>A dynamic fault tree, event by event.</summary>
internal sealed class TreeSubject : Subject
{
    private readonly TreeLayout layout;

    public TreeSubject(Model model, double horizon)
        : this(TreeLayout.OfAll(model.Modules!), new Plant(model, mergesComponents: false, watched: []), horizon)
    {
    }

    private TreeSubject(TreeLayout layout, Plant plant, double horizon)
        : base(plant.Model, plant, horizon)
    {
        this.layout = layout;
        PartCount = layout.EventCount;
    }

    public override Subject Until(double horizon) => new TreeSubject(layout, Plant!, horizon);

    public override Walker NewWalker() =>
        new(new WholeTreeSpace(layout, Plant!), _ => throw new NotSupportedException(), Plant!.Demand);

    public override Meter NewMeter(bool pays) => new TreeMeter(NewWalker(), Plant!);

    public override double LargestEarning(int reward) => 0;

    // The events and their phases make a way to fail. The claims and the orders so far bear on its chance.
    public override IEnumerable<VariableGroup> VariableGroups()
    {
        foreach ((int e, TreeElement element) in layout.Tree.Elements.Index())
        {
            string name = element.Name;
            if (element.Kind == ElementKind.Event)
                yield return new(name, e, 1, _ => name) { Highest = Status.Failed };
            else if (element.Kind is ElementKind.PriorityAnd or ElementKind.PriorityOr)
                yield return new(name, e, 1, _ => name) { IsFault = false };
            if (layout.Detail[e] != TreeLayout.None)
                yield return new(name, layout.Detail[e], 1, null) { IsFault = element.Kind == ElementKind.Event };
        }
    }

    private sealed class TreeMeter(Walker walker, Plant plant) : Meter(walker)
    {
        private readonly WholeTreeSpace space = (WholeTreeSpace)walker.Space;

        // Each component's slot as it was last seen.
        private readonly int[] seen = new int[plant.Units.Count];

        public override void Start(int seed, long history)
        {
            base.Start(seed, history);
            Array.Fill(seen, -1);
            for (int component = 0; component < seen.Length; component++)
                Read(component);
        }

        public override void Jump()
        {
            base.Jump();
            foreach ((int variable, _) in space.Changes)
                Read(space.ComponentOf(variable));
        }

        public override double PerformanceIfAll(int component, bool isBest) => space.PerformanceIf(component, isBest);

        public override double PerformanceIfOne(int component, int copy, bool isBest) => space.PerformanceIf(component, isBest);

        private void Read(int component)
        {
            if (Moved is null || component == TreeLayout.None)
                return;
            int slot = plant.Units[component].FirstSlot + space.StateOf(component);
            if (slot != seen[component])
                Moved(seen[component], slot);
            seen[component] = slot;
        }
    }
}
