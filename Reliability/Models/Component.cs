using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Models;

/// <summary>One Markov chain of a model, with its rates still in terms of the parameters.</summary>
internal sealed record Component
{
    public required string Name { get; init; }

    /// <summary>The number of identical copies.</summary>
    public int Count { get; init; } = 1;

    /// <summary>A large chain makes its names on demand, so index this rather than copy it.</summary>
    public required IReadOnlyList<string> StateNames { get; init; }

    /// <summary>One for each state, or null if the model says nothing of up and down.</summary>
    public required double[]? Performance { get; init; }

    public required double[] Initial { get; init; }

    public required IReadOnlyList<RateTerm> Terms { get; init; }

    /// <summary>The transitions that are not rates. With any, the chain is semi-Markov.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];

    /// <summary>How long it has been in its initial state at time zero.</summary>
    public double InitialAge { get; init; }

    public IReadOnlyList<ChainEvent> Events { get; init; } = [];

    public IReadOnlyList<Reward> Rewards { get; init; } = [];

    public string? Description { get; init; }

    /// <summary>One for each state of a JSON model. Empty for other formats, as are the parts as written, below.</summary>
    public IReadOnlyList<string?> StateDescriptions { get; init; } = [];

    /// <summary>For each unit of time in each state.</summary>
    public IReadOnlyList<double> StateCosts { get; init; } = [];

    /// <summary>What <see cref="Initial"/> was made from.</summary>
    public IReadOnlyList<Branch> WrittenInitial { get; init; } = [];

    /// <summary>What <see cref="Terms"/> were made from.</summary>
    public IReadOnlyList<WrittenTransition> WrittenTransitions { get; init; } = [];

    /// <summary>One for each of <see cref="Delays"/>.</summary>
    public IReadOnlyList<WrittenDelay> WrittenDelays { get; init; } = [];

    /// <summary>One for each of <see cref="Events"/>.</summary>
    public IReadOnlyList<WrittenEvent> WrittenEvents { get; init; } = [];

    /// <summary>So many copies start in each state, the first copies in the first. Null if each draws its own.</summary>
    public int[]? InitialCounts { get; init; }

    /// <summary>
    /// Whether its copies depend on anything, or a common cause strikes them. Only the parts as written then say what they do:
    /// <see cref="Terms"/> lack the transitions that read the plant, and <see cref="Delays"/> know nothing of conditions.
    /// </summary>
    public bool HasDependence { get; init; }

    /// <summary>Set for a chain that is too large to list, which then has no states here.</summary>
    public Unexplored? Unexplored { get; init; }

    /// <summary>What a component in one line says, by key. Null for any other.</summary>
    public IReadOnlyDictionary<string, string>? OneLine { get; init; }

    /// <summary>The written transitions, and then the written delays.</summary>
    public IEnumerable<WrittenStep> Steps => WrittenTransitions.Concat<WrittenStep>(WrittenDelays);

    public int StateCount => Initial.Length;

    /// <exception cref="ModelException">A constant rate is negative or not finite, or the chain is too large.</exception>
    public Chain ToChain(IReadOnlyDictionary<string, double> parameters) => Unexplored is not null
        ? throw Unexplored.Refusal()
        : new(Initial, [.. Terms.Select(term => term with { Rate = term.Rate.Bind(parameters) })], Events)
        {
            Delays = Delays,
            InitialAge = InitialAge,
        };
}
