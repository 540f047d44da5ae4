namespace MssPinn.Reliability.Expressions;

/// <summary>Finds how many of some items pass a test, where all that pass come before all that do not.</summary>
/// <remarks>The caller holds the loop, since a delegate would be most of the cost of a search in an inner loop.</remarks>
internal struct Bisection(int count)
{
    private int firstFailing = count;

    /// <summary>How many items are known to pass. In the end it is the index of the first that does not.</summary>
    public int Passed { get; private set; }

    public readonly bool IsOpen => Passed < firstFailing;

    /// <summary>The index of the item to test next.</summary>
    public readonly int Middle => (Passed + firstFailing) >>> 1;

    /// <param name="passes">Whether the item at <see cref="Middle"/> passes.</param>
    public void Narrow(bool passes)
    {
        if (passes)
            Passed = Middle + 1;
        else
            firstFailing = Middle;
    }

    /// <summary>
    /// Brackets the number at which a test stops passing, given that it passes at one end of a range and fails at the other.
    /// Halving the bits finds a number of any magnitude in 63 steps.
    /// </summary>
    /// <param name="passes">The test.</param>
    /// <param name="from">Where it passes: zero or more.</param>
    /// <param name="to">Where it fails: more than that.</param>
    /// <param name="resolution">The widest bracket, in units in the last place.</param>
    public static (double Passing, double Failing) Bracket(Func<double, bool> passes, double from, double to, long resolution = 1)
    {
        long low = BitConverter.DoubleToInt64Bits(from), high = BitConverter.DoubleToInt64Bits(to);
        while (high - low > resolution)
        {
            long middle = low + ((high - low) / 2);
            if (passes(BitConverter.Int64BitsToDouble(middle)))
                low = middle;
            else
                high = middle;
        }
        return (BitConverter.Int64BitsToDouble(low), BitConverter.Int64BitsToDouble(high));
    }
}
