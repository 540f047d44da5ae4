namespace MssPinn.Reliability.Expressions.Enclosures;

/// <summary>A rate of one formula, and the most that it is multiplied by on the way out of any state.</summary>
internal readonly struct WeightedRate(Rate rate, double weight)
{
    public readonly Rate Rate = rate;
    public readonly double Weight = weight;

    public Expression Formula => Rate.Pieces[0].Formula;

    public void Deconstruct(out Rate rate, out double weight) =>
        (rate, weight) = (Rate, Weight);
}

/// <summary>
/// Cuts a stretch of time into cells on which given rates are smooth (see <see cref="Enclosure"/>). A method that samples
/// every cell cannot step over a feature of a rate, which no error estimate could reveal afterwards. What is left are rough
/// cells, each with a bound on what it may hide.
/// </summary>
internal sealed class RateMesh
{
    /// <summary>A probability that may be left unresolved: four digits of 1e-12 survive thousands of them.</summary>
    public const double Negligible = 1e-20;

    // A cell still not smooth at this share of the stretch is divided further only for what it may hide.
    private const double FinestShare = 1.0 / (1L << 36);
    private const int MaxDivisions = 4_000_000;

    // Enough for a singularity followed through all the exponents of a double, and a dozen spikes.
    private const int MaxDivisionsOfCloseUp = 20_000;

    // In spacings of doubles.
    private const int NarrowestCell = 8;

    private readonly WeightedRate[] rates;
    private readonly Stretch whole;
    private readonly Purpose purpose;
    private readonly double finest;
    private int divisions;
    private Rate? restless;

    private RateMesh(WeightedRate[] rates, Stretch whole, Purpose purpose)
    {
        (this.rates, this.whole, this.purpose) = (rates, whole, purpose);
        finest = Math.Max(whole.Width * FinestShare, Narrowest(whole.To));
        Divide(whole.From, whole.To);
    }

    private enum Purpose
    {
        Resolve,
        CloseUp,
        Outline,
    }

    private List<Cell> Cells { get; } = [];

    /// <summary>Cells in mission time, as fine as the rates need and doubles allow.</summary>
    /// <exception cref="ModelException">They would be millions.</exception>
    public static List<Cell> Resolve(WeightedRate[] rates, double start, double end)
    {
        var mesh = new RateMesh(rates, new(0, start, end), Purpose.Resolve);
        return mesh.restless is Rate rate
            ? throw rate.Location.Error($"{rate.Description} turns too often to follow; shorten the horizon or use its mean.")
            : mesh.Cells;
    }

    /// <summary>Cells within a rough one, in the time since an origin close by.</summary>
    public static List<Cell> CloseUp(WeightedRate[] rates, Stretch stretch) =>
        new RateMesh(rates, stretch, Purpose.CloseUp).Cells;

    /// <summary>
    /// Cells by plain interval arithmetic, down to a fixed share of the stretch, with no account of what rough ones hide.
    /// Trained networks are laid out on these, so checkpoints and saved studies depend on every bit of them.
    /// </summary>
    public static List<Cell> Outline(WeightedRate[] rates, double start, double end) =>
        new RateMesh(rates, new(0, start, end), Purpose.Outline) is { restless: null } mesh
            ? mesh.Cells
            : Resolve(rates, start, end);

    private static double Narrowest(double time) =>
        Math.Max(NarrowestCell * (Math.BitIncrement(time) - time), Onset.EarliestTime);

    private void Divide(double from, double to)
    {
        Rate? rough = FirstRoughRate(from, to);
        if (rough is null)
        {
            AddSmooth(from, to);
            return;
        }

        // A singularity at the start hides an infinite range at every depth. It is left to a close-up.
        bool isWide = to - from > finest || (purpose == Purpose.CloseUp && from > 0 && to > 2 * from);
        double hidden = isWide || purpose == Purpose.Outline ? 0 : Hidden(from, to);
        bool mayHideMuch = hidden > Negligible && to - from > Narrowest(to) && (from > whole.From || double.IsFinite(hidden));
        if ((isWide || mayHideMuch) && ++divisions <= (purpose == Purpose.CloseUp ? MaxDivisionsOfCloseUp : MaxDivisions))
        {
            Divide(from, (from + to) / 2);
            Divide((from + to) / 2, to);
            return;
        }

        restless ??= isWide || mayHideMuch ? rough : null;
        hidden = isWide ? Hidden(from, to) : hidden;
        if (Cells is [.., { IsRough: true } last])
            Cells[^1] = last with { End = to, Hidden = last.Hidden + hidden };
        else
            Cells.Add(new(from, to, IsRough: true, hidden));
    }

    private void AddSmooth(double from, double to)
    {
        // Bisection leaves ever smaller cells on both sides of a kink, though the rate is smooth right up to it.
        if (Cells is [.., { IsRough: false } last])
        {
            if (FirstRoughRate(last.Start, to) is null)
            {
                Cells[^1] = last with { End = to };
                return;
            }

            // A kink may fall exactly between two cells.
            if (purpose == Purpose.Resolve && FirstRoughRate(Math.BitDecrement(from), Math.BitIncrement(from)) is not null)
                Cells.Add(new(from, from, IsRough: true));
        }
        Cells.Add(new(from, to, IsRough: false));
    }

    private Rate? FirstRoughRate(double from, double to)
    {
        var stretch = new Stretch(whole.Origin, from, to);
        foreach (WeightedRate rate in rates)
        {
            if (!(purpose == Purpose.Outline ? Enclosure.Of(rate.Formula, from, to) : stretch.Enclose(rate.Formula)).IsSmooth)
                return rate.Rate;
        }
        return null;
    }

    private double Hidden(double from, double to)
    {
        var stretch = new Stretch(whole.Origin, from, to);
        double hidden = 0;
        foreach ((Rate rate, double weight) in rates)
        {
            Expression formula = rate.Pieces[0].Formula;
            if (stretch.Enclose(formula) is { IsSmooth: false, Range: var range })
            {
                range = range.IsFinite ? range : stretch.RangeOf(formula);
                hidden += weight * (range.High - Math.Clamp(range.Low, 0, Math.Max(0, range.High))) * stretch.Width;
            }
        }
        return double.IsNaN(hidden) ? double.PositiveInfinity : Math.Max(0, hidden);
    }

    /// <param name="Start">Its start.</param>
    /// <param name="End">Its end.</param>
    /// <param name="IsRough">It is a tiny cell, or an empty one, that holds a kink or a singularity.</param>
    /// <param name="Hidden">The most probability that its rates can move unseen by samples.</param>
    internal sealed record Cell(double Start, double End, bool IsRough, double Hidden = 0);
}
