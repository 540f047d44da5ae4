using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// The failures through moves that may either help or harm, as when a standby starts, or under a gate that negates. The change
/// in unavailability does not tell those, so each kind of move has a structure of its own, which holds where it is a failure.
/// </summary>
internal sealed class Crossings
{
    // Copied over all kinds of move: a few seconds.
    private const double MaxNodes = 3e6;

    private readonly List<UgfProgram> programs = [];
    private readonly List<Move> moves = [];
    private int memorySize;

    /// <returns>Null if an evaluation would take too much work, or such moves meet delays or a varying demand.</returns>
    public static Crossings? TryCompile(Plant plant, double maxWork, CancellationToken cancellation)
    {
        var crossings = new Crossings();
        var kinds = new Dictionary<(int Unit, int From, int To), int>();
        foreach (int u in plant.UsedUnits)
        {
            Unit unit = plant.Units[u];
            if (plant.Chains[unit.Chain] is { IsSemiMarkov: true } chain && Mixed(unit, DelayFlows.Routes(chain)).Any())
                return null;
            foreach (RateTerm term in plant.Chains[unit.Chain].Terms)
            {
                foreach ((int from, int to, double weight) in Mixed(unit, term.Weights))
                {
                    (int, int, int) kind = (u, unit.Looks[from], unit.Looks[to]);
                    kinds.TryAdd(kind, kinds.Count);
                    crossings.moves.Add(new(term, unit.FirstSlot + from, unit.Count * weight, kinds[kind]));
                }
            }
        }
        if (kinds.Count > 0 && (plant.DemandMix is not null || (double)kinds.Count * plant.Graph.Count > MaxNodes))
            return null;

        double workLeft = maxWork;
        foreach ((int unit, int from, int to) in kinds.Keys)
        {
            Plant crossing = plant.Crossing(unit, from, to);
            if (UgfProgram.TryCompile(crossing, new(1, 1), tracesWorth: false, workLeft, cancellation) is not UgfProgram program)
                return null;
            workLeft -= program.Work;
            crossings.programs.Add(program);
            crossings.memorySize = Math.Max(crossings.memorySize, program.MemorySize);
        }
        return crossings;
    }

    public double Frequency(Instant time, double[] slots)
    {
        if (moves.Count == 0)
            return 0;
        var memory = new double[memorySize];
        List<double> chances = programs.ConvertAll(program => program.Levels[^1] > 0 ? program.Evaluate(slots, memory)[^1] : 0);
        double frequency = 0, mass = 0;
        for (int i = 0; i < moves.Count; i++)
        {
            mass += slots[moves[i].Slot] * moves[i].Weight * chances[moves[i].Kind];
            if (i + 1 < moves.Count && ReferenceEquals(moves[i + 1].Term, moves[i].Term))
                continue;
            frequency += FailureFlow.Of(moves[i].Term.Rate, time, mass);
            mass = 0;
        }
        return frequency;
    }

    private static IEnumerable<(int From, int To, double Weight)> Mixed(Unit unit, RateMatrix weights)
    {
        for (int from = 0; from < weights.StateCount; from++)
        {
            for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
            {
                if (unit.EffectOf(from, weights.Columns[k]) == Trend.Both)
                    yield return (from, weights.Columns[k], weights.Values[k]);
            }
        }
    }

    private sealed class Move(RateTerm term, int slot, double weight, int kind)
    {
        public readonly RateTerm Term = term;
        public readonly int Slot = slot;
        public readonly double Weight = weight;
        public readonly int Kind = kind;
    }
}
