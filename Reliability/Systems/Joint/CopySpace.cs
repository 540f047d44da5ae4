using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>Independent Markov units with a variable for each copy's state. Each copy has its own terms and events.</summary>
internal sealed class CopySpace : UnitSpace
{
    private readonly Chain[] chains;
    private readonly Branches[] starts;
    private readonly int[] firstTerms;
    private readonly List<(int Copy, Branches[] Moves)> epochs = [];

    public CopySpace(Plant plant)
        : base(plant, Repeated(plant, unit => unit.Count), unit => unit.StateCount - 1)
    {
        chains = Array.ConvertAll(UnitOf, unit => plant.Chains[plant.Units[unit].Chain]);
        starts = Array.ConvertAll(chains, chain => Branches.Of(chain.Initial));
        firstTerms = new int[chains.Length];
        for (int copy = 0; copy < chains.Length; copy++)
        {
            firstTerms[copy] = Rates.Count;
            Rates.AddRange(chains[copy].Terms.Select(term => term.Rate));
            Events.AddRange(chains[copy].Events);
            epochs.AddRange(chains[copy].Events.Select(e => (copy, Branches.OfEvent(e.Moves))));
        }
    }

    /// <summary>The event of each epoch.</summary>
    public readonly List<ChainEvent> Events = [];

    public override void Start(IChance chance)
    {
        for (int copy = 0; copy < starts.Length; copy++)
            Take(copy, starts[copy].Pick(chance), chance);
    }

    public override void ListMoves(int part, List<Move> moves)
    {
        int state = Values[part];
        IReadOnlyList<RateTerm> terms = chains[part].Terms;
        for (int t = 0; t < terms.Count; t++)
        {
            RateMatrix weights = terms[t].Weights;
            for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
                moves.Add(new Move(weights.Columns[k], weights.Values[k], firstTerms[part] + t));
        }
    }

    public override void Take(int part, int move, IChance chance)
    {
        Set(part, move);
        Restart(part);
    }

    public override void Apply(int epoch, IChance chance)
    {
        (int copy, Branches[] moves) = epochs[epoch];
        Take(copy, moves[Values[copy]].Pick(chance), chance);
    }

    protected override double Total(Signal signal)
    {
        double total = 0;
        for (int copy = Plant.Units[signal.Unit].Count - 1; copy >= 0; copy--)
            total += signal.PerState[Values[FirstOf[signal.Unit] + copy]];
        return total;
    }
}
