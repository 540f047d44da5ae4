namespace MssPinn.Reliability.Chains.Errors;

/// <summary>A number, and how far it may be from the truth.</summary>
internal readonly struct Bounded(double value, double error)
{
    public readonly double Value = value;
    public readonly double Error = error;

    public static Bounded operator +(Bounded a, Bounded b) => new(a.Value + b.Value, a.Error + b.Error);

    public static Bounded operator *(double factor, Bounded a) => new(factor * a.Value, Math.Abs(factor) * a.Error);

    public void Deconstruct(out double value, out double error) =>
        (value, error) = (Value, Error);
}
