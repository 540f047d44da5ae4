namespace MssPinn.Reliability.Expressions.Enclosures;

/// <summary>A stretch of time, counted from an origin so that it can be far shorter than the spacing of doubles there.</summary>
internal readonly struct Stretch(double origin, double from, double to)
{
    // A few more than the dozen that resolve a smooth formula.
    private const int Steps = 16;

    // Two forms of one function differ by up to some hundreds of roundings, as where a large exponent is rounded.
    private const double SameValue = 1e-13;

    public readonly double Origin = origin;
    public readonly double From = from;
    public readonly double To = to;

    public double Width => To - From;

    /// <summary>
    /// A formula's enclosure. Beyond plain interval arithmetic it takes straight lines exactly, passes over parts that cannot
    /// affect the value, and samples smooth parts whose range the intervals overestimate.
    /// </summary>
    public Enclosure Enclose(Expression formula)
    {
        if (formula is Number number)
            return new(Interval.Point(number.Value), true);
        if (formula is not Operation operation || double.IsFinite(formula.Slope))
            return new(Interval.Between(formula.At(Origin, From), formula.At(Origin, To)), true);

        var time = new Interval(Origin + From, Origin + To);
        Enclosure left = Enclose(operation.Left), right = operation.Right is null ? left : Enclose(operation.Right);
        Enclosure whole = Enclosure.Of(operation, left, right, time);

        // A formula that has saturated is constant in double precision, whatever goes on inside it.
        if (whole.IsSmooth || whole.Range.IsPoint)
            return whole with { IsSmooth = true };
        if (operation.Operator is Operator.Min or Operator.Max && Winner(operation.Operator, left, right) is Enclosure winner)
            return winner;
        if (!left.IsSmooth || !right.IsSmooth || !operation.RepeatsTime)
            return whole;
        return operation switch
        {
            { Operator: Operator.Min or Operator.Max } => whole with { IsSmooth = !Cross(operation.Left, operation.Right!) },
            { Operator: Operator.Abs, Left: Operation { Operator: Operator.Subtract } difference } =>
                whole with { IsSmooth = !Cross(difference.Left, difference.Right!) },
            _ => Enclosure.Of(operation, Narrowed(operation.Left, left), Narrowed(operation.Right, right), time),
        };
    }

    /// <summary>
    /// The finite range of a rate's formula. Where intervals fail, as at 0/0, it reaches from zero to twice the largest of a few
    /// samples. It is infinite or unknown only if they are too.
    /// </summary>
    public Interval RangeOf(Expression formula)
    {
        if (Enclose(formula).Range is { IsFinite: true } range)
            return range;
        double largest = double.MaxNumber(formula.At(Origin, From), formula.At(Origin, To));
        return new(0, 2 * double.MaxNumber(largest, formula.At(Origin, From + Width / 2)));
    }

    private static Enclosure? Winner(Operator choice, Enclosure left, Enclosure right) =>
        left.Range.High <= right.Range.Low ? (choice == Operator.Min ? left : right)
        : right.Range.High <= left.Range.Low ? (choice == Operator.Min ? right : left)
        : null;

    /// <summary>
    /// The range of a smooth function from even samples, with four times what a parabola could do between them.
    /// </summary>
    private static Interval Around(ReadOnlySpan<double> samples)
    {
        double low = samples[0], high = samples[0], bend = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            (low, high) = (Math.Min(low, samples[i]), Math.Max(high, samples[i]));
            bend = i < 2 ? 0 : Math.Max(bend, Math.Abs(samples[i] - 2 * samples[i - 1] + samples[i - 2]));
        }
        return new(low - bend / 2, high + bend / 2);
    }

    /// <summary>Whether two smooth formulas may change places, by more than rounding.</summary>
    private bool Cross(Expression first, Expression second)
    {
        Span<double> gaps = stackalloc double[Steps + 1];
        double size = 0, above = 0, below = 0;

        // The ends come first, since they settle most cases.
        for (int i = 0; i <= Steps; i++)
        {
            int step = (i + Steps) % (Steps + 1);
            double a = Sample(first, step), b = Sample(second, step), smaller = Math.Min(Math.Abs(a), Math.Abs(b));
            gaps[step] = a - b;
            (size, above, below) = (Math.Max(size, smaller), Math.Max(above, a - b), Math.Max(below, b - a));
            if (i == 1 && Math.Min(above, below) > SameValue * size)
                return true;
        }
        Interval gap = Around(gaps);
        return !(Math.Min(gap.High, -gap.Low) <= SameValue * size);
    }

    private Enclosure Narrowed(Expression? formula, Enclosure known)
    {
        if (formula is not { RepeatsTime: true })
            return known;
        Span<double> samples = stackalloc double[Steps + 1];
        for (int step = 0; step <= Steps; step++)
            samples[step] = Sample(formula, step);
        Interval range = Around(samples);
        return range.IsFinite
            ? new(new(Math.Max(range.Low, known.Range.Low), Math.Min(range.High, known.Range.High)), true)
            : known;
    }

    private double Sample(Expression formula, int step) => formula.At(Origin, double.Lerp(From, To, (double)step / Steps));
}
