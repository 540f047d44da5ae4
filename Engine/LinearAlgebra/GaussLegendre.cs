namespace MssPinn.Engine.LinearAlgebra;

/// <summary>The quadrature rule on [−1, 1] that is exact for polynomials below twice its number of points.</summary>
internal static class GaussLegendre
{
    /// <returns>Increasing nodes, and their weights.</returns>
    public static (double[] Nodes, double[] Weights) Rule(int count)
    {
        double[] nodes = new double[count], weights = new double[count];
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            // Tricomi's estimate has three digits or more, and each Newton step doubles them.
            double x = Math.Cos(Math.PI * (i + 0.75) / (count + 0.5)), slope = 0;
            for (int step = 0; step < 5; step++)
            {
                double previous = 1, value = x;
                for (int degree = 2; degree <= count; degree++)
                    (previous, value) = (value, ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree);
                slope = count * (previous - x * value) / ((1 - x) * (1 + x));
                x -= value / slope;
            }
            (nodes[i], nodes[count - 1 - i]) = (-x, x);
            weights[i] = weights[count - 1 - i] = 2 / ((1 - x) * (1 + x) * slope * slope);
        }
        return (nodes, weights);
    }

    /// <summary>The same rule on [0, 1].</summary>
    public static (double[] Nodes, double[] Weights) UnitRule(int count)
    {
        (double[] nodes, double[] weights) = Rule(count);
        return (Array.ConvertAll(nodes, node => (node + 1) / 2), Array.ConvertAll(weights, weight => weight / 2));
    }
}
