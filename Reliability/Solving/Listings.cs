using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving;

/// <summary>
/// Decides which of the measures with a value for each state are given. A large system lists them only on request.
/// </summary>
internal sealed class Listings(Plant plant, MeasureSelection measures, double stateCount)
{
    // States that the user named one by one are worth more.
    private const int ListedNamedStates = 1000, ListedGeneratedStates = 200;

    // Each is an output of a solve.
    private const int ListedModes = 100, MostModes = 10_000;

    private readonly Model model = plant.Model;

    private int Listed => !model.IsPlant && model.Source is { NamesStates: true } ? ListedNamedStates : ListedGeneratedStates;

    public void Select()
    {
        Measure[] ofFailure = [Measure.FailureModes, Measure.TimeBeforeFailure];
        if (stateCount > JointChain.MaxStates && model.IsPlant)
        {
            measures.PassOver(
                Invariant($"the components have more than {JointChain.MaxStates:N0} combinations"),
                [Measure.States, Measure.SteadyStateProbabilities, .. ofFailure]);
        }
        if (model is { IsPlant: true, IsSemiMarkov: true })
            measures.PassOver("components with delays each keep their own age, so they have no joint chain", ofFailure);
        foreach (Measure measure in ofFailure)
        {
            if (model.IsPlant && !measures.WasRequested(measure))
                measures.PassOver(OnRequest("a system of components gives it", measure), measure);
        }

        if (measures.WasRequested(Measure.SteadyState) && (stateCount <= Listed || measures.WasRequested(Measure.States)))
            measures.Include(Measure.SteadyStateProbabilities);
        if (stateCount <= Listed)
            return;
        string large = Invariant($"a system of more than {Listed} states lists them");
        if (!model.IsPlant && !measures.WasRequested(Measure.States))
            measures.LeaveOut(OnRequest(large, Measure.States), Measure.States);
        foreach (Measure measure in (Measure[])[Measure.States, Measure.SteadyStateProbabilities, Measure.TimeBeforeFailure])
        {
            if (!measures.WasRequested(measure))
                measures.PassOver(OnRequest(large, measure), measure);
        }
    }

    /// <summary>
    /// The kinds of failure, if they are wanted: the labels that the user gave as down, or else the down states.
    /// </summary>
    public List<FailureMode> Modes()
    {
        if (!measures.Wants(Measure.FailureModes))
            return [];
        JointChain? joint = model.IsPlant ? JointChain.Product(model) : null;
        bool[] down = joint is null
            ? plant.DownStates()
            : Array.ConvertAll(joint.Performance, level => !plant.Demand.IsMetBy(level));
        if (joint is null && DownLabels.Of(model, down) is { } labels)
            return labels.ConvertAll(label => new FailureMode(label.Name, StateSets.Members(label.Holds)));

        int[] states = StateSets.Members(down);
        bool isRequested = measures.WasRequested(Measure.FailureModes);
        string? reason = states.Length == 0 ? "no state is down"
            : states.Length > MostModes ? Invariant($"more than {MostModes:N0} states are down; name labels in LoadOptions.Down")
            : isRequested || (states.Length <= ListedModes && stateCount <= Listed) ? null
            : OnRequest("a large system lists its down states", Measure.FailureModes);
        if (reason is not null)
            measures.PassOver(reason, Measure.FailureModes);
        IReadOnlyList<string> names = joint?.StateNames ?? model.Components[0].StateNames;
        return reason is null ? [.. states.Select(state => new FailureMode(names[state], [state]))] : [];
    }

    private static string OnRequest(string what, Measure measure) =>
        string.Concat(what, " only on request (SolveOptions.Measures = [Measure.", measure.ToString(), "])");
}
