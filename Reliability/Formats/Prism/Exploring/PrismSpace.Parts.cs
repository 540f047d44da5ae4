using System.Runtime.InteropServices;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

// A part is a command that needs no other, or a synchronised action. It has one move, at the sum of its rates, and the updates
// are picked when that is taken, so their combinations are never listed.
internal sealed partial class PrismSpace
{
    private readonly List<Update> offered = [];
    private readonly List<double> shares = [];
    private ActionGroup[]? parts;
    private readonly List<(int Slot, int Value)> assigned = [];
    private int[][]? readers;

    private ActionGroup[] Parts => parts ??=
    [
        .. model.Actions.SelectMany(action => action.Parties is [var commands]
            ? commands.Select(command => action with { Parties = [[command]] })
            : [action]),
    ];

    /// <summary>For each variable, the parts whose guards or rates read it.</summary>
    private int[][] Readers => readers ??= FindReaders();

    /// <summary>How often a part has been asked for its moves, as a measure of work.</summary>
    public long Listings { get; private set; }

    /// <summary>The same space for another thread.</summary>
    public PrismSpace Another() => new(model, initial, up, options, file) { parts = Parts, readers = Readers };

    /// <summary>The same model with another condition for being up.</summary>
    public PrismSpace UpWhere(BoundNode test) => new(model, initial, test, options, file);

    /// <summary>A fault in a formula, with the state in which it arose.</summary>
    public ModelException InState(ModelException fault, int[] values) =>
        (file with { Line = fault.Line ?? 0 }).Error($"{fault.MarkedCause[..^1]}, in the state {model.NameOf(values)}.");

    public override void ListMoves(int part, List<Move> moves)
    {
        Listings++;
        try
        {
            Command[][] parties = Parts[part].Parties;
            double rate = IsEnabled(parties, Values) ? 1 : 0;
            for (int party = 0; party < parties.Length && rate > 0; party++)
                rate *= Offer(party, rate);
            if (rate > 0)
                moves.Add(new Move(0, rate));
        }
        catch (ModelException e)
        {
            throw InState(e, Values);
        }
    }

    public override void Take(int part, int move, IChance chance)
    {
        try
        {
            PickAssignments(Parts[part].Parties, chance);
        }
        catch (ModelException e)
        {
            throw InState(e, Values);
        }
        Restart(part);
        foreach ((int slot, int value) in assigned)
        {
            foreach (int reader in value == Values[slot] ? [] : Readers[slot])
                Stale.Add(reader);
            Set(slot, value);
        }
    }

    private static int PartsOf(ActionGroup action) => action.Parties is [var commands] ? commands.Length : 1;

    // Updates read the state as it was before any of them.
    private void PickAssignments(Command[][] parties, IChance chance)
    {
        assigned.Clear();
        IsEnabled(parties, Values);
        for (int party = 0; party < parties.Length; party++)
        {
            double sum = Offer(party, 1);
            for (int k = 0; k < shares.Count; k++)
                shares[k] /= sum;
            Update update = offered[shares.Count == 1 ? 0 : chance.Pick(CollectionsMarshal.AsSpan(shares))];
            foreach (Assignment assignment in update.Assignments)
            {
                double value = assignment.Value.Value(Values);
                if (!Admits(assignment.Variable, value))
                    throw OutOfRange(assignment, value);
                assigned.Add((assignment.Variable.Slot, (int)value));
            }
        }
    }

    private int[][] FindReaders()
    {
        ILookup<int, int> bySlot =
            Parts.SelectMany((action, part) => SlotsOf(action).Select(slot => (slot, part))).ToLookup(r => r.slot, r => r.part);
        return [.. Enumerable.Range(0, Values.Length).Select(slot => bySlot[slot].ToArray())];
    }

    private static HashSet<int> SlotsOf(ActionGroup action)
    {
        var slots = new HashSet<int>();
        foreach (Command command in action.Parties.SelectMany(commands => commands))
        {
            command.Guard.CollectSlots(slots);
            foreach (Update update in command.Updates)
                update.Rate.CollectSlots(slots);
        }
        return slots;
    }

    /// <summary>Lists the updates that a party can make with their rates, and gives the sum of those.</summary>
    private double Offer(int party, double weight)
    {
        offered.Clear();
        shares.Clear();
        double sum = 0;
        foreach (Command command in enabled[party])
        {
            foreach (Update update in command.Updates)
            {
                double rate = RateOf(update, Values, weight);
                if (rate == 0)
                    continue;
                offered.Add(update);
                shares.Add(rate);
                sum += rate;
            }
        }
        return sum;
    }
}
