using System.Numerics;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>
/// Radau IIA with an odd number s of stages, of order 2s − 1, as collocation: the solution over a step is the polynomial
/// through its start and its s stages, and satisfies the equation at the stages.
/// </summary>
internal sealed class RadauTableau
{
    public RadauTableau(int stages)
    {
        // The shifted Legendre polynomials of degrees s and s − 1 cross at the nodes.
        var crossing = new double[stages + 1];
        var pade = new double[stages + 1];
        for (int k = 0; k <= stages; k++)
        {
            double sign = (stages - k) % 2 == 0 ? 1 : -1;
            crossing[k] = sign * (Choose(stages, k) * Choose(stages + k, k) + Choose(stages - 1, k) * Choose(stages - 1 + k, k));
            pade[k] = k == 0 ? 1 : -pade[k - 1] * (stages - k + 1) / (k * (2.0 * stages - k));
        }
        Nodes = Array.ConvertAll(Roots(crossing), root => root.Real);
        Array.Sort(Nodes);
        Nodes[^1] = 1;
        Slopes = Array.ConvertAll(Nodes, SlopesAt);

        // The eigenvalues of that matrix are the poles of the method's stability function: one real, the rest in pairs.
        Complex[] poles = Roots(pade);
        Array.Sort(poles, (a, b) => a.Imaginary.CompareTo(b.Imaginary));
        poles[stages / 2] = poles[stages / 2].Real;
        Complex[][] vectors = Array.ConvertAll(poles, pole => Eigenvector(crossing, pole));
        Complex[][] duals = Duals(vectors);
        Modes = new RadauMode[stages / 2 + 1];
        for (int m = 0, k = stages / 2; k < stages; m++, k++)
            Modes[m] = new(poles[k], duals[k], m == 0 ? vectors[k] : Array.ConvertAll(vectors[k], entry => 2 * entry));
    }

    /// <summary>The stages' places in the step, rising to 1.</summary>
    public readonly double[] Nodes;

    /// <summary>Row i gives the polynomial's slope at stage i from the stages' increments.</summary>
    public readonly double[][] Slopes;

    /// <summary>The real eigenvalue of <see cref="Slopes"/>, then one of each conjugate pair.</summary>
    public readonly RadauMode[] Modes;

    /// <summary>The weight of each stage's increment in the polynomial's value at a place in the step.</summary>
    public void WeightsAt(double place, Span<double> weights)
    {
        for (int j = 0; j < Nodes.Length; j++)
            weights[j] = place / Nodes[j] * Product(place, j, j);
    }

    /// <summary>The weight of each stage's increment in the polynomial's slope at a place in the step.</summary>
    public double[] SlopesAt(double place)
    {
        var slopes = new double[Nodes.Length];
        for (int j = 0; j < slopes.Length; j++)
        {
            for (int k = 0; k < slopes.Length; k++)
                slopes[j] += Product(place, j, k) / Nodes[j] * (k == j ? 1 : place / (Nodes[j] - Nodes[k]));
        }
        return slopes;
    }

    private static double Choose(int n, int k) => k == 0 ? 1 : Choose(n, k - 1) * (n - k + 1) / k;

    /// <summary>Weierstrass's iteration, on coefficients in rising order.</summary>
    private static Complex[] Roots(double[] polynomial)
    {
        var roots = new Complex[polynomial.Length - 1];
        double radius = Math.Pow(Math.Abs(polynomial[0] / polynomial[^1]), 1.0 / roots.Length);
        for (int i = 0; i < roots.Length; i++)
            roots[i] = Complex.FromPolarCoordinates(2 * radius, 0.4 + Math.Tau * i / roots.Length);
        for (int sweep = 0; sweep < 50; sweep++)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                Complex others = polynomial[^1];
                for (int k = 0; k < roots.Length; k++)
                    others *= k == i ? 1 : roots[i] - roots[k];
                roots[i] -= Horner(polynomial, roots[i]) / others;
            }
        }
        return roots;
    }

    private static Complex Horner(double[] polynomial, Complex x)
    {
        Complex value = 0;
        for (int k = polynomial.Length - 1; k >= 0; k--)
            value = value * x + polynomial[k];
        return value;
    }

    /// <summary>
    /// Vectors whose product with vector k is 1 for their own k and 0 for the others, by Gauss–Jordan elimination.
    /// </summary>
    private static Complex[][] Duals(Complex[][] vectors)
    {
        int size = vectors.Length;
        var duals = new Complex[size][];
        for (int k = 0; k < size; k++)
        {
            duals[k] = new Complex[size];
            duals[k][k] = 1;
        }
        for (int k = 0; k < size; k++)
        {
            Complex[] overlaps = Array.ConvertAll(duals, dual => Dot(dual, vectors[k]));
            int pivot = k;
            for (int i = k + 1; i < size; i++)
                pivot = overlaps[i].Magnitude > overlaps[pivot].Magnitude ? i : pivot;
            (duals[k], duals[pivot], overlaps[k], overlaps[pivot]) = (duals[pivot], duals[k], overlaps[pivot], overlaps[k]);
            for (int j = 0; j < size; j++)
            {
                duals[k][j] /= overlaps[k];
                for (int i = 0; i < size; i++)
                    duals[i][j] -= i == k ? 0 : overlaps[i] * duals[k][j];
            }
        }
        return duals;
    }

    private static Complex Dot(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The values at the nodes of the polynomial v for which pole · v − v′ vanishes at all of them.</summary>
    private Complex[] Eigenvector(double[] vanishing, Complex pole) => Array.ConvertAll(Nodes, node =>
    {
        Complex coefficient = 0, value = 0;
        for (int k = vanishing.Length - 1; k > 0; k--)
        {
            coefficient = (vanishing[k] + (k + 1) * coefficient) / pole;
            value = (value + coefficient) * node;
        }
        return value;
    });

    /// <summary>The factors of stage j's Lagrange polynomial for the other stages, less one that is skipped.</summary>
    private double Product(double place, int j, int skipped)
    {
        double product = 1;
        for (int k = 0; k < Nodes.Length; k++)
            product *= k == j || k == skipped ? 1 : (place - Nodes[k]) / (Nodes[j] - Nodes[k]);
        return product;
    }
}

/// <summary>One of the independent systems into which the stages' equations fall.</summary>
/// <param name="shift">Its eigenvalue.</param>
/// <param name="gather">Combines the stages' residuals into its right-hand side.</param>
/// <param name="spread">Times its solution, the real part is each stage's correction, with the conjugate's share.</param>
internal sealed class RadauMode(Complex shift, Complex[] gather, Complex[] spread)
{
    public readonly Complex Shift = shift;
    public readonly Complex[] Gather = gather;
    public readonly Complex[] Spread = spread;

    public void Deconstruct(out Complex shift, out Complex[] gather, out Complex[] spread) =>
        (shift, gather, spread) = (Shift, Gather, Spread);
}
