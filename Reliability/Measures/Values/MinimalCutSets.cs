namespace MssPinn.Reliability;

/// <summary>Components whose failure together brings the system down, and of which none can be spared.</summary>
public sealed class CutSet
{
    internal CutSet(IReadOnlyList<string> components, double probability)
    {
        Components = components;
        Probability = probability;
    }

    /// <summary>Their names, in the model's order. A copy has its number too, as in <c>pumps[2]</c>.</summary>
    public IReadOnlyList<string> Components { get; }

    /// <summary>The probability that they are all down at the horizon.</summary>
    public double Probability { get; }

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Components);
}

/// <summary>The minimal cut sets of a system, counted without being listed. Safe to use from many threads.</summary>
/// <remarks>Where the structure negates, each is a least set that brings the system down while all else works.</remarks>
public sealed class MinimalCutSets
{
    /// <summary>How many are listed unless another number is asked for.</summary>
    internal const int UsuallyListed = 20;

    private const int MostListed = 1_000_000;

    private readonly Func<int, CancellationToken, IReadOnlyList<CutSet>>? search;

    internal MinimalCutSets(double count, double[] byOrder, Func<int, CancellationToken, IReadOnlyList<CutSet>>? search)
    {
        Count = count;
        ByOrder = Array.AsReadOnly(byOrder);
        this.search = search;
    }

    /// <summary>How many there are: exact up to 2^53, and to some fifteen digits beyond.</summary>
    public double Count { get; }

    /// <summary>How many have one component, how many have two, and so on. Empty if a note says that it is left out.</summary>
    public IReadOnlyList<double> ByOrder { get; }

    /// <summary>The likeliest at the horizon, in order. Empty if a note says that their probabilities are not known.</summary>
    /// <param name="count">The most to give, up to a million.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public IReadOnlyList<CutSet> Likeliest(int count, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostListed);
        return search?.Invoke(count, cancellationToken) ?? [];
    }

    internal static void CheckListed(int? count)
    {
        if (count is < 0 or > MostListed)
            throw new ModelException(
                FormattableString.Invariant($"from 0 to {MostListed:N0} cut sets can be listed, not {count}."));
    }
}
