using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// The combinations of a plant's components' states, the last changing fastest. An independent component has a digit for each
/// copy. A group has one digit in the place of its first member, for the censuses that it can reach.
/// </summary>
internal sealed class Combinations
{
    private readonly Plant plant;
    private readonly List<Digit> digits = [];
    private string[]? names;

    public Combinations(Plant plant)
    {
        this.plant = plant;
        foreach ((int c, Component component) in plant.Model.Components.Index())
        {
            Unit unit = plant.Units[plant.UnitOf[c]];
            if (unit.Group is null)
                digits.AddRange(Enumerable.Repeat(new Digit(c, unit, null), component.Count));
            else if (unit.Group.Components[0] == c)
                digits.Add(new(c, unit, new Census(plant.Model, unit.Group, unit.Group.Components)));
        }
    }

    /// <summary>
    /// The states of the components in the order of the file, joined by slashes. Counted copies are "2 up+1 down".
    /// </summary>
    public string[] Names => names ??= [.. Enumerable.Range(0, digits.Aggregate(1, (n, d) => n * Size(d))).Select(NameOf)];

    /// <summary>The number of states that a plant has as one chain, up to the largest double.</summary>
    public static double CountStates(Model model, IReadOnlyList<ComponentGroup> groups)
    {
        HashSet<int> members = [.. groups.SelectMany(group => group.Components)];
        double count = groups.Aggregate(1.0, (product, group) => Math.Min(double.MaxValue, product * group.Chain.StateCount));
        foreach ((int c, Component component) in model.Components.Index())
            count = Math.Min(
                double.MaxValue, count * (members.Contains(c) ? 1 : Math.Pow(component.StateCount, component.Count)));
        return count;
    }

    /// <summary>The distribution over all combinations, from that of one copy of each unit.</summary>
    public double[] Probabilities(Func<Unit, double[]> ofUnit)
    {
        double[] result = [1];
        foreach ((_, Unit unit, Census? census) in digits)
        {
            double[] own = census?.Gather(ofUnit(unit)) ?? ofUnit(unit), longer = new double[result.Length * own.Length];
            for (int i = 0; i < longer.Length; i++)
                longer[i] = result[i / own.Length] * own[i % own.Length];
            result = longer;
        }
        return result;
    }

    /// <summary>The combination of a state of the joint chain, where a group's digit is the state of its own chain.</summary>
    public int Of(int state)
    {
        int combination = 0;
        for (int d = digits.Count - 1, stride = 1; d >= 0; stride *= Size(digits[d--]))
        {
            state = Math.DivRem(state, digits[d].Unit.StateCount, out int own);
            combination += stride * (digits[d].Census?.RowOf[own] ?? own);
        }
        return combination;
    }

    private static int Size(Digit digit) => digit.Census?.Rows.Count ?? digit.Unit.StateCount;

    private string NameOf(int combination)
    {
        IReadOnlyList<Component> components = plant.Model.Components;
        var parts = new string?[components.Count];
        for (int d = digits.Count - 1; d >= 0; d--)
        {
            (int c, _, Census? census) = digits[d];
            combination = Math.DivRem(combination, Size(digits[d]), out int own);
            if (census is null)
                parts[c] = parts[c] is null ? components[c].StateNames[own] : $"{components[c].StateNames[own]}/{parts[c]}";
            foreach ((int place, int member) in census?.Members.Index() ?? [])
                parts[member] = NameOf(components[member], census!.CountsOf(census.Rows[own], place).ToArray());
        }
        return string.Join('/', parts);
    }

    private static string NameOf(Component component, int[] counts) => string.Join(
        '+',
        counts.Index().Where(state => state.Item > 0)
            .Select(state => (component.Count > 1 ? Invariant($"{state.Item} ") : "") + component.StateNames[state.Index]));

    private sealed class Digit(int component, Unit unit, Census? census)
    {
        public readonly int Component = component;
        public readonly Unit Unit = unit;
        public readonly Census? Census = census;

        public void Deconstruct(out int component, out Unit unit, out Census? census) =>
            (component, unit, census) = (Component, Unit, Census);
    }
}
