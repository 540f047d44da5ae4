using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// A queue, first come first served, that is kept in a space's variables. Its items are numbered from zero, and equal queues
/// have equal variables.
/// </summary>
internal abstract class Line
{
    /// <param name="variables">The space's, to which it adds its own.</param>
    /// <param name="items">How many different items there are.</param>
    /// <param name="capacity">The most that can wait at once, if an item can be there several times. Otherwise null.</param>
    public static Line Of(List<VariableRange> variables, int items, int? capacity) =>
        items <= 1 ? new LineOfOneKind() : capacity is int most ? new Row(variables, items, most) : new Links(variables, items);

    /// <summary>The item that has waited longest, given that there is one.</summary>
    public abstract int First(int[] values);

    public abstract void Append(StateSpace space, int item);

    public abstract void RemoveFirst(StateSpace space);

    /// <summary>Takes out some of an item's places, each as likely as any other.</summary>
    public abstract void Remove(StateSpace space, int item, int times, IChance chance);

    private sealed class LineOfOneKind : Line
    {
        public override int First(int[] values) => 0;

        public override void Append(StateSpace space, int item)
        {
        }

        public override void RemoveFirst(StateSpace space)
        {
        }

        public override void Remove(StateSpace space, int item, int times, IChance chance)
        {
        }
    }

    /// <summary>Its length, and then its items in order, with zero in the places beyond.</summary>
    private sealed class Row : Line
    {
        private readonly int length, start;

        public Row(List<VariableRange> variables, int items, int capacity)
        {
            length = variables.Count;
            start = length + 1;
            variables.Add(new(0, capacity));
            variables.AddRange(Enumerable.Repeat(new VariableRange(0, items - 1), capacity));
        }

        public override int First(int[] values) => values[start];

        public override void Append(StateSpace space, int item)
        {
            space.Set(start + space.Values[length], item);
            space.Set(length, space.Values[length] + 1);
        }

        public override void RemoveFirst(StateSpace space) => RemoveAt(space, 0);

        public override void Remove(StateSpace space, int item, int times, IChance chance)
        {
            // Each place in turn goes with the chance that makes all choices equally likely, so none is reached twice.
            int held = space.Values.AsSpan(start, space.Values[length]).Count(item);
            for (int place = space.Values[length] - 1; times > 0; place--)
            {
                if (space.Values[start + place] != item)
                    continue;
                if (times == held || chance.Pick([(double)times / held, (double)(held - times) / held]) == 0)
                {
                    RemoveAt(space, place);
                    times--;
                }
                held--;
            }
        }

        private void RemoveAt(StateSpace space, int place)
        {
            int last = space.Values[length] - 1;
            for (; place < last; place++)
                space.Set(start + place, space.Values[start + place + 1]);
            space.Set(start + last, 0);
            space.Set(length, last);
        }
    }

    /// <summary>
    /// A ring with links both ways, so that nothing costs more in a long queue. Node 0 closes it, and item i is i + 1.
    /// </summary>
    internal sealed class Links : Line
    {
        private readonly int next, previous;

        public Links(List<VariableRange> variables, int items)
        {
            next = variables.Count;
            previous = next + items + 1;
            variables.AddRange(Enumerable.Repeat(new VariableRange(0, items), 2 * (items + 1)));
        }

        public override int First(int[] values) => values[next] - 1;

        /// <summary>The item before another, or for −1 the last. It is −1 if there is none.</summary>
        public int Before(int[] values, int item) => values[previous + item + 1] - 1;

        public override void Append(StateSpace space, int item)
        {
            int last = space.Values[previous];
            Link(space, last, item + 1);
            Link(space, item + 1, 0);
        }

        public override void RemoveFirst(StateSpace space) => Remove(space, First(space.Values));

        public override void Remove(StateSpace space, int item, int times, IChance chance) => Remove(space, item);

        public void Remove(StateSpace space, int item)
        {
            Link(space, space.Values[previous + item + 1], space.Values[next + item + 1]);
            space.Set(next + item + 1, 0);
            space.Set(previous + item + 1, 0);
        }

        private void Link(StateSpace space, int earlier, int later)
        {
            space.Set(next + earlier, later);
            space.Set(previous + later, earlier);
        }
    }
}
