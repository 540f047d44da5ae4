namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>Whether its one reward structure is the costs of a JSON model.</summary>
    internal bool HasCosts => Components[0].Rewards is [{ IsCost: true }];

    /// <summary>What each crew and then each shelf of spares costs in a unit of time, whatever happens.</summary>
    internal double[] StandingCosts =>
        [.. Crews.Select(crew => crew.Count * crew.Cost), .. Spares.Select(spare => spare.Stock * spare.Cost)];

    /// <summary>
    /// What its costs come from: a plant's components, crews and spares, or else a chain's states, transitions and events; and
    /// last, downtime and deficiency. Where two have the same name, the later says what it is.
    /// </summary>
    internal string[] CostSources()
    {
        List<string> names = IsPlant ? [.. Components.Select(component => component.Name)] : ["states", "transitions", "events"];
        HashSet<string> taken = [.. names];
        foreach (ModelCrew crew in Crews)
            Add(crew.Name, "crew");
        foreach (ModelSpare spare in Spares)
            Add(spare.Name, "spare");
        Add("downtime", "system");
        Add("deficiency", "system");
        return [.. names];

        void Add(string name, string kind)
        {
            while (!taken.Add(name))
                name += $" ({kind})";
            names.Add(name);
        }
    }
}
