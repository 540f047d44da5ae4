using MssPinn.Reliability.Models.Trees;

namespace MssPinn.Reliability.Systems.Trees;

// One step: an event's failure, and what the gates above make of it.
internal abstract partial class TreeSpace
{
    private readonly int[] failedChildren = new int[layout.Tree.Count], safeChildren = new int[layout.Tree.Count];
    private readonly int[] failedInStep = new int[layout.Tree.Count];
    private readonly bool[] isWaiting = new bool[layout.Tree.Count];
    private readonly PriorityQueue<int, int> waiting = new();
    private readonly Stack<int> waking = new();

    protected bool IsActive(int element)
    {
        foreach (int waker in layout.Wakers[element])
        {
            if (Values[layout.Flag[waker]] == 1)
                return true;
        }
        return layout.Wakers[element].Length == 0;
    }

    /// <summary>Gives an element its last status, and forgets its detail.</summary>
    protected void Close(int element, int status)
    {
        Set(element, status);
        if (layout.Detail[element] != TreeLayout.None)
            Set(layout.Detail[element], 0);
    }

    /// <returns>False, with nothing changed, if that would break a restriction.</returns>
    private bool TryFail(int part)
    {
        int kept = ChangeCount;
        bool isAllowed = true;
        Decide(part, Status.Failed);
        while (waiting.TryDequeue(out int gate, out _))
        {
            if (elements[gate].IsRestriction)
                isAllowed &= elements[gate].Kind == ElementKind.Mutex ? failedChildren[gate] <= 1 : IsInOrder(gate);
            else if (Judge(gate) is not Status.Working and int status)
                Decide(gate, status);
            isWaiting[gate] = false;
            failedInStep[gate] = 0;
        }
        if (!isAllowed)
            Undo(kept);
        return isAllowed;
    }

    private void Decide(int element, int status)
    {
        Close(element, status);
        foreach (int parent in parents[element])
        {
            if (Values[parent] != Status.Working)
                continue;
            failedInStep[parent] += status == Status.Failed ? 1 : 0;
            if (!isWaiting[parent])
                waiting.Enqueue(parent, parent);
            isWaiting[parent] = true;
        }
    }

    private int Judge(int gate)
    {
        TreeElement own = elements[gate];
        int failed = failedChildren[gate], safe = safeChildren[gate], count = own.Children.Length;
        bool isTied = own.IsExclusive && failedInStep[gate] > 1;
        (bool fails, bool isSafe) = own.Kind switch
        {
            ElementKind.Vote => (failed >= own.Threshold, count - safe < own.Threshold),
            ElementKind.PriorityAnd => (failed == count && !isTied, isTied || safe > 0 || !IsInOrder(gate)),
            ElementKind.PriorityOr =>
                (Values[own.Children[0]] == Status.Failed && !isTied, failed > 0 || Values[own.Children[0]] == Status.Safe),
            ElementKind.Spare => (Values[UsedBy(gate)] == Status.Failed && !TryClaim(gate), false),
            _ => (failed > 0, safe > 0),
        };
        return fails ? Status.Failed : isSafe ? Status.Safe : Status.Working;
    }

    // Whether the children that have failed are the first ones, as those of earlier steps were.
    private bool IsInOrder(int gate)
    {
        for (int place = failedChildren[gate] - failedInStep[gate]; place < failedChildren[gate]; place++)
        {
            if (Values[elements[gate].Children[place]] != Status.Failed)
                return false;
        }
        return true;
    }

    private int UsedBy(int gate) => elements[gate].Children[DetailOf(gate)];

    private bool TryClaim(int gate)
    {
        int[] children = elements[gate].Children;
        for (int place = DetailOf(gate) + 1; place < children.Length; place++)
        {
            if (Values[children[place]] == Status.Failed || IsClaimed(children[place]))
                continue;
            Set(layout.Detail[gate], place);
            if (IsActive(gate))
                Activate(children[place]);
            return true;
        }
        return false;
    }

    private bool IsClaimed(int child)
    {
        foreach (int parent in parents[child])
        {
            if (elements[parent].Kind == ElementKind.Spare && Values[parent] == Status.Working && UsedBy(parent) == child)
                return true;
        }
        return false;
    }

    private void Activate(int first)
    {
        for (waking.Push(first); waking.TryPop(out int child);)
        {
            if (Values[layout.Flag[child]] == 1)
                continue;
            Set(layout.Flag[child], 1);
            foreach (int woken in layout.Woken[child])
            {
                if (elements[woken].Kind == ElementKind.Spare && Values[woken] == Status.Working)
                    waking.Push(UsedBy(woken));
            }
        }
    }
}
