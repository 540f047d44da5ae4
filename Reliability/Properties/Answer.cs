using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Properties;

/// <summary>The value of a property, or of a part of one.</summary>
/// <param name="value">The best estimate. For a comparison, that of what was compared.</param>
/// <param name="range">Holds the true value.</param>
internal readonly struct Answer(double value, Interval range)
{
    public double Value { get; init; } = value;
    public Interval Range { get; init; } = range;

    /// <summary>For true or false: from 1 if it is surely true, to 0 if it is surely false. Null for a number.</summary>
    public Interval? Verdict { get; init; }

    public double Error => Range.IsPoint ? 0 : Math.Max(Value - Range.Low, Range.High - Value);

    public static Answer Exactly(double value) => new(value, Interval.Point(value));

    public static Answer Truth(bool surely, bool possibly) =>
        Exactly(double.NaN) with { Verdict = new(surely ? 1 : 0, possibly ? 1 : 0) };

    public static Answer Of(Bounded number) => number.Error == 0 || double.IsInfinity(number.Value)
        ? Exactly(number.Value)
        : new(number.Value, new(Math.BitDecrement(number.Value - number.Error), Math.BitIncrement(number.Value + number.Error)));

    /// <param name="number">As computed.</param>
    /// <param name="isStrict">
    /// Whether the chain's graph shows that it is neither 0 nor 1, which decides a comparison with those.
    /// </param>
    public static Answer Probability(Bounded number, bool isStrict = false)
    {
        (double least, double most) = isStrict ? (double.Epsilon, Math.BitDecrement(1.0)) : (0, 1);
        Interval range = Of(number).Range;
        return new(Math.Clamp(number.Value, 0, 1), new(Math.Clamp(range.Low, least, most), Math.Clamp(range.High, least, most)));
    }

    /// <summary>
    /// A probability and its complement, each summed on its own, so that the smaller lends its error to the other.
    /// </summary>
    public static Answer Probability(Bounded number, Bounded complement, bool isStrict) =>
        complement.Error < number.Error
            ? Probability(new(1 - complement.Value, complement.Error), isStrict)
            : Probability(number, isStrict);

    /// <param name="sign">One of &lt;, &lt;=, &gt; and &gt;=.</param>
    /// <param name="other">The right side.</param>
    public Answer Compared(string sign, Answer other)
    {
        (Interval small, Interval large) = sign[0] == '<' ? (Range, other.Range) : (other.Range, Range);
        Answer truth = sign.Length == 1
            ? Truth(small.High < large.Low, !(small.Low >= large.High))
            : Truth(small.High <= large.Low, !(small.Low > large.High));
        return this with { Verdict = truth.Verdict };
    }
}
