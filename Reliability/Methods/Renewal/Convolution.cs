using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// The integral ∫ h(s) K(t − s) ds of the entries into a state against each function of its kernel, at one time t. It descends
/// the two trees together until one side is smooth over all that the other holds, so no rule ever straddles a kink or a
/// singularity.
/// </summary>
internal sealed class Convolution(AgeKernel kernel)
{
    private readonly double[] entering = new double[Panel.Size], staying = new double[Panel.Size];
    private Instant anchor;
    private double past;
    private bool findsMoments;

    /// <summary>The sum so far for each function of the kernel.</summary>
    public readonly double[] Sums = new double[kernel.Sojourn.Functions];

    /// <summary>For each function, its weights on the Chebyshev terms of an entry rate that is not yet known.</summary>
    public readonly Matrix Moments = new(kernel.Sojourn.Functions, Panel.Size);

    /// <summary>Starts the sums for the time that lies so long after an instant.</summary>
    public void MoveTo(Instant instant, double after)
    {
        (anchor, past) = (instant, after);
        Array.Clear(Sums);
    }

    /// <summary>Adds known entries to the <see cref="Sums"/>.</summary>
    public void Add(PanelTree entries) => Convolve(entries, asMoments: false);

    /// <summary>Sets the <see cref="Moments"/> for entries over the stretch of a leaf, whatever its own density.</summary>
    public void FindMoments(PanelTree leaf)
    {
        Array.Clear(Moments.Values);
        Convolve(leaf, asMoments: true);
    }

    private void Convolve(PanelTree entries, bool asMoments)
    {
        findsMoments = asMoments;
        if (kernel.Table is PanelTree table)
            Visit(entries, table, entries.Scale);
        if (kernel.Sojourn.Fixed >= 0)
            AddFixed(entries, entries.Scale * kernel.Sojourn.FixedShare);
    }

    /// <summary>By how much an entry is older than an age. Origins that differ by rounding alone count as one instant.</summary>
    private double Excess(Instant entry, Instant age)
    {
        double origins = anchor.Origin - entry.Origin - age.Origin;
        origins = Math.Abs(origins) <= TimeMesh.Resolution(anchor.Origin) ? 0 : origins;

        // The large parts cancel first, so that their rounding is the same at every point of a window.
        return origins + (anchor.Elapsed - entry.Elapsed) - age.Elapsed + past;
    }

    private void Visit(PanelTree entries, PanelTree ages, double scale)
    {
        double oldest = Excess(entries.Start, ages.Start);
        if (oldest <= 0 || Excess(entries.End, ages.End) > 0)
            return;

        double youngest = Excess(entries.End, ages.Start), beyond = Excess(entries.Start, ages.End);
        if (ages.IsLeaf && youngest > 0 && beyond <= 0)
        {
            AddKnown(entries.Rules.Values, scale, ages, oldest, -entries.Length);
        }
        else if (entries.Series is not null && youngest <= 0 && beyond >= 0)
        {
            AddWholeRule(entries, ages, scale, oldest);
        }
        else if (entries.IsLeaf && ages.IsLeaf)
        {
            // The overlap is measured within the shorter of the two, where it has its digits.
            bool inAges = ages.Length <= entries.Length;
            double first = Math.Max(0, inAges ? youngest : beyond);
            double width = Math.Min(oldest, inAges ? ages.Length : entries.Length) - first;
            if (width > 0)
                AddOverlap(
                    entries, ages, scale, inAges ? oldest - first - width : first, inAges ? first + width : oldest - first,
                    width);
        }
        else if (ages.IsLeaf || (!entries.IsLeaf && entries.Length > ages.Length))
        {
            Visit(entries.Earlier!, ages, scale * entries.Earlier!.Scale);
            Visit(entries.Later!, ages, scale * entries.Later!.Scale);
        }
        else
        {
            Visit(entries, ages.Earlier!, scale);
            Visit(entries, ages.Later!, scale);
        }
    }

    /// <summary>Masses at the ages first + span · node, counted from the start of a leaf.</summary>
    private void AddKnown(ReadOnlySpan<double> masses, double scale, PanelTree ages, double first, double span)
    {
        for (int function = 0; function < Sums.Length; function++)
        {
            Panel.Evaluate(ages.Series!.Row(function), first / ages.Length, span / ages.Length, staying);
            Sums[function] += scale * Vectors.Dot(masses, staying);
        }
    }

    /// <summary>A leaf of entries that is smooth over all of a node of ages, whose start it reaches after a time.</summary>
    private void AddWholeRule(PanelTree entries, PanelTree ages, double scale, double reached)
    {
        (double first, double span) = (reached / entries.Length, -ages.Length / entries.Length);
        if (!findsMoments)
            Panel.Evaluate(entries.Series!.Values, first, span, entering);
        for (int function = 0; function < Sums.Length; function++)
        {
            if (findsMoments)
                Panel.AddMoments(ages.Rules.Row(function), first, span, Moments.Row(function));
            else
                Sums[function] += scale * Vectors.Dot(entering, ages.Rules.Row(function));
        }
    }

    /// <summary>
    /// The Gauss rule on the overlap of two leaves, which begins at a time in the one and at an age in the other.
    /// </summary>
    private void AddOverlap(PanelTree entries, PanelTree ages, double scale, double time, double age, double width)
    {
        if (!findsMoments)
        {
            Panel.Evaluate(entries.Series!.Values, time / entries.Length, width / entries.Length, entering);
            Weigh(entering, width);
            AddKnown(entering, scale, ages, age, -width);
            return;
        }
        for (int function = 0; function < Sums.Length; function++)
        {
            Panel.Evaluate(ages.Series!.Row(function), age / ages.Length, -width / ages.Length, staying);
            Weigh(staying, width);
            Panel.AddMoments(staying, time / entries.Length, width / entries.Length, Moments.Row(function));
        }
    }

    /// <summary>A fixed delay passes on the entry rate of just that long ago. Point masses are passed on by the solver.</summary>
    private void AddFixed(PanelTree entries, double scale)
    {
        var delay = new Instant(kernel.Sojourn.Limit);
        double time = Excess(entries.Start, delay);
        if (time <= 0 || Excess(entries.End, delay) > 0)
            return;
        int function = kernel.Sojourn.Fixed + 1;
        if (!entries.IsLeaf)
        {
            AddFixed(entries.Earlier!, scale * entries.Earlier!.Scale);
            AddFixed(entries.Later!, scale * entries.Later!.Scale);
        }
        else if (findsMoments)
        {
            Array.Clear(entering);
            entering[0] = scale;
            Panel.AddMoments(entering, time / entries.Length, 0, Moments.Row(function));
        }
        else
        {
            Panel.Evaluate(entries.Series!.Values, time / entries.Length, 0, entering);
            Sums[function] += scale * entering[0];
        }
    }

    private static void Weigh(double[] values, double width)
    {
        for (int k = 0; k < values.Length; k++)
            values[k] *= width * Panel.Weights[k];
    }
}
