using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>The states' names, in the order of <see cref="StateProbabilities"/>. Empty if states are not listed.</summary>
    public IReadOnlyList<string> StateNames => Has(Measure.States) ? findings.History!.StateNames : [];

    /// <summary>The levels of system performance, in increasing order. Empty if levels are not listed.</summary>
    public IReadOnlyList<double> Levels => Has(Measure.Levels) ? Array.AsReadOnly(findings.History!.Levels) : [];

    /// <summary>The components' names, in the model's order. Empty for a single chain.</summary>
    public IReadOnlyList<string> ComponentNames => Model.Structure is null ? [] : [.. Model.Components.Select(c => c.Name)];

    /// <summary>The names of the model's reward structures. The costs of a JSON model are one, named "cost".</summary>
    public IReadOnlyList<string> RewardNames => [.. Model.Components[0].Rewards.Select(r => r.Name)];

    /// <summary>The probability of every state at a time.</summary>
    public double[] StateProbabilities(double time) => Probabilities(Require(Measure.States, time).History!.States(time));

    /// <summary>The probability of one state at a time.</summary>
    public double StateProbability(string name, double time) => StateProbabilities(time)[IndexOf(StateNames, name, "state")];

    /// <summary>The probability of each of <see cref="Levels"/> at a time.</summary>
    public double[] LevelProbabilities(double time) =>
        Probabilities(Require(Measure.Levels, time).History!.LevelProbabilities(time));

    /// <summary>The names of a component's states, in the order of <see cref="ComponentProbabilities"/>.</summary>
    public IReadOnlyList<string> ComponentStateNames(string component) =>
        Model.Components[IndexOf(ComponentNames, component, "component")].StateNames;

    /// <summary>The probability of every state of a component at a time; with a count, those of one copy.</summary>
    public double[] ComponentProbabilities(string component, double time)
    {
        History history = Require(Measure.Components, time).History!;
        return Probabilities(history.ComponentStates(IndexOf(ComponentNames, component, "component"), time));
    }

    private static double[] Probabilities(double[] values) => Array.ConvertAll(values, Probability);

    private static int IndexOf(IReadOnlyList<string> names, string name, string kind)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
                return i;
        }
        throw new ArgumentException($"The model has no {kind} named '{name}'.", nameof(name));
    }
}
