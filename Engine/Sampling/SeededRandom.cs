using System.Runtime.CompilerServices;

namespace MssPinn.Engine.Sampling;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, its sequence is ours to keep the same on every runtime.
/// </summary>
/// <param name="seed">Chooses the sequence.</param>
/// <param name="stream">Chooses among independent sequences of one seed, such as one for each sample or thread.</param>
internal sealed class SeededRandom(long seed, long stream = 0)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong state = Hash(Hash(0, seed), stream);

    /// <summary>Folds a counter into a hash. Pure integer arithmetic, so a GPU kernel can call it.</summary>
    public static ulong Hash(ulong hash, long counter) => Mix(hash + (((ulong)counter + 1) * GoldenGamma));

    /// <summary>Starts another sequence, as a new generator would.</summary>
    public void Reset(long seed, long stream) => state = Hash(Hash(0, seed), stream);

    public ulong NextUInt64() => Mix(state += GoldenGamma);

    /// <summary>Uniform on the open interval (0, 1), so that its logarithm and any quantile of it are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => ((NextUInt64() >> 12) + 0.5) / (1L << 52);

    public double NextDouble(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextUInt64(), (ulong)count, out _);

    /// <summary>A standard normal variate, given that it lies within <paramref name="limit"/> of zero.</summary>
    public double NextTruncatedNormal(double limit)
    {
        // Rejection from a uniform: the platform's exp only decides, so its last bit does not reach the result.
        while (true)
        {
            double x = NextDouble(-limit, limit);
            if (NextDouble() < Math.Exp(-0.5 * x * x))
                return x;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
