using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>All that one component can do, laid out by its states.</summary>
internal sealed class ComponentRules
{
    public ComponentRules(int index, Component component, IReadOnlyDictionary<string, double> parameters)
    {
        Index = index;
        Component = component;
        IEnumerable<(int Order, Rule Rule)> rates = component.WrittenTransitions.Select(t => (t.Order, RuleOf(t, parameters)));
        IEnumerable<(int Order, Rule Rule)> delays = component.WrittenDelays.Select(d => (d.Order, RuleOf(d, parameters)));
        Rules = [.. rates.Concat(delays).OrderBy(each => each.Order).Select(each => each.Rule)];
        Instants = Array.FindAll(Rules, rule => rule.IsInstant);
        ILookup<int, Rule> timed = Rules.Where(rule => !rule.IsInstant).ToLookup(rule => rule.From);
        Timed = [.. Enumerable.Range(0, component.StateCount).Select(state => timed[state].ToArray())];
        CrewOf = [.. Enumerable.Repeat(-1, component.StateCount)];
        SpareOf = [.. CrewOf];
        var readings = new SortedSet<int>();
        foreach ((int place, Rule rule) in Rules.Index())
        {
            rule.Index = place;
            CrewOf[rule.From] = Math.Max(CrewOf[rule.From], rule.Crew);
            SpareOf[rule.From] = Math.Max(SpareOf[rule.From], rule.Spare);
            rule.When?.CollectReadings(readings);
            readings.UnionWith(rule.Rate?.Readings ?? []);
        }
        Readings = [.. readings];
        Start = Branches.Of(component.Initial);
        Events = [.. component.WrittenEvents.Select(written =>
            Shock.Of(written.Moves.Select(move => (index, move.From, move.To, move.Probability, move.Cost))))];
    }

    /// <summary>Its place in the model.</summary>
    public readonly int Index;

    public readonly Component Component;

    public readonly Rule[] Rules;

    /// <summary>The delays of zero.</summary>
    public readonly Rule[] Instants;

    /// <summary>For each state, the other rules that leave it.</summary>
    public readonly Rule[][] Timed;

    /// <summary>For each state, the crew for which a copy there is a job, or −1.</summary>
    public readonly int[] CrewOf;

    /// <summary>For each state, the spare that a copy orders as it enters, or −1.</summary>
    public readonly int[] SpareOf;

    /// <summary>What its rules read, by place among the model's readings.</summary>
    public readonly int[] Readings;

    public readonly Branches Start;

    /// <summary>What each of its events does.</summary>
    public readonly Shock[][] Events;

    /// <summary>The states that need a crew or a spare, in the order of the first transition that says so.</summary>
    public IEnumerable<int> JobStates => Rules.Where(rule => rule.Crew >= 0 || rule.Spare >= 0).Select(r => r.From).Distinct();

    /// <returns>The rate of a delay that has no memory, or null for any other.</returns>
    public static double? RateOf(DelayLaw law) =>
        law is { Kind: LawKind.Weibull or LawKind.Gamma, Shape: 1, Onset: 0 } ? 1 / law.Scale : null;

    private static Branches BranchesOf(IEnumerable<Branch> branches) =>
        Branches.Of(branches.Select(b => (b.State, b.Probability)));

    private static Rule RuleOf(WrittenTransition written, IReadOnlyDictionary<string, double> parameters) =>
        new(written.From, BranchesOf(written.Branches), written.Rate.Description, written.Location)
        {
            Rate = new(written.Rate.Bind(parameters)),
            When = written.When?.Bind(parameters),
            Crew = written.Crew,
            Spare = written.Spare,
            Cost = written.Cost,
            Renews = written.Crew >= 0 || written.Spare >= 0,
        };

    private static Rule RuleOf(WrittenDelay written, IReadOnlyDictionary<string, double> parameters)
    {
        (int from, DelayLaw law, _, string description, SourceLocation location) = written.Delay;
        double? rate = RateOf(law);
        return new(from, BranchesOf(written.Branches), description, location)
        {
            Rate = rate is null ? null : new(Rate.Of(new Number(rate.Value))),
            Law = rate is null && law.Limit > 0 ? law : null,
            When = written.When?.Bind(parameters),
            Crew = written.Crew,
            Spare = written.Spare,
            Cost = written.Cost,
            Renews = true,
        };
    }
}
