using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>Finds the one state in which a condition holds, by trying the variables in turn and backing out early.</summary>
internal static class InitialState
{
    private const long MaxWork = 100_000_000;

    /// <exception cref="ModelException">The condition holds in no state, or in several.</exception>
    public static int[] Find(BoundModel model, BoundNode condition, string what, SourceLocation location)
    {
        int count = model.Variables.Length;
        if (condition.LastSlot >= count)
            throw location.Error($"{what} cannot use the labels 'init' and 'deadlock'.");
        double[] low = Array.ConvertAll(model.Variables, variable => (double)variable.Low);
        double[] high = Array.ConvertAll(model.Variables, variable => (double)variable.High);

        // Each part is tested as soon as the last of its variables has a value.
        var parts = new List<BoundNode>?[count + 1];
        Split(condition);

        int[] state = model.NewState();
        int[]? found = null;
        long work = 0;
        double[] next = [.. low, 0];
        for (int slot = Passes(0) ? 0 : -1; slot >= 0;)
        {
            if (slot == count)
            {
                found = found is null ? [.. state] : throw Several(found);
                slot--;
            }
            else if (next[slot] > high[slot])
            {
                next[slot] = low[slot];
                slot--;
            }
            else
            {
                state[slot] = (int)next[slot]++;
                slot += Passes(slot + 1) ? 1 : 0;
            }
        }
        return found ?? throw location.Error($"{what} holds in no state.");

        void Split(BoundNode part)
        {
            if (part is Junction { NeedsAll: true } all)
            {
                Array.ForEach(all.Operands, Split);
                return;
            }
            if (part is InRange { LastSlot: int slot } range)
            {
                low[slot] = double.MaxNumber(low[slot], Math.Ceiling(range.Low));
                high[slot] = double.MinNumber(high[slot], range.High);
            }
            (parts[part.LastSlot + 1] ??= []).Add(part);
        }

        bool Passes(int assigned)
        {
            if (++work > MaxWork)
                throw location.Error($"the search for the state of {what} takes too long; write it as x=1 & y=2 and so on.");
            return parts[assigned] is not List<BoundNode> tests || tests.TrueForAll(Holds);
        }

        bool Holds(BoundNode test)
        {
            work += test.Size;
            return test.Holds(state);
        }

        ModelException Several(int[] first) => location.Error($"several initial states are not supported, and {what} holds "
            + $"in both {model.NameOf(first)} and {model.NameOf(state)}. "
            + $"Name one with {Mention.Initial}.");
    }
}
