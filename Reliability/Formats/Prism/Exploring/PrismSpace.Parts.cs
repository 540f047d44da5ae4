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
    private ILookup<int, int>? readers;

    private ActionGroup[] Parts => parts ??=
    [
        .. model.Actions.SelectMany(action => action.Parties is [var commands]
            ? commands.Select(command => action with { Parties = [[command]] })
            : [action]),
    ];

    public override void ListMoves(int part, List<Move> moves)
    {
        Command[][] parties = Parts[part].Parties;
        double rate = IsEnabled(parties, Values) ? 1 : 0;
        for (int party = 0; party < parties.Length && rate > 0; party++)
            rate *= Offer(party, Values, rate);
        if (rate > 0)
            moves.Add(new Move(0, rate));
    }

    public override void Take(int part, int move, IChance chance)
    {
        int kept = ChangeCount;
        Values.AsSpan().CopyTo(state);
        IsEnabled(Parts[part].Parties, state);
        for (int party = 0; party < Parts[part].Parties.Length; party++)
        {
            double sum = Offer(party, state, 1);
            for (int k = 0; k < shares.Count; k++)
                shares[k] /= sum;
            if (Apply(offered[shares.Count == 1 ? 0 : chance.Pick(CollectionsMarshal.AsSpan(shares))]) is Assignment fault)
                throw OutOfRange(fault, fault.Value.Value(state));
        }
        readers ??= FindReaders();
        Restart(part);
        foreach (Change change in Changes[kept..])
        {
            foreach (int reader in readers[change.Variable])
                Stale.Add(reader);
        }
    }

    private static int PartsOf(ActionGroup action) => action.Parties is [var commands] ? commands.Length : 1;

    private ILookup<int, int> FindReaders() =>
        Parts.SelectMany((action, part) => SlotsOf(action).Select(slot => (slot, part))).ToLookup(r => r.slot, r => r.part);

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
    private double Offer(int party, int[] values, double weight)
    {
        offered.Clear();
        shares.Clear();
        double sum = 0;
        foreach (Command command in enabled[party])
        {
            foreach (Update update in command.Updates)
            {
                double rate = RateOf(update, values, weight);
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
