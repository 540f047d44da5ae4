using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// All the entries so far that share one kernel, less what events and varying rates have since removed. They are merged as the
/// digits of a binary counter are, so the cost of a convolution grows with the logarithm of their number.
/// </summary>
internal sealed class EntryHistory(AgeKernel kernel)
{
    /// <summary>A point mass of less than this is not followed through a fixed delay, and counts as an error.</summary>
    public const double NegligibleMass = 1e-19;

    private readonly List<(PanelTree Tree, int Leaves)> trees = [];
    private readonly List<Departure> departures = [];
    private double entered, dropped;

    public AgeKernel Kernel => kernel;

    public readonly Convolution Convolution = new(kernel);

    /// <summary>The next point mass to reach the end of the fixed delay, if there is one.</summary>
    public Departure? Next => departures.Count > 0 ? departures[0] : null;

    /// <summary>The probability that the kernel's table has misplaced, with the point masses that were not followed.</summary>
    public double Error => (entered * kernel.Error) + dropped;

    /// <summary>Starts the <see cref="Convolution"/>'s sums with the whole history, for a point of a window.</summary>
    public void Convolve(TrialWindow window, int point)
    {
        (Instant instant, double after) = window.Point(point);
        Convolution.MoveTo(instant, after);
        foreach ((PanelTree tree, _) in trees)
            Convolution.Add(tree);
    }

    public void Add(PanelTree leaf)
    {
        foreach (double mass in leaf.Rules.Values)
            entered += Math.Abs(mass);
        PanelTree tree = leaf;
        int leaves = 1;
        while (trees.Count > 0 && trees[^1].Leaves <= leaves)
        {
            tree = PanelTree.Join(trees[^1].Tree, tree)!;
            leaves += trees[^1].Leaves;
            trees.RemoveAt(trees.Count - 1);
        }
        trees.Add((tree, leaves));

        // What is older than every stay is gone, by a margin that rounding cannot reach.
        double reach = 1.001 * Math.Min(kernel.Sojourn.Limit, kernel.Table?.End.Time ?? 0);
        while (leaf.Start.Since(trees[0].Tree.End) > reach + (2 * TimeMesh.Resolution(leaf.Start.Origin)))
            trees.RemoveAt(0);
    }

    public void AddPointMass(ExactTime now, double mass)
    {
        Add(PanelTree.PointMass(new Instant(now.Time), mass));
        double leaving = mass * kernel.Sojourn.FixedShare;
        if (leaving >= NegligibleMass)
            departures.Add(new Departure(now.Plus(kernel.Sojourn.Limit), leaving));
        else
            dropped += Math.Abs(leaving);
    }

    /// <summary>Removes the point masses whose fixed delay ends by a time.</summary>
    public double Depart(double time)
    {
        double mass = 0;
        while (departures.Count > 0 && !TimeMesh.Precedes(time, departures[0].When.Time))
        {
            mass += departures[0].Mass;
            departures.RemoveAt(0);
        }
        return mass;
    }

    public void Keep(double share)
    {
        if (share == 0)
        {
            trees.Clear();
            departures.Clear();
        }
        foreach ((PanelTree tree, _) in trees)
            tree.Scale *= share;
        for (int i = 0; i < departures.Count; i++)
            departures[i] = departures[i] with { Mass = share * departures[i].Mass };
    }

    /// <summary>A point mass on its way through a fixed delay.</summary>
    internal readonly struct Departure(ExactTime when, double mass)
    {
        public ExactTime When { get; init; } = when;
        public double Mass { get; init; } = mass;
    }
}
