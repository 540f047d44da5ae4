using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>A sojourn's survival and densities, tabulated to rounding on a mesh in age that follows its laws.</summary>
internal sealed class AgeKernel
{
    // A series has converged when its last terms are this share of its function, which is where the laws' own rounding lies.
    private const double Converged = 1e-14;

    // Up to this share, last terms that halving the cell does not reduce are rounding too: a very narrow law magnifies it.
    private const double PossibleNoise = 1e-9, StillFalling = 0.2;

    // A cell whose misfit is this much probability needs no more digits. It is what ends the approach to a singularity.
    private const double NegligibleMass = 1e-18;

    // Stays that are less likely than this are left out, and counted in the error.
    private const double NegligibleSurvival = 1e-26;

    // Densities on a narrower cell could overflow.
    private const double NarrowestCell = 1e-280;

    // A cell at an edge may hold a singularity, which cutting off most of the cell approaches in half as many cuts.
    private const double EdgeCut = 0.25;

    private double survivalError, flowError;

    public AgeKernel(Sojourn sojourn, double horizon)
    {
        Sojourn = sojourn;
        double[] edges = sojourn.Edges;

        // The margin keeps the age at the horizon inside the table, however it is rounded.
        double reach = 1.001 * horizon;
        for (int edge = edges.Length - 2; edge >= 0; edge--)
        {
            if (edges[edge] >= reach)
                continue;
            var end = new Instant(Math.Min(edges[edge + 1], reach));
            Table = PanelTree.Join(Tabulate(edge, 0, end, double.PositiveInfinity), Table);
        }
    }

    public readonly Sojourn Sojourn;

    /// <summary>A row for each of the sojourn's functions. Null for a state that is left at once.</summary>
    public readonly PanelTree? Table;

    /// <summary>The probability that the table misplaces, for each unit that enters the state.</summary>
    public double Error => survivalError + flowError;

    /// <summary>The mean and variance of the stay, as far as the table goes.</summary>
    public (double Mean, double Variance) Moments()
    {
        double mean = 0, square = 0;
        for (int k = 0; k < Panel.Size && Table is not null; k++)
        {
            mean += Table.Rules[0, k];
            square += 2 * Table.Rules[0, k] * Table.Length * Panel.Nodes[k];
        }
        return (mean, Math.Max(0, square - (mean * mean)));
    }

    private PanelTree? Tabulate(int edge, double from, Instant end, double coarserNoise)
    {
        var start = new Instant(Sojourn.Edges[edge], from);
        double length = end.Since(start), survivors = Sojourn.Survival(edge, from);
        if (survivors < NegligibleSurvival)
        {
            flowError += survivors;
            return null;
        }

        PanelTree cell = PanelTree.Density(start, end, Sample(edge, from, length));
        (double noise, double ofSurvival, double ofFlows) = Misfit(cell);

        // What leaves must be what the densities carry off. A peak between the nodes cannot hide from that.
        double leaving = survivors - Sojourn.Survival(edge, from + length);
        for (int row = 0; row < cell.Rules.Rows; row++)
            leaving -= (row == 0 ? Sojourn.Rate : 1) * Sum(cell.Rules.Row(row));
        noise = Math.Max(noise, Math.Abs(leaving) > NegligibleMass ? Math.Abs(leaving) / survivors : 0);

        bool isNoise = noise < PossibleNoise && noise > StillFalling * coarserNoise && from > 0;
        if (noise <= Converged || isNoise || length <= Math.Max(NarrowestCell, Converged * from))
        {
            survivalError = Math.Max(survivalError, ofSurvival);
            flowError += ofFlows + Math.Abs(leaving);
            return cell;
        }

        double middle = from + (length * (from == 0 ? EdgeCut : 0.5));
        return PanelTree.Join(
            Tabulate(edge, from, start with { Elapsed = middle }, noise),
            Tabulate(edge, middle, end, from == 0 ? double.PositiveInfinity : noise));
    }

    private Matrix Sample(int edge, double from, double length)
    {
        var values = new Matrix(Panel.Size, Sojourn.Functions);
        for (int k = 0; k < Panel.Size; k++)
            Sojourn.Evaluate(edge, DoubleDouble.Sum(from, length * Panel.Nodes[k]), values.Row(k));
        return values.Transposed();
    }

    /// <returns>
    /// The largest share that a series' last terms have of it, and what they amount to in survival and in flows.
    /// </returns>
    private (double Noise, double OfSurvival, double OfFlows) Misfit(PanelTree cell)
    {
        (double noise, double ofSurvival, double ofFlows) = (0, 0, 0);
        for (int row = 0; row < cell.Series!.Rows; row++)
        {
            ReadOnlySpan<double> series = cell.Series.Row(row);
            double tail = Math.Max(Math.Abs(series[^1]), Math.Abs(series[^2]));
            double mass = row == 0 ? tail : tail * cell.Length;
            noise = Math.Max(noise, mass > NegligibleMass ? tail / Math.Abs(series[0]) : 0);
            ofSurvival = row == 0 ? tail : ofSurvival;
            ofFlows += row == 0 ? tail * Sojourn.Rate * cell.Length : mass;
        }
        return (noise, ofSurvival, ofFlows);
    }

    private static double Sum(ReadOnlySpan<double> masses)
    {
        double sum = 0;
        foreach (double mass in masses)
            sum += mass;
        return sum;
    }
}
