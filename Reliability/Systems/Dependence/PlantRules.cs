using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>A plant's components and common causes with the parameters' values in place, and who depends on whom.</summary>
internal sealed class PlantRules
{
    private readonly Lazy<Plant> separate;

    /// <exception cref="ModelException">With these values a constant rate is negative or not finite.</exception>
    public PlantRules(Model model)
    {
        // Its modules have no rules, and would never fail.
        if (model.Modules is not null)
            throw model.Location.Error("this cannot be done for a dynamic fault tree.");
        Model = model;
        Dictionary<string, double> parameters = model.ParameterValues();
        Components = [.. model.Components.Select((component, index) => new ComponentRules(index, component, parameters))];
        CommonCauses =
        [
            .. model.CommonCauses.Select(cause => (
                new StateRate(cause.Rate.Bind(parameters)),
                Shock.Of(cause.Moves.Select(move =>
                    (move.ComponentIndex, move.FromIndex, move.ToIndex, move.Probability, 0.0))))),
        ];
        Sources = [.. model.Readings.Select(node => new StructureGraph(node).Inputs.Select(i => i.Input).Distinct().ToArray())];
        separate = new(() => new Plant(model, mergesComponents: false, watched: model.Readings));
    }

    public readonly Model Model;

    public readonly ComponentRules[] Components;

    public readonly (StateRate Rate, Shock[] Shocks)[] CommonCauses;

    /// <summary>For each of the model's readings, the components that it tells of.</summary>
    public readonly int[][] Sources;

    /// <summary>The structure and the readings, over a unit for each component. Its chains know nothing of dependence.</summary>
    public Plant Separate => separate.Value;

    /// <summary>
    /// The sets of components that share a crew, a shelf or a common cause, or that read each other, in the order of their first
    /// members. The sets are independent of each other, and of the components that are in none.
    /// </summary>
    public List<int[]> Groups()
    {
        int[] leaders = [.. Enumerable.Range(0, Components.Length)];
        var isDependent = new bool[Components.Length];
        var firstUsers = new Dictionary<(char Kind, int Index), int>();
        foreach (ComponentRules rules in Components)
        {
            isDependent[rules.Index] |= rules.Component.HasDependence;
            foreach (int crew in rules.CrewOf.Where(crew => crew >= 0))
                Share(('c', crew), rules.Index);
            foreach (int spare in rules.SpareOf.Where(spare => spare >= 0))
                Share(('s', spare), rules.Index);
            Read(rules.Readings, rules.Index);
        }
        foreach ((StateRate rate, Shock[] shocks) in CommonCauses.Where(cause => cause.Shocks.Length > 0))
        {
            foreach (Shock shock in shocks)
                Join(shock.Component, shocks[0].Component);
            Read(rate.Readings, shocks[0].Component);
        }
        return [.. Enumerable.Range(0, leaders.Length).Where(c => isDependent[c]).GroupBy(Leader).Select(set => set.ToArray())];

        // Only the first reader need be joined to all that a reading tells of.
        void Read(int[] readings, int reader)
        {
            foreach (int reading in readings)
            {
                foreach (int source in firstUsers.ContainsKey(('r', reading)) ? [] : Sources[reading])
                    Join(source, reader);
                Share(('r', reading), reader);
            }
        }

        void Share((char, int) thing, int user) => Join(user, firstUsers.TryAdd(thing, user) ? user : firstUsers[thing]);

        void Join(int one, int other)
        {
            isDependent[one] = isDependent[other] = true;
            leaders[Leader(one)] = Leader(other);
        }

        int Leader(int component)
        {
            while (leaders[component] != component)
                component = leaders[component] = leaders[leaders[component]];
            return component;
        }
    }
}
