using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// Independent Markov units with like copies counted: a variable for each state says how many copies are in it. A unit of one
/// copy, which may have very many states, has that state as its only variable. Units that do not bear on performance stand still.
/// </summary>
internal sealed class LumpedSpace : UnitSpace
{
    private readonly Unit[] units;
    private readonly bool[] isUsed;
    private readonly Branches[] starts;
    private readonly Branches[]?[][] eventMoves;
    private readonly (RateMatrix Weights, double Factor, int Term)[][] terms;
    private readonly int[] before, shares;

    public LumpedSpace(Plant plant, List<EventEpoch> epochs)
        : base(plant, Repeated(plant, VariablesOf), unit => unit.Count == 1 ? unit.StateCount - 1 : unit.Count)
    {
        units = [.. plant.Units];
        isUsed = new bool[units.Length];
        Array.ForEach(plant.UsedUnits, unit => isUsed[unit] = true);
        starts = [.. plant.Chains.Select(chain => Branches.Of(chain.Initial))];
        eventMoves = [.. epochs.Select(epoch => Array.ConvertAll(epoch.Moves, m => m is null ? null : Branches.OfEvent(m)))];
        terms = [.. plant.Chains.Select(chain => chain.Terms.Select(Place).ToArray())];
        before = new int[units.Max(VariablesOf)];
        shares = new int[units.Max(unit => unit.StateCount)];
    }

    public override void Start(IChance chance)
    {
        foreach (int u in Plant.UsedUnits)
        {
            for (int variable = 0; variable < VariablesOf(units[u]); variable++)
                Set(FirstOf[u] + variable, 0);
            Scatter(u, units[u].Count, starts[units[u].Chain], chance);
        }
    }

    public override void ListMoves(int part, List<Move> moves)
    {
        int u = UnitOf[part], copies = units[u].Count == 1 ? 1 : Values[part];
        if (copies == 0 || !isUsed[u])
            return;
        int state = units[u].Count == 1 ? Values[part] : part - FirstOf[u];
        foreach ((RateMatrix weights, double factor, int term) in terms[units[u].Chain])
        {
            for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
                moves.Add(new Move(weights.Columns[k], copies * factor * weights.Values[k], term));
        }
    }

    public override void Take(int part, int move, IChance chance)
    {
        if (units[UnitOf[part]].Count > 1)
            Add(part, -1);
        Enter(UnitOf[part], move, 1);
    }

    public override void Apply(int epoch, IChance chance)
    {
        foreach (int u in Plant.UsedUnits)
        {
            if (eventMoves[epoch][units[u].Chain] is not Branches[] moves)
                continue;
            if (units[u].Count == 1)
            {
                Scatter(u, 1, moves[Values[FirstOf[u]]], chance);
                continue;
            }
            Values.AsSpan(FirstOf[u], moves.Length).CopyTo(before);
            for (int state = 0; state < moves.Length; state++)
            {
                if (before[state] == 0)
                    continue;
                Add(FirstOf[u] + state, -before[state]);
                Scatter(u, before[state], moves[state], chance);
            }
        }
    }

    protected override double Total(Signal signal) => units[signal.Unit].Count == 1
        ? signal.PerState[Values[FirstOf[signal.Unit]]]
        : signal.Total(Values.AsSpan(FirstOf[signal.Unit]));

    private static int VariablesOf(Unit unit) => unit.Count == 1 ? 1 : unit.StateCount;

    // All constant rates share the first term.
    private (RateMatrix Weights, double Factor, int Term) Place(RateTerm term)
    {
        if (term.Rate.IsConstant)
            return (term.Weights, term.Rate.At(0), 0);
        Rates.Add(term.Rate);
        return (term.Weights, 1, Rates.Count - 1);
    }

    private void Scatter(int unit, int copies, Branches branches, IChance chance)
    {
        chance.Share(copies, branches.Probabilities, shares.AsSpan(0, branches.States.Length));
        for (int k = 0; k < branches.States.Length; k++)
        {
            if (shares[k] > 0)
                Enter(unit, branches.States[k], shares[k]);
        }
    }

    private void Enter(int unit, int state, int copies)
    {
        if (units[unit].Count > 1)
            Add(FirstOf[unit] + state, copies);
        else
            Add(FirstOf[unit], state - Values[FirstOf[unit]]);
    }

    private void Add(int slot, int copies)
    {
        Set(slot, Values[slot] + copies);
        Stale.Add(slot);
    }
}
