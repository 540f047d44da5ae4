namespace MssPinn.Reliability.Simulation;

/// <summary>Sums over histories for the ratio of a part of their downtime to the whole.</summary>
internal readonly struct SampledShare(Moments part, Moments whole, double products)
{
    public readonly Moments Part = part;
    public readonly Moments Whole = whole;
    public readonly double Products = products;

    public double Value => Whole.Sum > 0 ? Part.Sum / Whole.Sum : 0;

    /// <summary>With 95% confidence: by the delta method, and wider by what so many outages may not have shown at all.</summary>
    public double Error
    {
        get
        {
            double squares = Part.Squares - (2 * Value * Products) + (Value * Value * Whole.Squares);
            double unseen = Moments.Z * Moments.Z * Whole.Squares / (Whole.Sum * Whole.Sum);
            return Whole.Sum > 0 ? (Moments.Z * Math.Sqrt(Math.Max(0, squares)) / Whole.Sum) + unseen : 1;
        }
    }

    public static SampledShare operator +(SampledShare a, SampledShare b) =>
        new(a.Part + b.Part, a.Whole + b.Whole, a.Products + b.Products);

    public SampledShare With(double part, double whole) => new(Part + part, Whole + whole, Products + (part * whole));
}
