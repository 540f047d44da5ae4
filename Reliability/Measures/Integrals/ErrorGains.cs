using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.Integrals;

/// <summary>
/// What an error of 1, in the 1-norm of the distribution, can do to each measure that is not a probability. Such a measure is a
/// weighted sum of probabilities, so this is its largest weight.
/// </summary>
internal sealed class ErrorGains
{
    private readonly Model model;
    private readonly List<(Rate Rate, double Weight)> flows = [], repairs = [];
    private readonly List<Component> independent;

    /// <param name="model">The model.</param>
    /// <param name="groups">Those of a plant with dependence. Only the gains for failures need them.</param>
    public ErrorGains(Model model, IReadOnlyList<ComponentGroup>? groups = null)
    {
        this.model = model;
        HashSet<int> members = [.. groups?.SelectMany(group => group.Components) ?? []];
        independent = [.. model.Components.Where((_, c) => !members.Contains(c))];
        foreach (RateTerm term in groups?.SelectMany(group => group.Chain.Terms) ?? [])
            flows.Add((term.Rate, term.Weights.MaxRowSum));
        Demand demand = Demand.Highest(model);
        Dictionary<string, double> values = model.ParameterValues();
        foreach (Component component in independent)
        {
            // Any transition of a component may be the one that brings the system down.
            bool[]? down = model.HasDownStates
                ? Array.ConvertAll(component.Performance ?? [], g => !demand.IsMetBy(g))
                : null;
            bool[]? up = down is null ? null : Array.ConvertAll(down, isDown => !isDown);
            foreach (RateTerm term in component.Terms)
            {
                double weight = Largest(down is null ? term.Weights.RowSums : FailureFlow.Weights(term.Weights, down));
                if (weight > 0)
                    flows.Add((term.Rate.Bind(values), component.Count * weight));
                if (up is not null && Largest(FailureFlow.Weights(term.Weights, up)) is > 0 and double back)
                    repairs.Add((term.Rate.Bind(values), back));
            }
        }

        double[] levels = model.Components[0].Performance ?? [];
        Performance = model.Structure is null ? Largest(levels) : model.Structure.Reduce<double>(Largest);
        Deficiency = model.Structure is null
            ? Largest(Array.ConvertAll(levels, demand.Shortfall))
            : Math.Abs(demand.Value) + Performance;
    }

    public readonly double Performance;

    public readonly double Deficiency;

    public double FailureFrequency(double time) => Sum(flows, time);

    /// <summary>
    /// For the expected number of failures: the integral of <see cref="FailureFrequency"/>, and one for each event
    /// and each step of the demand.
    /// </summary>
    /// <param name="horizon">The mission time.</param>
    /// <param name="isOfResidual">
    /// The error is that of misplaced probability which then follows the chain, as when a bound integrates a residual. That can
    /// fail only once more often than it is repaired, however fast it fails.
    /// </param>
    public double Failures(double horizon, bool isOfResidual)
    {
        double sum = Integral(flows, horizon);
        if (isOfResidual && model.Structure is null && model.Components[0].Delays.Count == 0)
            sum = Math.Min(sum, 1 + Integral(repairs, horizon));
        foreach (Component component in model.Components)
        {
            foreach (ChainEvent e in component.Events)
                sum += e.Every is double period ? (horizon / period) + (e.First < period ? 1 : 0) : e.At.Count;
        }
        sum += horizon / model.VaryingDemand?.Step ?? 0;
        foreach (Component component in independent.Where(component => component.Delays.Count > 0))
            sum += component.Count * DelayFlows.MostEndings(component.Delays, Failing(component), horizon);
        return sum;
    }

    private static double Sum(List<(Rate Rate, double Weight)> rates, Instant time)
    {
        double sum = 0;
        foreach ((Rate rate, double weight) in rates)
            sum += FailureFlow.Of(rate, time, weight);
        return sum;
    }

    // The size decides how many digits are shown, so twice a midpoint sum over the cells where rates are smooth will do.
    private static double Integral(List<(Rate Rate, double Weight)> rates, double horizon)
    {
        var terms = new List<RateTerm>();
        foreach ((Rate rate, _) in rates)
        {
            if (!rate.IsConstant)
                terms.Add(new RateTerm(rate, new RateMatrix([0, 1, 1], [1], [1])));
        }

        double sum = 0;
        foreach (Phase phase in new Chain([1, 0], terms, []).Phases(horizon))
        {
            double start = 0;
            foreach (double end in phase.LocalCellEnds)
                (sum, start) = (sum + (2 * (end - start) * Sum(rates, new(phase.Start, (start + end) / 2))), end);
        }
        return sum;
    }

    private static List<Delay> Failing(Component component) => component.Performance is double[] levels
        ? [.. component.Delays.Where(delay => delay.Branches.Any(branch => levels[branch.To] < levels[delay.From]))]
        : [];

    private static double Largest(double[] weights)
    {
        double largest = 0;
        foreach (double weight in weights)
            largest = Math.Max(largest, Math.Abs(weight));
        return largest;
    }

    private double Largest(Node node, double[] ofOperands) => node.Gate?.Largest(ofOperands) ?? (node.IsConstant
        ? Math.Abs(node.Range.Low)
        : model.Components[node.Input].Count
            * (node.State == Node.Performance ? Largest(model.Components[node.Input].Performance!) : 1));
}
