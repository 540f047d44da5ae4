namespace MssPinn.Reliability.StateSpaces;

/// <summary>The ways to share identical copies among a few outcomes.</summary>
internal static class Compositions
{
    public static double Count(int copies, int outcomes)
    {
        double count = 1;
        for (int k = 1; k < outcomes; k++)
            count = count * (copies + k) / k;
        return count;
    }

    /// <summary>
    /// Each way as the copies for each outcome, with the logarithm of its multinomial coefficient. The array is reused.
    /// </summary>
    public static IEnumerable<(int[] Shares, double LogWays)> All(int copies, int outcomes)
    {
        // A compensated sum: a plain one would lose a digit for every tenfold of copies.
        var logFactorials = new double[copies + 1];
        double lost = 0;
        for (int k = 2; k <= copies; k++)
        {
            double term = Math.Log(k) - lost;
            logFactorials[k] = logFactorials[k - 1] + term;
            lost = logFactorials[k] - logFactorials[k - 1] - term;
        }

        var shares = new int[outcomes];
        shares[0] = copies;
        while (true)
        {
            double logWays = logFactorials[copies];
            foreach (int share in shares)
                logWays -= logFactorials[share];
            yield return (shares, logWays);

            int first = shares.AsSpan().IndexOfAnyExcept(0);
            if (first < 0 || first == outcomes - 1)
                yield break;
            int rest = shares[first] - 1;
            shares[first] = 0;
            shares[first + 1]++;
            shares[0] = rest;
        }
    }
}
