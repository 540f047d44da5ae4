using System.Numerics;
using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// What a dynamic fault tree does. Its parts are the basic events. In a step one of them fails, and the gates follow from the
/// bottom up; a step that breaks a restriction does not happen. Then triggered events fail, each in a step of its own.
/// </summary>
internal abstract partial class TreeSpace(TreeLayout layout) : StateSpace(layout.Variables, layout.EventCount)
{
    private const int Wear = 0, Repair = 1;

    private readonly TreeElement[] elements = layout.Tree.Elements;
    private readonly int[][] parents = layout.Tree.Parents;

    // A bit for each dependency that has been triggered and is not over.
    private readonly ulong[] triggered = new ulong[((layout.Tree.Count - layout.FirstDependency) / 64) + 1];

    public TreeLayout Layout => layout;

    // Every step fails an event or ends a dependency, so there is no loop.
    protected internal override long MostSteps => long.MaxValue;

    public override void Start(IChance chance)
    {
        for (int variable = 0; variable < Values.Length; variable++)
            Set(variable, 0);
        for (int e = layout.FirstDependency; e < elements.Length && elements[e].Children.Length == 0; e++)
            Set(e, Status.Failed);
        foreach (int gate in layout.Spares)
        {
            if (!elements[gate].IsStandby)
                Activate(elements[gate].Children[0]);
        }
    }

    public override void ListMoves(int part, List<Move> moves)
    {
        if (Values[part] == Status.Working && FailureRate(part) is > 0 and double rate && !IsForbidden(part))
            moves.Add(new(Wear, rate));
        else if (Values[part] == Status.Failed && elements[part].RepairRate > 0)
            moves.Add(new(Repair, elements[part].RepairRate));
    }

    public override void Take(int part, int move, IChance chance)
    {
        if (move == Repair)
            Set(part, Status.Working);
        else if (IsInLastPhase(part))
            TryFail(part);
        else
            Set(layout.Detail[part], DetailOf(part) + 1);
    }

    public int DetailOf(int element) => layout.Detail[element] is var variable and not TreeLayout.None ? Values[variable] : 0;

    /// <summary>Fails the first triggered event that may fail. One that a restriction holds back waits for it.</summary>
    protected internal override bool Step(IChance chance)
    {
        for (int e = NextTriggered(layout.FirstDependency); e >= 0; e = NextTriggered(e + 1))
        {
            if (!Acts(e, chance))
                continue;
            bool waits = false;
            foreach (int dependent in elements[e].Dependents)
            {
                if (Values[dependent] == Status.Working && TryFail(dependent))
                    return true;
                waits |= Values[dependent] == Status.Working;
            }
            if (!waits)
                Decide(e, Status.Safe);
        }
        return false;
    }

    protected virtual double FailureRate(int part) => elements[part].Rate * (IsActive(part) ? 1 : elements[part].Dormancy);

    /// <summary>May mark dependencies as ignored, so that they need no draw.</summary>
    protected virtual void BeforeDraw()
    {
    }

    protected override void OnChanged(int variable, int before)
    {
        if (variable >= elements.Length)
            return;
        int now = Values[variable];
        int failed = (now == Status.Failed ? 1 : 0) - (before == Status.Failed ? 1 : 0);
        int safe = (now == Status.Safe ? 1 : 0) - (before == Status.Safe ? 1 : 0);
        if (variable - layout.FirstDependency is >= 0 and int place && failed != 0)
            triggered[place >> 6] ^= 1UL << place;
        foreach (int parent in parents[variable])
        {
            failedChildren[parent] += failed;
            safeChildren[parent] += safe;
        }
    }

    private bool IsInLastPhase(int part) => DetailOf(part) == elements[part].Phases - 1;

    private bool IsForbidden(int part)
    {
        if (layout.Guards[part].Length == 0 || !IsInLastPhase(part))
            return false;
        int kept = ChangeCount;
        bool isAllowed = TryFail(part);
        Undo(kept);
        return !isAllowed;
    }

    // One draw decides for all the dependents.
    private bool Acts(int dependency, IChance chance)
    {
        if (elements[dependency].Probability is not (< 1 and double probability) || DetailOf(dependency) == 1)
            return true;
        BeforeDraw();
        if (Values[dependency] == Status.Ignored)
            return false;
        bool acts = probability > 0 && chance.Pick([probability, 1 - probability]) == 0;
        if (acts)
            Set(layout.Detail[dependency], 1);
        else
            Decide(dependency, Status.Safe);
        return acts;
    }

    private int NextTriggered(int from)
    {
        int place = from - layout.FirstDependency;
        ulong mask = ulong.MaxValue << place;
        for (int word = place >> 6; word < triggered.Length; word++, mask = ulong.MaxValue)
        {
            if ((triggered[word] & mask) is not 0 and ulong bits)
                return layout.FirstDependency + (word << 6) + BitOperations.TrailingZeroCount(bits);
        }
        return -1;
    }
}
