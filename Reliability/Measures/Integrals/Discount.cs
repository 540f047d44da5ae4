using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.Integrals;

/// <summary>Continuous discounting to time zero. The default discounts nothing.</summary>
internal readonly record struct Discount(double Rate)
{
    // The factor is below the least double after this many of its time constants.
    private const double Vanished = 1024;

    /// <summary>What 1 that is paid at a time is worth.</summary>
    public double At(double time) => Rate == 0 ? 1 : Math.Exp(-Rate * time);

    /// <summary>What 1 for each unit of time is worth, for a while from a start.</summary>
    public double Over(double start, double duration)
    {
        if (Rate == 0)
            return duration;

        // (1 − e^−x)/x, in Kahan's form, which keeps its digits for small x.
        double x = Rate * duration, left = Math.Exp(-x);
        return At(start) * duration * (left == 1 ? 1 : x < 1 ? (left - 1) / Math.Log(left) : (1 - left) / x);
    }

    /// <summary>A mesh with further cuts, so that no piece is much longer than the fall of the factor within it.</summary>
    public IReadOnlyList<Instant> Refine(IReadOnlyList<Instant> mesh)
    {
        var cuts = new List<Instant>();
        for (double constants = 1; constants <= Vanished && TimeMesh.Precedes(constants / Rate, mesh[^1].Time); constants *= 2)
            cuts.Add(new(0, constants / Rate));
        return cuts.Count == 0 ? mesh : TimeMesh.Union(mesh, cuts);
    }
}
