using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// A state with rates alone. Age does not matter there, so p′ = h − λ(t)p stands in for the convolution. It is solved by
/// collocation for p = p(0) + x·z(x), at points that include the window's end, which damps what is too fast for the window.
/// </summary>
/// <param name="constantRate">The sum of its rates that never change.</param>
internal sealed class MemorylessState(double constantRate) : StateResponse(outputs: 1)
{
    private const int First = Panel.Size;

    // Each takes the series of z to values at the points: of p − p(0), and of dp/dx.
    private static readonly Matrix Rises = Table(ofSlope: false), Slopes = Table(ofSlope: true);

    // The series of z: a row for each feature of the entry rate, and a last one for the starting probability.
    private readonly Matrix series = new(EntryLayer.Width + 1, Panel.Size);
    private readonly Matrix system = new(Panel.Size, Panel.Size), rises = new(EntryLayer.Width + 1, EntryLayer.PointCount);

    public double ConstantRate => constantRate;

    public override void Prepare(TrialWindow window)
    {
        for (int k = 0; k < Panel.Size; k++)
        {
            double exits = window.Length * (constantRate + VaryingRate[First + k]);
            for (int n = 0; n < Panel.Size; n++)
                system[n, k] = Slopes[n, First + k] + (exits * Rises[n, First + k]);
            for (int feature = 0; feature < EntryLayer.Width; feature++)
                series[feature, k] = window.Length * EntryLayer.Values[feature, First + k];
            series[EntryLayer.Width, k] = -exits * Probability;
        }
        new Lu(system).SolveRows(series.Values);

        Rises.MultiplyRows(series.Values, rises.Values);
        for (int feature = 0; feature < EntryLayer.Width; feature++)
            rises.Row(feature)[..Panel.Size].CopyTo(Responses[0].Row(feature));
        for (int k = 0; k < Panel.Size; k++)
            Values[0, k] = Probability + rises[EntryLayer.Width, k];
    }

    public override double Complete(TrialWindow window, ReadOnlySpan<double> coefficients)
    {
        Span<double> own = stackalloc double[Panel.Size], residual = stackalloc double[EntryLayer.PointCount];
        series.MultiplyRows([.. coefficients, 1], own);
        Rises.MultiplyRows(own, Values.Values);
        Slopes.MultiplyRows(own, residual);
        EntryLayer.Values.MultiplyRows(coefficients, Entries);
        for (int i = 0; i < residual.Length; i++)
        {
            Values[0, i] += Probability;
            residual[i] -= window.Length * (Entries[i] - ((constantRate + VaryingRate[i]) * Values[0, i]));
        }

        // Half of the points are those of the collocation, where the residual is zero.
        return 2 * EntryLayer.Magnitude(residual);
    }

    private static Matrix Table(bool ofSlope)
    {
        Matrix table = Panel.ValuesAt(EntryLayer.Points), slopes = Panel.SlopesAt(EntryLayer.Points);
        for (int i = 0; i < table.Values.Length; i++)
        {
            double x = EntryLayer.Points[i % EntryLayer.PointCount];
            table.Values[i] = ofSlope ? table.Values[i] + (x * slopes.Values[i]) : x * table.Values[i];
        }
        return table;
    }
}
