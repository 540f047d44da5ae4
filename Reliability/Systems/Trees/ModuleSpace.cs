using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// One module, in few states: it forgets what can no longer reach an output, and which of some like parts is which.
/// </summary>
internal sealed class ModuleSpace(TreeLayout layout) : TreeSpace(layout)
{
    private readonly Symmetry symmetry = new(layout);
    private readonly int[] multiplicity = new int[layout.EventCount];
    private readonly int[] flags = Array.FindAll(layout.Flag, flag => flag != TreeLayout.None);

    // The variables that still matter.
    private readonly IndexSet kept = new(layout.Variables.Length);

    /// <summary>It has none of its own: the structure reads its outputs.</summary>
    public override double Performance => 0;

    public override void Settle(IChance chance)
    {
        base.Settle(chance);
        Forget();
        symmetry.Sort(this);
    }

    public override void Expand(ISuccessors successors)
    {
        symmetry.Count(Values, multiplicity);
        base.Expand(successors);
    }

    protected override double FailureRate(int part) => multiplicity[part] * base.FailureRate(part);

    protected override void BeforeDraw() => Forget();

    private void Forget()
    {
        kept.Clear();
        Keep(Layout.Outputs);
        int count = Layout.Tree.Count;
        for (int i = 0; i < kept.Count; i++)
        {
            if (kept.Items[i] is int element && element < count && Values[element] == Status.Working)
                KeepCauses(element);
        }
        for (int element = 0; element < count; element++)
        {
            if (!kept.Contains(element) && Values[element] != Status.Ignored)
                Close(element, Status.Ignored);
        }
        foreach (int flag in flags)
        {
            if (!kept.Contains(flag))
                Set(flag, 0);
        }
    }

    // All that may yet change when a working element fails.
    private void KeepCauses(int element)
    {
        TreeElement own = Layout.Tree[element];
        ReadOnlySpan<int> children = own.Children.AsSpan(own.Kind == ElementKind.Spare ? DetailOf(element) : 0);
        Keep(children);
        foreach (int child in own.Kind == ElementKind.Spare ? children : [])
            KeepClaimants(child);
        foreach (int dependency in Layout.Tree.Dependencies[element])
        {
            if (Values[dependency] is Status.Working or Status.Failed)
                kept.Add(dependency);
        }
        if (own.Kind == ElementKind.Event)
            Keep(Layout.Guards[element]);
        foreach (int waker in Layout.Wakers[element])
        {
            kept.Add(Layout.Flag[waker]);
            if (!IsActive(element))
                KeepClaimants(waker);
        }
    }

    private void KeepClaimants(int child)
    {
        foreach (int parent in Values[child] is Status.Failed or Status.Ignored ? [] : Layout.Tree.Parents[child])
        {
            if (Layout.Tree[parent].Kind == ElementKind.Spare && Values[parent] == Status.Working)
                kept.Add(parent);
        }
    }

    private void Keep(ReadOnlySpan<int> elements)
    {
        foreach (int element in elements)
            kept.Add(element);
    }
}
