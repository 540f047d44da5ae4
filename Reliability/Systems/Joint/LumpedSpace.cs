using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// Independent Markov units with like copies counted: a variable for each slot says how many copies are in it. Units that do not
/// bear on performance are left empty.
/// </summary>
internal sealed class LumpedSpace : UnitSpace
{
    private readonly Unit[] units, used;
    private readonly Branches[] starts;
    private readonly Branches[]?[][] eventMoves;
    private readonly (RateMatrix Weights, double Factor, int Term)[][] terms;
    private readonly int[] before, shares;

    public LumpedSpace(Plant plant, List<EventEpoch> epochs)
        : base(plant, Repeated(plant, unit => unit.StateCount), unit => plant.Units[unit].Count)
    {
        units = [.. plant.Units];
        used = Array.ConvertAll(plant.UsedUnits, unit => units[unit]);
        starts = [.. plant.Chains.Select(chain => Branches.Of(chain.Initial))];
        eventMoves = [.. epochs.Select(epoch => Array.ConvertAll(epoch.Moves, m => m is null ? null : Branches.OfEvent(m)))];
        terms = [.. plant.Chains.Select(chain => chain.Terms.Select(Place).ToArray())];
        before = new int[units.Max(unit => unit.StateCount)];
        shares = new int[before.Length];
    }

    public override void Start(IChance chance)
    {
        foreach (Unit unit in used)
        {
            for (int state = 0; state < unit.StateCount; state++)
                Set(unit.FirstSlot + state, 0);
            Scatter(unit, unit.Count, starts[unit.Chain], chance);
        }
    }

    public override void ListMoves(int part, List<Move> moves)
    {
        if (Values[part] == 0)
            return;
        Unit unit = units[UnitOf[part]];
        int state = part - unit.FirstSlot;
        foreach ((RateMatrix weights, double factor, int term) in terms[unit.Chain])
        {
            for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
                moves.Add(new Move(unit.FirstSlot + weights.Columns[k], Values[part] * factor * weights.Values[k], term));
        }
    }

    public override void Take(int part, int move, IChance chance)
    {
        Add(part, -1);
        Add(move, 1);
    }

    public override void Apply(int epoch, IChance chance)
    {
        foreach (Unit unit in used)
        {
            if (eventMoves[epoch][unit.Chain] is not Branches[] moves)
                continue;
            Values.AsSpan(unit.FirstSlot, unit.StateCount).CopyTo(before);
            for (int state = 0; state < unit.StateCount; state++)
            {
                if (before[state] == 0)
                    continue;
                Add(unit.FirstSlot + state, -before[state]);
                Scatter(unit, before[state], moves[state], chance);
            }
        }
    }

    protected override double Total(int unit) => units[unit].Total(Values);

    // All constant rates share the first term.
    private (RateMatrix Weights, double Factor, int Term) Place(RateTerm term)
    {
        if (term.Rate.IsConstant)
            return (term.Weights, term.Rate.At(0), 0);
        Rates.Add(term.Rate);
        return (term.Weights, 1, Rates.Count - 1);
    }

    private void Scatter(Unit unit, int copies, Branches branches, IChance chance)
    {
        chance.Share(copies, branches.Probabilities, shares.AsSpan(0, branches.States.Length));
        for (int k = 0; k < branches.States.Length; k++)
            Add(unit.FirstSlot + branches.States[k], shares[k]);
    }

    private void Add(int slot, int copies)
    {
        Set(slot, Values[slot] + copies);
        Stale.Add(slot);
    }
}
