using MssPinn.Engine.Minimization;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>What a profile does on one side of the maximum.</summary>
/// <param name="firstDrop">How far it has fallen one unit away.</param>
/// <param name="isFlat">Whether it never falls at all.</param>
/// <param name="limit">Where it has fallen far enough to rule the value out, if it does.</param>
internal sealed class ProfileSide(double firstDrop, bool isFlat, ObjectiveValue? limit)
{
    public readonly double FirstDrop = firstDrop;
    public readonly bool IsFlat = isFlat;
    public readonly ObjectiveValue? Limit = limit;
}

/// <summary>
/// The profile likelihood of one parameter: the highest that the others can make it, at each of its coordinates.
/// </summary>
/// <param name="search">The likelihood.</param>
/// <param name="top">Its maximum.</param>
/// <param name="parameter">The index of the one.</param>
/// <param name="doubtful">The parameters that may lie out on a plateau, this one among them.</param>
internal sealed class Profile(Search search, ObjectiveValue top, int parameter, int[] doubtful)
{
    /// <summary>A profile that falls by less than this is level, to within what the climbs leave.</summary>
    public const double LevelDrop = 1e-7;

    // From the limit to this drop, a parabola has 6% as far again to go. The profile is looked at five times as far on.
    private const double ShoulderDrop = 0.01, BeyondShoulder = 0.3;

    // −ln 0.05. With no failure in a time T it gives the exact 95% limit, 3/T, where half of χ² would give one that is too low.
    private const double LimitDrop = 2.995732273553991;

    // Half of that χ², the usual limit, serves for a profile that never falls so far.
    private const double UsualDrop = 1.920729410347062;

    // A side is followed this far beyond both the maximum and the first guess: a factor of 160,000.
    private const double Reach = 12;
    private const double LongestStep = 4, ShortestStep = 1e-6, Tolerance = 1e-9, DropTolerance = 1e-3;
    private const int MostRefinements = 30;

    /// <summary>A point that is higher than the maximum was taken to be, if one has turned up.</summary>
    public ObjectiveValue? Higher { get; private set; }

    /// <param name="direction">1 or −1.</param>
    public ProfileSide Follow(int direction)
    {
        double start = top.Point[parameter], reach = Reach + Math.Max(0, direction * (search.Origin[parameter] - start));
        (ObjectiveValue before, ObjectiveValue inner) = (top, top);
        (ObjectiveValue Inner, ObjectiveValue Outer)? usual = null;
        double first = double.NaN, deepest = 0;
        for (double step = 1, left = reach; left > 0 && Higher is null;)
        {
            ObjectiveValue outer = At(inner.Point[parameter] + (direction * step), inner, before);
            if (!outer.IsFinite)
            {
                // The step was too long for the others to follow, or this is where the model stops being valid.
                if ((step /= 4) < ShortestStep)
                    return new(double.IsNaN(first) ? LimitDrop : first, isFlat: false, inner);
                continue;
            }
            (first, deepest) = (double.IsNaN(first) ? Drop(outer) : first, Math.Max(deepest, Drop(outer)));
            if (Drop(outer) > LimitDrop)
                return new(first, isFlat: false, Refine(inner, outer, LimitDrop));
            usual ??= Drop(outer) > UsualDrop ? (inner, outer) : null;
            (before, inner, left) = (inner, outer, left - step);
            step = Math.Min(2 * step, Math.Max(LongestStep, left / LongestStep));
        }
        return new(first, deepest < Search.SameHeight, usual is var (near, far) ? Refine(near, far, UsualDrop) : null);
    }

    /// <summary>
    /// Whether the profile, from a limit toward its flat side, only nears its top. That of one of two rates of which the records
    /// tell the sum reaches the top like a parabola, and is level from there on.
    /// </summary>
    public bool NeverLevels(ObjectiveValue limit)
    {
        ObjectiveValue near = Refine(top, limit, ShoulderDrop);
        double beyond = near.Point[parameter] + (BeyondShoulder * (near.Point[parameter] - limit.Point[parameter]));
        return Drop(At(beyond, near, limit)) > LevelDrop;
    }

    /// <summary>The profile at a coordinate.</summary>
    /// <param name="z">The coordinate.</param>
    /// <param name="near">A point of the profile to start from.</param>
    /// <param name="other">Another, for the line through the two.</param>
    private ObjectiveValue At(double z, ObjectiveValue near, ObjectiveValue other)
    {
        double share = (z - near.Point[parameter]) / (other.Point[parameter] - near.Point[parameter]);
        ObjectiveValue start = Held(z, near.Point);
        if (double.IsFinite(share))
            start = Better(start, Held(z, [.. near.Point.Zip(other.Point, (a, b) => a + (share * (b - a)))]));
        ObjectiveValue best = Climb(z, start);

        // A parameter that has run out onto a plateau would not come back by itself, though it may now be needed.
        double[] back = [.. best.Point.Select((x, i) => i != parameter && doubtful.Contains(i) ? search.OffPlateau(x, i) : x)];
        if (Drop(best) > Search.SameHeight && !back.SequenceEqual(best.Point))
            best = Better(best, Climb(z, Held(z, back)));
        if (Drop(best) < -Search.SameHeight)
            Higher = search.Surface.Evaluate(best.Point);
        return best;
    }

    private double Drop(ObjectiveValue point) => point.Value - top.Value;

    private static ObjectiveValue Better(ObjectiveValue a, ObjectiveValue b) =>
        b.IsFinite && (b.Value < a.Value || !a.IsFinite) ? b : a;

    private ObjectiveValue Climb(double z, ObjectiveValue start) => start.IsFinite && start.Point.Length > 1
        ? TrustRegion.Minimize(point => Held(z, point), start, Tolerance).At
        : start;

    /// <summary>The likelihood with this parameter held, so that it has no slope in it.</summary>
    private ObjectiveValue Held(double z, double[] point)
    {
        ObjectiveValue free = search.Surface.Evaluate([.. point.Select((x, i) => i == parameter ? z : x)]);
        free.Gradient[parameter] = 0;
        return free;
    }

    // False position on the logarithm of the drop, which is a straight line for a rate that goes to zero.
    private ObjectiveValue Refine(ObjectiveValue inner, ObjectiveValue outer, double drop)
    {
        for (int step = 0; step < MostRefinements && Higher is null; step++)
        {
            double share = Math.Log(drop / Drop(inner)) / Math.Log(Drop(outer) / Drop(inner));
            bool bisects = !(share is > 0 and < 1) || Drop(inner) < Search.SameHeight || step % 3 == 2;
            double z = double.Lerp(inner.Point[parameter], outer.Point[parameter], bisects ? 0.5 : share);
            ObjectiveValue middle = At(z, inner, outer);
            if (Math.Abs(Drop(middle) - drop) <= DropTolerance)
                return middle;
            (inner, outer) = Drop(middle) < drop ? (middle, outer) : (inner, middle);
        }
        return outer;
    }
}
