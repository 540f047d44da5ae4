using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>The names of a PRISM model, and its states to evaluate them in. Safe to use from many threads.</summary>
/// <param name="binder">It has bound the model.</param>
/// <param name="space">The model's successors.</param>
/// <param name="model">The model.</param>
/// <param name="table">Its states, the initial one first.</param>
/// <param name="deadlocks">Those with no transition, not even to themselves.</param>
internal sealed class ExploredStates(Binder binder, PrismSpace space, BoundModel model, StateTable table, HashSet<int> deadlocks)
    : ProgramStates(binder, space)
{
    public override bool[] Where(BoundNode test, SourceLocation location)
    {
        var holds = new bool[table.Count];
        int[] state = model.NewState();
        for (int index = 0; index < holds.Length; index++)
        {
            table.Read(index, state);
            if (test.LastSlot >= model.InitSlot)
                (state[model.InitSlot], state[model.DeadlockSlot]) = (index == 0 ? 1 : 0, deadlocks.Contains(index) ? 1 : 0);
            holds[index] = test.Holds(state);
        }
        return holds;
    }
}
