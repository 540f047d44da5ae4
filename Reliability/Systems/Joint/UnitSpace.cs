using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>A state space of independent units, whose structure is brought up to date only when it is asked for.</summary>
/// <param name="plant">The plant.</param>
/// <param name="unitOf">The unit of each variable. Each variable is a part too.</param>
/// <param name="highest">The highest value of a variable of a unit.</param>
internal abstract class UnitSpace(Plant plant, int[] unitOf, Func<Unit, int> highest)
    : StateSpace(Array.ConvertAll(unitOf, unit => new VariableRange(0, highest(plant.Units[unit]))), unitOf.Length)
{
    private readonly StructureValue structure = new(plant);
    private readonly Signal[][] signals = [.. plant.Units.Select(unit => unit.Signals.ToArray())];
    private readonly IndexSet changed = AllOf(plant.Units.Count);

    public sealed override double Performance
    {
        get
        {
            foreach (int unit in changed.Items)
            {
                foreach (Signal signal in signals[unit])
                    structure.Set(signal.Input, Total(signal));
            }
            changed.Clear();
            return structure.Performance;
        }
    }

    protected Plant Plant => plant;

    protected int[] UnitOf => unitOf;

    /// <summary>The first variable of each unit.</summary>
    protected readonly int[] FirstOf = [.. Enumerable.Range(0, unitOf.Length).Where(v => v == 0 || unitOf[v] != unitOf[v - 1])];

    /// <summary>Each unit's number, so many times over.</summary>
    protected static int[] Repeated(Plant plant, Func<Unit, int> times)
    {
        List<int> numbers = [];
        for (int u = 0; u < plant.Units.Count; u++)
        {
            for (int left = times(plant.Units[u]); left > 0; left--)
                numbers.Add(u);
        }
        return [.. numbers];
    }

    /// <summary>A signal's sum over its unit's copies.</summary>
    protected abstract double Total(Signal signal);

    protected sealed override void OnChanged(int variable, int before) => changed.Add(unitOf[variable]);

    private static IndexSet AllOf(int count)
    {
        var all = new IndexSet(count);
        for (int index = 0; index < count; index++)
            all.Add(index);
        return all;
    }
}
