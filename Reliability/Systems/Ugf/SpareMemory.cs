namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Keeps one working array between calls. A thread that finds it taken makes its own.</summary>
internal sealed class SpareMemory(int size)
{
    private double[]? spare;

    public double[] Take() => Interlocked.Exchange(ref spare, null) ?? new double[size];

    public void Return(double[] memory) => Volatile.Write(ref spare, memory);
}
